// One strike on a contour of its own, and what to try when that is not accurate.
import { HestonError } from "@heston/core";
import { shapeContour } from "./contour";
import { BETWEEN, type Corridor, controlledCorridor, findWindow, isNearBound } from "./damping";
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
/** A result is refused if it misses its tolerance, this relative error, and this error in units of the forward. */
const WORST_RELATIVE = 1e-8;
const WORST_ABSOLUTE = 1e-13;
/** The last is so narrow that its contour is a line of evenly spaced nodes. */
const NARROWER_CONES = [0.04, 1e-6];

/** The relative error that a result may have, when the tolerance itself is out of reach. */
export function acceptableError({ tolerance }: Job): number {
  return Math.max(WORST_RELATIVE, 100 * tolerance);
}

/** Whether rounding alone keeps the rule from its tolerance. */
export function cancels({ tolerance, model }: Job, { cancellation }: Quadrature): boolean {
  return !(cancellation * Number.EPSILON * 2 < Math.max(tolerance, model.accuracy));
}

/** Fills entry `i` of `job.out`, or throws. */
export function solveStrike(job: Job, corridor: Corridor, i: number): void {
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

  // Where parts of a model pull opposite ways, its tail can promise too much. A straighter line needs less promise.
  // A ψ that comes from a solver is too dear, and too noisy, to chase digits in a price that is already acceptable.
  const goodError = rule.contour.proven || model.accuracy > Number.EPSILON ? Infinity : 10 * job.tolerance;
  for (let n = 0; n < NARROWER_CONES.length && !(out.error[i] <= goodError && isAcceptable(job, i)); n++) {
    const narrower = strikeRule(job, corridor, i, NARROWER_CONES[n]);
    if (narrower && (narrower.error < out.error[i] || !isAcceptable(job, i)))
      writeBand(narrower, ks, i, i + 1, job.sensitivities, out);
  }
  if (!(out.error[i] <= acceptableError(job))) sumOverJumps(job, k, out, i);
  if (!isAcceptable(job, i)) {
    throw new HestonError(
      "not-converged",
      `The ${model.kind} integral did not converge at maturity ${T} and ln(strike/forward) ${k}. ` +
        "Its characteristic function is not finite there, or decays too slowly for the directions that its tail allows.",
    );
  }
  if (out.value[i] < 0) out.value[i] = 0;
}

function isAcceptable(job: Job, i: number): boolean {
  const { model, ks, out } = job;
  if (out.error[i] <= acceptableError(job) && out.value[i] >= 0) return true;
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

/** ln(price / its upper bound) for a price near that bound, whose own digits cannot tell the two apart. */
export function logShareOfBound(integrand: Integrand, k: number): number {
  const { model, T } = integrand;
  const contour = shapeContour(model, T, BETWEEN, findWindow(model, T, BETWEEN, k, LONE_RISE), k, k);
  integrate(integrand, BETWEEN, contour, k, k);
  const { memory } = workspace();
  return Math.log1p((memory[TOTALS] + memory[TOTALS + 1]) * Math.exp(logScale(memory, contour, k) - Math.min(k, 0)));
}
