import { correlationsOf, inverseOnSubspace } from "../optimiser/covariance";
import { type Evaluation, minimise } from "../optimiser/levenberg-marquardt";
import { type Matrix, multiply } from "../optimiser/linear";
import { activeNormals, type Region } from "../optimiser/region";
import { sum } from "../statistics";

/** The log-likelihood of each observation given those before it. */
export type Terms = (x: number[]) => number[];

/** The most likely point, and the uncertainty of its coordinates. */
export interface MostLikely {
  x: number[];
  logLikelihood: number;
  converged: boolean;
  standardErrors: number[];
  correlations: Matrix;
}

const SCORE_STEP = 1e-5;
const HESSIAN_STEP = 1e-3;
const NEGLIGIBLE = 1e-7;
const MAX_ITERATIONS = 150;

/**
 * Maximises a likelihood; undefined if it is not finite at `start`. The standard errors are White's (1982) sandwich,
 * which stays honest when real returns have fatter tails than the model's.
 */
export function maximiseLikelihood(terms: Terms, start: number[], region: Region): MostLikely | undefined {
  const evaluate = (x: number[]): Evaluation | undefined => score(terms, x);
  const first = evaluate(start);
  if (!first) return undefined;
  const effort = { maxIterations: MAX_ITERATIONS, damping: 1e-4 };
  const { point, converged } = minimise({ region, evaluate, negligible: () => NEGLIGIBLE }, first, effort);

  const inverse = inverseOnSubspace(hessianAt(terms, point), activeNormals(region, point.x));
  const covariance = inverse.map((row) => multiply(inverse, multiply(point.curvature, row)));
  const standardErrors = covariance.map((row, j) => Math.sqrt(Math.abs(row[j])));
  return {
    x: point.x,
    logLikelihood: -point.cost,
    converged,
    standardErrors,
    correlations: correlationsOf(covariance),
  };
}

/** The negative log-likelihood. The outer product of the scores stands in for its Hessian (Berndt et al., 1974). */
function score(terms: Terms, x: number[]): Evaluation | undefined {
  const cost = -sum(terms(x));
  if (!Number.isFinite(cost)) return undefined;
  const scores = x.map((value, j) => {
    const [above, below] = [terms(x.with(j, value + SCORE_STEP)), terms(x.with(j, value - SCORE_STEP))];
    return above.map((term, t) => (term - below[t]) / (2 * SCORE_STEP));
  });
  const gradient = scores.map((column) => -sum(column));
  const curvature = scores.map((column) => multiply(scores, column));
  return gradient.every(Number.isFinite) ? { x, cost, gradient, curvature } : undefined;
}

/** Second differences of the cost. */
function hessianAt(terms: Terms, { x, cost, curvature }: Evaluation): Matrix {
  // Along a steep coordinate the step stays well within a standard error.
  const steps = curvature.map((row, j) => Math.min(HESSIAN_STEP, 0.1 / Math.sqrt(row[j])));
  const bend = (moved: number[]): number => {
    const at = (sign: number): number => -sum(terms(x.map((v, j) => (moved.includes(j) ? v + sign * steps[j] : v))));
    return at(1) + at(-1) - 2 * cost;
  };
  const own = x.map((_, j) => bend([j]));
  const lower = x.map((_, j) => own.slice(0, j).map((__, k) => (bend([j, k]) - own[j] - own[k]) / 2));
  return x.map((_, j) =>
    x.map((__, k) => (j === k ? own[j] : lower[Math.max(j, k)][Math.min(j, k)]) / (steps[j] * steps[k])),
  );
}
