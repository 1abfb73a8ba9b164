import { correlationsOf, inverseOnSubspace, RIDGE } from "../optimiser/covariance";
import { type Evaluation, minimise } from "../optimiser/levenberg-marquardt";
import { addToDiagonal, dot, largestDiagonal, type Matrix, multiply, unitVector } from "../optimiser/linear";
import type { Region } from "../optimiser/region";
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
/** In standard errors. */
const HESSIAN_STEP = 0.02;
const LONGEST_STEP = 2e-3;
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

  const free = point.x.flatMap((value, j) => (value > region.lower[j] && value < region.upper[j] ? [j] : []));
  const covariance = sandwich(terms, point, free);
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

/**
 * H⁻¹·B·H⁻¹, for the Hessian H and the outer product B. H is differenced along directions in which B is the identity,
 * since the likelihood can be a ridge a thousand times longer than it is wide.
 */
function sandwich(terms: Terms, { x, cost, curvature }: Evaluation, free: number[]): Matrix {
  const directions = conjugateDirections(curvature, free);
  const steps = directions.map((d) => Math.min(HESSIAN_STEP, LONGEST_STEP / Math.sqrt(dot(d, d))));
  const bend = (along: number[]): number => {
    const move = x.map((_, j) => sum(along.map((a) => steps[a] * directions[a][j])));
    const at = (sign: number): number => -sum(terms(x.map((value, j) => value + sign * move[j])));
    return at(1) + at(-1) - 2 * cost;
  };
  const own = directions.map((_, a) => bend([a]));
  const mixed = own.map((_, a) => own.slice(0, a).map((__, b) => (bend([a, b]) - own[a] - own[b]) / 2));
  const hessian = steps.map((p, a) =>
    steps.map((q, b) => (a === b ? own[a] : mixed[Math.max(a, b)][Math.min(a, b)]) / (p * q)),
  );
  const inverse = inverseOnSubspace(hessian, []);
  const loadings = x.map((_, j) =>
    multiply(
      inverse,
      directions.map((d) => d[j]),
    ),
  );
  return loadings.map((row) => multiply(loadings, row));
}

/** Gram–Schmidt on the `free` axes, with the inner product of `metric`. */
function conjugateDirections(metric: Matrix, free: number[]): Matrix {
  const regular = addToDiagonal(metric, RIDGE * largestDiagonal(metric));
  const directions: Matrix = [];
  for (const j of free) {
    let d = unitVector(metric.length, j);
    for (const earlier of directions) {
      const overlap = dot(d, multiply(regular, earlier));
      d = d.map((entry, k) => entry - overlap * earlier[k]);
    }
    const length = Math.sqrt(Math.abs(dot(d, multiply(regular, d))));
    directions.push(d.map((entry) => entry / length));
  }
  return directions;
}
