import { solveNormalEquations } from "./least-squares";
import { type Moments, product } from "./moments";

/** A simulated number and its sampling error, which leaves out any bias from the time steps. */
export interface Estimate {
  value: number;
  standardError: number;
  /** The 95% confidence interval. */
  confidenceInterval: [lower: number, upper: number];
}

/** Controls that leave less than this share of the variance are the contract itself, on these paths at least. */
const SAME_CONTRACT = 1e-9;
/** A regression wants this many samples for each control. */
const SAMPLES_PER_CONTROL = 5;

/** The 97.5% point of Student's t (Abramowitz and Stegun 26.7.5), within 0.2%. */
export function studentQuantile(freedom: number): number {
  if (freedom < 3) return freedom < 2 ? Math.tan(0.475 * Math.PI) : 0.95 / Math.sqrt(0.04875);
  const z = 1.959963984540054;
  const s = z * z;
  const g1 = (s + 1) / 4;
  const g2 = ((5 * s + 16) * s + 3) / 96;
  const g3 = (((3 * s + 19) * s + 17) * s - 15) / 384;
  const g4 = ((((79 * s + 776) * s + 1482) * s - 1920) * s - 945) / 92160;
  return z * (1 + (g1 + (g2 + (g3 + g4 / freedom) / freedom) / freedom) / freedom);
}

/**
 * The mean of quantity `index`, regressed on the quantities that follow it, whose true means are `known`. The error
 * counts that of the fitted coefficients (Lavenberg and Welch 1981).
 */
export function estimate(moments: Moments, index: number, known: readonly number[] = []): Estimate {
  const { count, means } = moments;
  const total = product(moments, index, index);
  const first = index + 1;
  const gram = (row: number, column: number): number => product(moments, first + row, first + column);
  const covariances = known.map((_, k) => product(moments, first + k, index));
  const { solution: beta, rank } = solveNormalEquations(gram, covariances);
  const residual = total - dot(beta, covariances);
  if (known.length > 0 && (residual <= SAME_CONTRACT * total || count < SAMPLES_PER_CONTROL * known.length)) {
    return estimate(moments, index, known.slice(0, -1));
  }
  const misses = known.map((mean, k) => means[first + k] - mean);
  const leverage = 1 / count + dot(misses, solveNormalEquations(gram, misses).solution);
  const freedom = Math.max(count - 1 - rank, 1);
  const value = means[index] - dot(beta, misses);
  const standardError = Math.sqrt((residual / freedom) * leverage);
  const reach = studentQuantile(freedom) * standardError;
  return { value, standardError, confidenceInterval: [value - reach, value + reach] };
}

function dot(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, x, k) => sum + x * b[k], 0);
}
