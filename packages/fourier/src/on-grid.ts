// From a damped transform to prices by way of a grid. Whatever the caller leaves open is chosen to meet the
// tolerance, and whatever the caller sets is held to it.
import { checkChoice, checkKeys, checkNumber, HestonError } from "@heston/core";
import { type FourierSettings, MAX_SIZE, type Problem, refusal, type Solution, total } from "./chain";
import { aliasing, type Damping, type Nodes, periodFor, type Weights } from "./damped";
import { measureDecay } from "./decay";
import { type Grid, powerOfTwo } from "./fft";
import { interpolate, interpolationError, MARGIN } from "./interpolation";
import { roundingError, type Series } from "./series";

/** Settings of the FFT methods. Each has a default that is chosen from the model and the strikes. */
export interface FftSettings extends FourierSettings {
  /** α: the price is damped by exp(α·ln K). */
  damping?: number;
  /** N, the number of grid points: a power of two from 32 to 2²⁰. */
  size?: number;
  /** η, the distance between the nodes of the integral. */
  step?: number;
  /** `trapezoid` by default. */
  weights?: Weights;
}

/** A way to sum a series on a grid. */
export interface Summation {
  /** The grid's spacing, given its size, the nodes' step, and the span of log-strikes to cover. */
  spacing(size: number, step: number, span: number): number;
  sum(series: Series, grid: Grid): Float64Array;
}

const MIN_SIZE = 32;
const OWN_SIZE = 4096;
/** A method's own grid stops at a millionth of the forward, and a million times it. */
const OWN_LIMIT = /* @__PURE__ */ Math.log(1e6);
/** The share of the tolerance for each of: the two images, the cut-off, the interpolation, and rounding. */
const SHARE = 1 / 6;

/** Checks the settings apart from the damping, whose limits depend on the method. */
export function checkFftSettings(settings: FftSettings, otherKeys: string[] = []): void {
  checkKeys("settings", settings, ["tolerance", "damping", "size", "step", "weights", ...otherKeys]);
  const { size, step, weights } = settings;
  checkChoice("weights", weights ?? "trapezoid", ["trapezoid", "simpson"]);
  checkNumber("step", step ?? 1, { above: 0 });
  if (!Number.isInteger(Math.log2(checkNumber("size", size ?? MIN_SIZE, { min: MIN_SIZE, max: MAX_SIZE })))) {
    throw new HestonError("invalid-argument", `size is ${size}, but must be a power of two.`);
  }
}

/** Time values at the problem's strikes, or on the part of the grid that meets the tolerance. */
export function solveOnGrid(
  problem: Problem,
  damping: Damping | undefined,
  summation: Summation,
  settings: FftSettings,
): Solution {
  if (!damping)
    throw refusal({ "no damping suits the model's moments and these strikes; ask for fewer": Infinity }, problem);
  const { ks, range, tolerance } = problem;
  const [centre, span] = ks ? [(range[0] + range[1]) / 2, range[1] - range[0]] : [0, 2 * Math.max(-range[0], range[1])];
  const allowed = (SHARE * tolerance) / Math.max(...range.map(damping.gain));
  const { nodes, truncation } = chooseNodes(problem, damping, span, allowed, settings);
  const { series, timeValues } = damping.sample(nodes);

  const gridOf = (size: number): Grid => {
    const spacing = summation.spacing(size, nodes.step, span);
    return { start: centre - (size / 2) * spacing, spacing, size };
  };
  const covers = ({ size, spacing }: Grid): boolean => (size - 2 * MARGIN - 2) * spacing >= span;
  const serves = (grid: Grid): boolean => !ks || (covers(grid) && interpolationError(series, grid.spacing) <= allowed);
  let grid = gridOf(settings.size ?? powerOfTwo(Math.max(nodes.count, ks ? MIN_SIZE : OWN_SIZE)));
  while (!settings.size && grid.size < MAX_SIZE && !serves(grid)) grid = gridOf(2 * grid.size);
  if (ks && !covers(grid))
    throw refusal({ "the strikes spread beyond the grid; widen it, or ask for fewer": Infinity }, problem);

  const interpolation = ks ? interpolationError(series, grid.spacing) : 0;
  const rounding = roundingError(series, problem.model.accuracy, Math.abs(grid.start) + grid.size * grid.spacing);
  const errorAt = (k: number): Record<string, number> => ({
    "prices one period away alias into it; lower the step, or change the damping": aliasing(damping, nodes, k),
    "the integral is cut off too soon; raise the size": damping.gain(k) * truncation,
    "the grid is too coarse to interpolate; raise the size": damping.gain(k) * interpolation,
    "the damping magnifies rounding too much; change it": damping.gain(k) * rounding,
  });
  const errors = (ks ? range : [0]).map(errorAt);
  for (const parts of errors) if (!(total(parts) <= tolerance)) throw refusal(parts, problem);

  const sums = summation.sum(series, grid);
  if (ks)
    return {
      ks,
      timeValues: timeValues(
        ks,
        ks.map((k) => interpolate(sums, grid, k)),
      ),
      error: Math.max(...errors.map(total)),
    };
  const [below, above] = ([-1, 1] as const).map((side) => reachOf(problem, grid, side, (k) => total(errorAt(k))));
  const served = new Float64Array(below.points + above.points + 1).map((_, m) => (m - below.points) * grid.spacing);
  const values = timeValues(served, sums.subarray(grid.size / 2 - below.points, grid.size / 2 + above.points + 1));
  return { ks: served, timeValues: values, error: Math.max(below.error, above.error) };
}

