import { cirMean, cirVariance } from "@heston/charfn";
import type { StepParameters } from "./scheme";

/** From variance v, the next has mean m = meanSlope·v + meanBase and variance s² = spreadSlope·v + spreadBase. */
export interface Transition {
  readonly meanSlope: number;
  readonly meanBase: number;
  readonly spreadSlope: number;
  readonly spreadBase: number;
  /** ∫v dt ≈ integralWeight·(v + v′) + integralBase: the trapezoid rule, bent so that its mean is exact. */
  readonly integralWeight: number;
  readonly integralBase: number;
}

/** An inflow, with its share of s², that keeps m and m² from vanishing where κθ = 0, so that schemes may divide. */
const LEAST_MEAN = 1e-100;

/** The moments of the variance's step of `h` years. */
export function transition({ kappa, theta, sigma }: StepParameters, h: number): Transition {
  const fromOne = { v0: 1, kappa, theta: 0, sigma };
  const fromZero = { v0: 0, kappa, theta, sigma };
  const integralWeight = kappa * h > 1e-8 ? Math.tanh((kappa * h) / 2) / kappa : h / 2;
  const spreadPerMean = sigma * sigma * decayTime(kappa, h);
  return {
    meanSlope: cirMean(fromOne, h),
    meanBase: cirMean(fromZero, h) + LEAST_MEAN,
    spreadSlope: cirVariance(fromOne, h),
    spreadBase: cirVariance(fromZero, h) + (spreadPerMean * LEAST_MEAN) / 2,
    integralWeight,
    integralBase: theta * Math.max(h - 2 * integralWeight, 0),
  };
}

/** ∫exp(−κt)dt from 0 to `h`. */
export function decayTime(kappa: number, h: number): number {
  return kappa * h > 1e-16 ? -Math.expm1(-kappa * h) / kappa : h;
}

/** `warning`, if the variance can reach zero. */
export function unlessFeller({ kappa, theta, sigma }: StepParameters, warning: string): string | undefined {
  return 2 * kappa * theta < sigma * sigma ? `The Feller condition 2κθ ≥ σ² fails, so ${warning}.` : undefined;
}
