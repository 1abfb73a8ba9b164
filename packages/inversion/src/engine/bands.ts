// With k = ln(K/F), the undiscounted out-of-the-money price over the forward is
//
//   −(1/π) Re ∫ exp(ψ(z) − i(z + i)k) / (z(z + i)) dz,   from z = −ip out to the right (Lewis, 2001; Lee, 2004),
//
// where p > 1 gives the call and p < 0 the put. Strikes share a contour in bands, which split until each is accurate.
import { HestonError } from "@heston/core";
import { shapeContour } from "./contour";
import { BETWEEN, type Corridor, controlledCorridor, corridorFor, findWindow, type Window } from "./damping";
import type { Sensitivities } from "./factors";
import { sumOverJumps } from "./jump-series";
import { TOTALS } from "./layout";
import { type Integrand, integrate, logScale, type Quadrature } from "./quadrature";
import { type TimeValues, writeBand } from "./series";
import { workspace } from "./workspace";

/** One call's work. */
export interface Job extends Integrand {
  /** Log strikes, increasing. */
  readonly ks: Float64Array;
  readonly sensitivities: Sensitivities | undefined;
  /** A price whose logarithm is below this is given by its bound, without integrating. */
  readonly logFloor: number;
  readonly out: TimeValues;
}

/** How far the integrand's logarithm may rise at the edge of the contour's strip. Wider costs a finer step. */
const LONE_RISE = 3.5;
const BAND_RISE = 6;
/** A band keeps at least this share of its narrower end's window, and this half-width of cone. */
const LEAST_OVERLAP = 0.25;
const LEAST_DELTA = 0.1;
/** A result is refused if it misses its tolerance, this relative error, and this error in units of the forward. */
const WORST_RELATIVE = 1e-8;
const WORST_ABSOLUTE = 1e-13;
/** A cone so narrow that its contour is a line of evenly spaced nodes. */
const STRAIGHT = 1e-6;

/** Fills `job.out` for the log strikes from index `from` up to `count`. */
export function solve(job: Job, from: number, count: number): void {
  let puts = from;
  while (puts < count && job.ks[puts] < 0) puts++;
  if (puts > from) solveBand(job, corridorFor(job.model, job.T, -1, -job.ks[from]), from, puts);
  if (puts < count) solveBand(job, corridorFor(job.model, job.T, 1, job.ks[count - 1]), puts, count);
}

function solveBand(job: Job, corridor: Corridor, from: number, to: number): void {
  const { ks } = job;
  if (to - from === 1) {
    solveStrike(job, corridor, from);
    return;
  }
  const rule = bandRule(job, corridor, ks[from], ks[to - 1]);
  if (
    rule &&
    !cancels(job, rule) &&
    rule.error <= Math.max(WORST_RELATIVE, 100 * job.tolerance, 1e3 * job.model.accuracy)
  ) {
    writeBand(rule, ks, from, to, job.sensitivities, job.out);
    return;
  }
  // Split at the middle log strike, but never so unevenly that the recursion gets deep.
  const margin = Math.max(1, (to - from) >> 3);
  let middle = from + margin;
  while (middle < to - margin && ks[middle] < (ks[from] + ks[to - 1]) / 2) middle++;
  solveBand(job, corridor, from, middle);
  solveBand(job, corridor, middle, to);
}

/** One rule for both ends, and so for all between, if their windows and cones overlap enough. */
function bandRule(job: Job, corridor: Corridor, kFirst: number, kLast: number): Quadrature | undefined {
  const { model, T, logFloor } = job;
  const first = findWindow(model, T, corridor, kFirst, BAND_RISE);
  const last = findWindow(model, T, corridor, kLast, BAND_RISE);
  if (isNearBound(corridor, first) && isNearBound(corridor, last)) return bandRule(job, BETWEEN, kFirst, kLast);
  const low = Math.max(first.low, last.low);
  const high = Math.min(first.high, last.high);
  const narrower = Math.min(first.high - first.low, last.high - last.low);
  if (!(Math.min(first.logPeak, last.logPeak) > logFloor && high - low > LEAST_OVERLAP * narrower)) return undefined;
  const rise = Math.max(first.rise, last.rise);
  const variance = Math.min(first.variance, last.variance);
  const shared = { low, high, rise, logPeak: first.logPeak, best: first.best, variance };
  const contour = shapeContour(model, T, corridor, shared, kFirst, kLast);
  const isPinched = contour.isTorn || (contour.delta < LEAST_DELTA && kLast - kFirst > 1 / contour.b);
  return isPinched ? undefined : integrate(job, corridor, contour, kFirst, kLast);
}