/** The nodes, and a bound on what lies beyond the last of them. */
function chooseNodes(
  problem: Problem,
  damping: Damping,
  span: number,
  allowed: number,
  settings: FftSettings,
): { nodes: Nodes; truncation: number } {
  const { weights = "trapezoid", size = MAX_SIZE } = settings;
  const period = Math.max(periodFor(damping, problem.range, SHARE * problem.tolerance), 1.05 * span, problem.deviation);
  const step = settings.step ?? (weights === "simpson" ? Math.PI : 2 * Math.PI) / period;
  if (step === 0) throw refusal({ "the damping is too near the last finite moment; lower it": Infinity }, problem);
  // Simpson's weights reach 4/3.
  const scale = 4 / (3 * Math.PI * damping.powers.length);
  const decays = damping.powers.map((p) => measureDecay(problem, p, (3 * Math.PI * allowed) / 4));
  const needed = Math.ceil(Math.max(...decays.map(({ cutoff }) => cutoff)) / step) + 2;
  // A caller who sets both N and η gets the paper's sum, every node of it.
  const count = settings.size && settings.step ? size : Math.min(needed, size);
  const truncation = scale * decays.reduce((sum, decay) => sum + decay.beyond((count - 1) * step), 0);
  const nearest = Math.max(...(problem.ks ? problem.range : [0]).map(damping.gain));
  if (!(nearest * truncation <= problem.tolerance)) {
    const cure = settings.size ? "raise the size" : `φ decays too slowly for ${MAX_SIZE} nodes`;
    throw refusal({ [`the integral is cut off too soon; ${cure}`]: nearest * truncation }, problem);
  }
  return { nodes: { step, count, weights }, truncation };
}

/** How many grid points on one side of the forward are served, by bisection, and their largest error. */
function reachOf(
  { live, tolerance }: Problem,
  grid: Grid,
  side: 1 | -1,
  errorAt: (k: number) => number,
): { points: number; error: number } {
  const errorOf = (points: number): number =>
    errorAt(Math.min(Math.max(side * points * grid.spacing, live[0]), live[1]));
  let [good, bad] = [0, 1 + Math.min(grid.size / 2 - (side > 0 ? 1 : 0), Math.floor(OWN_LIMIT / grid.spacing))];
  for (let next = bad - 1; bad - good > 1; next = (good + bad) >> 1) {
    if (errorOf(next) <= tolerance) good = next;
    else bad = next;
  }
  return { points: good, error: errorOf(good) };
}
