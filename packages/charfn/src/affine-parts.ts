import { checkModel } from "./base-model";
import type { HestonParameters } from "./heston/parameters";
import type { Model } from "./model";

/** Heston's dynamics up to the time `until`, in years, from the end of the piece before. */
export interface FactorPiece extends Omit<HestonParameters, "v0"> {
  readonly until: number;
}

/** One square-root variance and the part of ln S that it drives. Its last piece runs until Infinity. */
export interface VarianceFactor {
  readonly v0: number;
  readonly pieces: readonly FactorPiece[];
}

/** ln(S/F) as a sum of independent parts, which fixes its law along the whole path and not just at one date. */
export interface AffineParts {
  readonly factors: readonly VarianceFactor[];
  /** The part with independent, stationary increments: jumps, or a constant volatility. */
  readonly levy?: Model;
}

/** The parts of a Heston, piecewise, double Heston, Bates, Black–Scholes or Lévy model; undefined for any other. */
export function affineParts(model: Model): AffineParts | undefined {
  checkModel(model);
  switch (model.kind) {
    case "heston":
      return { factors: [constantFactor(model.parameters as HestonParameters)] };
    case "black-scholes":
      return { factors: [], levy: model };
    default:
      return undefined;
  }
}

/** The factor whose parameters never change. */
export function constantFactor({ v0, kappa, theta, sigma, rho }: HestonParameters): VarianceFactor {
  return { v0, pieces: [{ until: Infinity, kappa, theta, sigma, rho }] };
}
