// With k = ln(K/F), the undiscounted out-of-the-money price over the forward is
//
//   −(1/π) Re ∫ exp(ψ(z) − i(z + i)k) / (z(z + i)) dz,   from z = −ip out to the right (Lewis, 2001; Lee, 2004),
//
// where p > 1 gives the call and p < 0 the put. Strikes share a contour in bands, which split until each is accurate.
import { shapeContour } from "./contour";
import { BETWEEN, type Corridor, corridorFor, findWindow, isNearBound } from "./damping";
import { integrate, type Quadrature } from "./quadrature";
import { writeBand } from "./series";
import { acceptableError, cancels, type Job, solveStrike } from "./strike";

/** How far the integrand's logarithm may rise at the edge of the contour's strip. */
const BAND_RISE = 6;
/** A band keeps at least this share of its narrower end's window, and this half-width of cone. */
const LEAST_OVERLAP = 0.25;
const LEAST_DELTA = 0.1;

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
  if (rule && !cancels(job, rule) && rule.error <= Math.max(acceptableError(job), 1e3 * job.model.accuracy)) {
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
