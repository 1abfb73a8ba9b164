import type { PricingMethod } from "./methods";

/** A price's sensitivities, each per unit. */
export interface ContractGreeks {
  /** ∂price/∂spot. */
  delta: number;
  /** ∂²price/∂spot². */
  gamma: number;
  /** The change per year as time passes while the spot stands still. */
  theta: number;
  /** ∂price/∂rate, for a parallel shift of the curve. */
  rho: number;
  /** ∂price/∂√v0. */
  vega: number;
}

/** The Greeks that only European options have, and only from the default engine. */
export interface EuropeanGreeks {
  /** ∂²price/∂spot∂√v0. */
  vanna: number;
  /** ∂²price/∂(√v0)². */
  volga: number;
  /** ∂price/∂parameter, in the shape of `model.parameters`. */
  parameters: object;
}

/** A contract's price, and how it was found. */
export interface ContractResult {
  price: number;
  method: PricingMethod;
  /** An estimate of the price's absolute error, from the methods that give one. */
  errorEstimate?: number;
  /** The Black vol of a European option's price, where the price determines one. */
  impliedVol?: number;
  /** With the `greeks` setting. */
  greeks?: ContractGreeks & Partial<EuropeanGreeks>;
  /** Of a simulated price, as are the fields down to `scheme`. */
  standardError?: number;
  /** The 95% confidence interval. */
  confidenceInterval?: [lower: number, upper: number];
  /** With the `greeks` setting. */
  greekStandardErrors?: Pick<ContractGreeks, "delta" | "gamma" | "vega">;
  paths?: number;
  steps?: number;
  grid?: number[];
  seed?: number;
  scheme?: string;
  warnings: string[];
}

export const GREEK_NAMES = ["delta", "gamma", "theta", "rho", "vega"] as const;
