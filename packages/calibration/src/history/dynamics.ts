/** Real-world Heston dynamics: dS/S = drift·dt + √v dW₁ and dv = κ(θ − v)dt + σ√v dW₂. */
export interface Dynamics {
  kappa: number;
  theta: number;
  sigma: number;
  rho: number;
  drift: number;
  /** λ in κ* = κ + λ, the risk-neutral speed of mean reversion. */
  riskPremium: number;
}

/** What a history says under given dynamics. */
export interface Reading {
  /** The log-likelihood of each step, given those before it. */
  terms: number[];
  /** The instantaneous variance at each close. */
  variances: number[];
}

export const LOG_TWO_PI = 1.8378770664093453;

/** A smooth positive stand-in for max(value, 0), which differs from it only within a few `width` of zero. */
export function softPositive(value: number, width: number): number {
  const root = Math.sqrt(value * value + width * width);
  return value > 0 ? (value + root) / 2 : (width * width) / (2 * (root - value));
}