/** A huge variance presses p against the pole. The price is then nearly its bound, and the residue gives that part. */
function isNearBound({ kind, room }: Corridor, { best }: Window): boolean {
  return kind === "beyond" && best < 0.1 && best < room / 4;
}

/** ln(price / its upper bound) for a price near that bound, whose own digits cannot tell the two apart. */
export function logShareOfBound(integrand: Integrand, k: number): number {
  const { model, T } = integrand;
  const contour = shapeContour(model, T, BETWEEN, findWindow(model, T, BETWEEN, k, LONE_RISE), k, k);
  integrate(integrand, BETWEEN, contour, k, k);
  const { memory } = workspace();
  return Math.log1p((memory[TOTALS] + memory[TOTALS + 1]) * Math.exp(logScale(memory, contour, k) - Math.min(k, 0)));
}

function cancels({ tolerance, model }: Job, { cancellation }: Quadrature): boolean {
  return !(cancellation * Number.EPSILON * 2 < Math.max(tolerance, model.accuracy));
}

function solveStrike(job: Job, corridor: Corridor, i: number): void {
  const { model, T, ks, out } = job;
  const k = ks[i];
  const rule = strikeRule(job, corridor, i);
  if (!rule) return;
  writeBand(rule, ks, i, i + 1, job.sensitivities, out);

  // A price far below its integrand comes from a law that is nearly a point mass, so subtract that point mass.
  if (cancels(job, rule) && rule.contour.vouched) {
    // The control's delta jumps at the money, so stand just beside it.
    if (k === 0) ks[i] = 1e-45;
    const controlled = strikeRule(job, controlledCorridor(model, T, k >= 0 ? 1 : -1), i);
    if (controlled && !(controlled.error >= rule.error)) writeBand(controlled, ks, i, i + 1, job.sensitivities, out);
    ks[i] = k;
  }

  if (!isAcceptable(job, i)) {
    // Where parts of a model pull opposite ways, its tail can promise too much. A straight line needs no promise.
    const straight = strikeRule(job, corridor, i, STRAIGHT);
    if (straight) writeBand(straight, ks, i, i + 1, job.sensitivities, out);
  }
  if (!(out.error[i] <= Math.max(WORST_RELATIVE, 100 * job.tolerance))) sumOverJumps(job, k, out, i);
  if (!isAcceptable(job, i)) {
    throw new HestonError(
      "not-converged",
      `The ${model.kind} integral did not converge at maturity ${T} and ln(strike/forward) ${k}. ` +
        "Its characteristic function is not finite there, or decays too slowly for the directions that its tail allows.",
    );
  }
  if (out.value[i] < 0) out.value[i] = 0;
}

function isAcceptable({ model, ks, tolerance, out }: Job, i: number): boolean {
  if (out.error[i] <= Math.max(WORST_RELATIVE, 100 * tolerance) && out.value[i] >= 0) return true;
  out.error[i] = Math.min(out.error[i], Number.MAX_VALUE);
  const absolute = out.error[i] * Math.abs(out.value[i]) * Math.exp(out.logScale[i]);
  return absolute <= Math.max(WORST_ABSOLUTE * Math.max(1, Math.exp(ks[i])), 100 * model.accuracy);
}

/** The rule for one strike; or, for a price below the floor, none, with its bound already written. */
function strikeRule(job: Job, corridor: Corridor, i: number, widestAngle?: number): Quadrature | undefined {
  const { model, T, out } = job;
  const k = job.ks[i];
  const window = findWindow(model, T, corridor, k, LONE_RISE);
  if (isNearBound(corridor, window)) return strikeRule(job, BETWEEN, i, widestAngle);
  if (window.logPeak > job.logFloor || corridor.kind === "between") {
    const contour = shapeContour(model, T, corridor, window, k, k, widestAngle);
    return corridor.kind === "controlled" && !contour.vouched ? undefined : integrate(job, corridor, contour, k, k);
  }
  out.logScale[i] = window.logPeak;
  out.value[i] = 1;
  out.error[i] = 0;
  for (const slope of out.slopes) slope[i] = 0;
  return undefined;
}
