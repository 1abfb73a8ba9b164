import { abs, complex, scale, sub } from "@heston/complex";
import { checkModel } from "./base-model";
import type { DoubleHestonParameters } from "./double-heston";
import { checkHestonParameters, type HestonParameters } from "./heston/parameters";
import type { BatesParameters } from "./jumps/bates";
import { merton } from "./jumps/levy-models";
import type { Model } from "./model";
import type { PiecewiseHestonParameters } from "./piecewise/model";
import type { HestonPiece } from "./piecewise/periods";

/** One square-root variance and the part of ln S that it drives. Its last piece runs until Infinity. */
export interface VarianceFactor {
  readonly v0: number;
  readonly pieces: readonly HestonPiece[];
}

/** ln(S/F) as a sum of independent parts, which fixes its law along the whole path and not just at one date. */
export interface AffineParts {
  readonly factors: readonly VarianceFactor[];
  /** The part with independent, stationary increments: jumps, or a constant volatility. */
  readonly levy?: Model;
}

/**
 * The parts of a Heston, piecewise, double Heston, Bates, Black–Scholes or Lévy model; undefined for any other.
 * A model of your own counts as Lévy if its ψ is proportional to the maturity.
 */
export function affineParts(model: Model): AffineParts | undefined {
  checkModel(model);
  switch (model.kind) {
    case "heston":
      return { factors: [constantFactor(model.parameters as HestonParameters)] };
    case "double-heston":
      return { factors: (model.parameters as DoubleHestonParameters).factors.map(constantFactor) };
    case "piecewise-heston": {
      const { v0, pieces } = model.parameters as PiecewiseHestonParameters;
      return { factors: [{ v0, pieces: pieces.with(-1, { ...pieces[pieces.length - 1], until: Infinity }) }] };
    }
    case "bates": {
      const { jumpIntensity, jumpLogMean, jumpLogStdDev, ...diffusion } = model.parameters as BatesParameters;
      return {
        factors: [constantFactor(diffusion)],
        levy: merton({ vol: 0, jumpIntensity, jumpLogMean, jumpLogStdDev }),
      };
    }
    case "rough-heston":
      return undefined;
    default:
      return !model.displacement && isLinearInTime(model) ? { factors: [], levy: model } : undefined;
  }
}

/** The factor whose parameters never change. */
export function constantFactor(parameters: HestonParameters): VarianceFactor {
  const { v0, kappa, theta, sigma, rho } = checkHestonParameters(parameters);
  return { v0, pieces: [{ until: Infinity, kappa, theta, sigma, rho }] };
}

function isLinearInTime(model: Model): boolean {
  return [complex(1, -0.5), complex(20, -0.5)].every((u) => {
    const yearly = model.logCharacteristic(u, 1);
    const gap = (T: number): number => abs(sub(scale(model.logCharacteristic(u, T), 1 / T), yearly));
    return [1 / 256, 1 / 8, 4, 64].every((T) => gap(T) <= 1e-13 * abs(yearly));
  });
}
