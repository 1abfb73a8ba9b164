import { addToDiagonal, dot, largestDiagonal, type Matrix, multiply } from "./linear";
import { minimiseQuadratic, type Region } from "./region";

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
}

export interface Effort {
  maxIterations: number;
  /** The first damping, relative to the largest curvature: small if the start is known to be close. */
  damping: number;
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
  let point = start;
  let damping = effort.damping;
  let growth = 4;
  let moved = true;
  for (let iterations = 0; ; iterations++) {
    const negligible = problem.negligible(point.cost);
    const step = propose(point, damping, problem.region);
    if (step.gain <= negligible) {
      const exhausted = !moved || propose(point, LEAST_DAMPING, problem.region).gain <= negligible;
      if (exhausted) return { point, converged: true, iterations };
    }
    if (iterations >= effort.maxIterations) return { point, converged: false, iterations };
    const trial = problem.evaluate(step.x);
    effort.onStep?.();
    moved = trial !== undefined && trial.cost < point.cost;
    if (trial && moved) {
      const ratio = (point.cost - trial.cost) / step.gain;
      damping = Math.max(LEAST_DAMPING, damping * Math.max(0.1, Math.min(2, 1 - (2 * ratio - 1) ** 3)));
      growth = 4;
      point = trial;
    } else {
      damping = Math.max(damping * growth, step.curvature);
      growth *= 2;
    }
  }
}

/** A damped step, the fall in cost that it promises, and the relative curvature along it. */
function propose(point: Evaluation, damping: number, region: Region): { x: number[]; gain: number; curvature: number } {
  const { gradient, curvature } = point;
  const size = largestDiagonal(curvature);
  if (!(size > 0)) return { x: point.x, gain: 0, curvature: 0 };
  const x = minimiseQuadratic(addToDiagonal(curvature, damping * size), gradient, point.x, region, REACH);
  const d = x.map((entry, j) => entry - point.x[j]);
  const bend = dot(d, multiply(curvature, d));
  return { x, gain: -dot(gradient, d) - bend / 2, curvature: bend / (size * dot(d, d)) || 0 };
}
