import {
  addMatrices,
  addToDiagonal,
  difference,
  dot,
  isPositiveDefinite,
  largestDiagonal,
  type Matrix,
  multiply,
  zeroMatrix,
} from "./linear";
import { minimiseQuadratic, type Region } from "./region";
import { updateCorrection } from "./secant";

/** A cost at `x`, with its gradient and a positive semi-definite stand-in for its Hessian, such as JᵀJ. */
export interface Evaluation {
  x: number[];
  cost: number;
  gradient: number[];
  curvature: Matrix;
}

export interface Problem<Point extends Evaluation> {
  region: Region;
  /** Undefined where the cost cannot be computed; the optimiser then takes a shorter step. */
  evaluate(x: number[]): Point | undefined;
  /** A fall in the cost that is too small to be worth a step. */
  negligible(cost: number): number;
}

export interface Minimum<Point extends Evaluation> {
  point: Point;
  converged: boolean;
  iterations: number;
  /** What the steps showed of the Hessian, beyond the point's `curvature`. */
  correction: Matrix;
}

export interface Effort {
  maxIterations: number;
  /** The first damping, relative to the largest curvature: small if the start is known to be close. */
  damping: number;
  /** The correction from the minimum of a like problem. */
  correction?: Matrix;
  onStep?: () => void;
}

/** The longest step in any coordinate. Coordinates are scaled so that 1 is a large change. */
const REACH = 1.5;
/** Keeps the equations solvable when the data leave a direction free. */
const LEAST_DAMPING = 1e-15;

/**
 * Levenberg–Marquardt inside a region. Damping follows the ratio of the actual to the predicted gain (Nielsen,
 * Damping Parameter in Marquardt's Method, 1999). The minimum is reached when even an undamped step promises nothing,
 * or when steps fail down to a negligible size, which is where rounding hides the slope.
 */
export function minimise<Point extends Evaluation>(
  problem: Problem<Point>,
  start: Point,
  effort: Effort,
): Minimum<Point> {
  let { damping, correction = zeroMatrix(start.x.length) } = effort;
  let point = start;
  let growth = 4;
  let moved = true;
  let corrected = effort.correction !== undefined;
  for (let iterations = 0; ; iterations++) {
    const negligible = problem.negligible(point.cost);
    const hessian = corrected ? withCorrection(point.curvature, correction) : point.curvature;
    const step = propose(point, hessian, damping, problem.region);
    if (step.gain <= negligible) {
      const exhausted = !moved || propose(point, hessian, LEAST_DAMPING, problem.region).gain <= negligible;
      if (exhausted) return { point, converged: true, iterations, correction };
    }
    if (iterations >= effort.maxIterations) return { point, converged: false, iterations, correction };
    const trial = takeStep(problem, point, step, damping);
    effort.onStep?.();
    moved = trial !== undefined && trial.cost < point.cost;
    if (trial && moved) {
      const fall = point.cost - trial.cost;
      damping = Math.max(LEAST_DAMPING, damping * Math.max(0.1, 1 - ((2 * fall) / step.gain - 1) ** 3));
      growth = 4;
      // While the cost falls fast, the errors are on their way to zero, and with them all that JᵀJ leaves out.
      const d = difference(trial.x, point.x);
      const plainError = gainOf(point, point.curvature, d) - fall;
      const correctedError = plainError - dot(d, multiply(correction, d)) / 2;
      corrected = fall < 0.2 * Math.abs(point.cost) && Math.abs(correctedError) <= 3 * Math.abs(plainError);
      correction = learn(correction, point, trial, d);
      point = trial;
    } else {
      damping = Math.max(damping * growth, step.curvature);
      growth *= 2;
    }
  }
}

/** A damped step to x, the fall in cost that it promises, and the relative curvature along it. */
interface Step {
  x: number[];
  gain: number;
  curvature: number;
}

function propose(point: Evaluation, hessian: Matrix, damping: number, region: Region): Step {
  const size = largestDiagonal(point.curvature);
  const x =
    size > 0
      ? minimiseQuadratic(addToDiagonal(hessian, damping * size), point.gradient, point.x, region, REACH)
      : point.x;
  const d = difference(x, point.x);
  return { x, gain: gainOf(point, hessian, d), curvature: dot(d, multiply(hessian, d)) / (size * dot(d, d)) || 0 };
}

/**
 * A straight step along a curved valley ends up its side. Where a second step across the valley promises to mend
 * that, it is taken too: shortening the first would make the descent crawl.
 */
function takeStep<Point extends Evaluation>(
  problem: Problem<Point>,
  from: Point,
  step: Step,
  damping: number,
): Point | undefined {
  const trial = problem.evaluate(step.x);
  const disappoints = (cost: number): boolean => from.cost - cost < step.gain / 2;
  if (!trial || !disappoints(trial.cost)) return trial;
  const across = propose(trial, trial.curvature, 10 * (damping + step.curvature), problem.region);
  const mended = disappoints(trial.cost - across.gain) ? undefined : problem.evaluate(across.x);
  return mended && mended.cost < trial.cost ? mended : trial;
}

function gainOf({ gradient }: Evaluation, hessian: Matrix, d: number[]): number {
  return -dot(gradient, d) - dot(d, multiply(hessian, d)) / 2;
}

/** The curvature with as much of the correction as leaves it positive definite, with room to spare. */
function withCorrection(curvature: Matrix, correction: Matrix): Matrix {
  const regular = addToDiagonal(curvature, 1e-12 * largestDiagonal(curvature));
  const share = [1, 0.5, 0.25].find((part) => isPositiveDefinite(addMatrices(regular, correction, 1.05 * part)));
  return share ? addMatrices(curvature, correction, share) : curvature;
}

function learn(correction: Matrix, from: Evaluation, to: Evaluation, step: number[]): Matrix {
  const change = difference(to.gradient, from.gradient);
  const explained = multiply(addMatrices(from.curvature, to.curvature), step).map((entry) => entry / 2);
  return updateCorrection(correction, { step, change, explained });
}
