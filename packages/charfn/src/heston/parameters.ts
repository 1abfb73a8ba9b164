import { checkNumber } from "@heston/core";
import { checkParameters, type Ranges } from "../parameters";

/** dv = κ(θ − v)dt + σ√v dW, where W has correlation ρ with the price (Heston, 1993). Time is in years. */
export interface HestonParameters {
  /** Today's variance: 0.04 is a vol of 20%. */
  v0: number;
  /** The speed of mean reversion, per year. */
  kappa: number;
  /** The long-run variance. */
  theta: number;
  /** The volatility of variance. */
  sigma: number;
  /** The correlation of the price and its variance, from −1 to 1. */
  rho: number;
}

export const HESTON_RANGES: Ranges<keyof HestonParameters> = {
  v0: { min: 0 },
  kappa: { min: 0 },
  theta: { min: 0 },
  sigma: { min: 0 },
  rho: { min: -1, max: 1 },
};

/** A validated copy. Valid input skips the general check, which costs a tenth of a price. */
export function checkHestonParameters(parameters: HestonParameters): HestonParameters {
  if (typeof parameters === "object" && parameters !== null) {
    const { v0, kappa, theta, sigma, rho } = parameters;
    if (isSize(v0) && isSize(kappa) && isSize(theta) && isSize(sigma) && Number.isFinite(rho) && Math.abs(rho) <= 1) {
      return { v0: v0 + 0, kappa: kappa + 0, theta: theta + 0, sigma: sigma + 0, rho: rho + 0 };
    }
  }
  return checkParameters(HESTON_RANGES, parameters);
}

function isSize(value: number): boolean {
  return Number.isFinite(value) && value >= 0;
}

/** 2κθ/σ². At 1 or more the variance never reaches zero (Feller's condition). It is Infinity when σ = 0. */
export function fellerRatio(parameters: Pick<HestonParameters, "kappa" | "theta" | "sigma">): number {
  const { kappa, theta, sigma } = parameters ?? {};
  const drift = 2 * checkNumber("kappa", kappa, HESTON_RANGES.kappa) * checkNumber("theta", theta, HESTON_RANGES.theta);
  return checkNumber("sigma", sigma, HESTON_RANGES.sigma) === 0 ? Infinity : drift / sigma / sigma;
}

/**
 * Risk-neutral parameters from real-world ones, when variance risk is priced at λ·v a year (Heston, 1993):
 * κ* = κ + λ and θ* = κθ/κ*. λ is usually negative, and must be above −κ.
 */
export function toRiskNeutral(realWorld: HestonParameters, lambda: number): HestonParameters {
  const parameters = checkHestonParameters(realWorld);
  if (lambda === 0) return parameters;
  const kappa = parameters.kappa + checkNumber("lambda", lambda, { above: -parameters.kappa });
  return { ...parameters, kappa, theta: (parameters.kappa * parameters.theta) / kappa };
}
