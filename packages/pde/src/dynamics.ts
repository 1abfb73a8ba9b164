import { checkModel, type HestonParameters, type Model } from "@heston/charfn";
import { HestonError } from "@heston/core";

/** Heston's parameters from the end of the piece before up to `until` years. */
export interface Piece {
  until: number;
  kappa: number;
  theta: number;
  sigma: number;
  rho: number;
}

/** Lognormal jumps in the spot, as in Bates (1996). */
export interface Jumps {
  jumpIntensity: number;
  jumpLogMean: number;
  jumpLogStdDev: number;
}

/** The coefficients of the PDE. The last piece never ends. */
export interface Dynamics {
  v0: number;
  pieces: Piece[];
  jumps?: Jumps;
}

/** Reads the PDE's coefficients off a model, and refuses one that has no PDE in spot and variance. */
export function dynamicsOf(model: Model): Dynamics {
  checkModel(model);
  switch (model.kind) {
    case "heston":
      return constant(model.parameters as HestonParameters);
    case "black-scholes":
      return constant({ v0: (model.parameters as { vol: number }).vol ** 2, kappa: 0, theta: 0, sigma: 0, rho: 0 });
    case "bates": {
      const parameters = model.parameters as HestonParameters & Jumps;
      return { ...constant(parameters), jumps: parameters.jumpIntensity > 0 ? parameters : undefined };
    }
    case "piecewise-heston": {
      const { v0, pieces } = model.parameters as Dynamics;
      return { v0, pieces: pieces.map((piece, i) => (i < pieces.length - 1 ? piece : { ...piece, until: Infinity })) };
    }
    default:
      throw new HestonError(
        "unsupported",
        `pdePrice takes heston, piecewise-heston, bates and black-scholes models, not ${JSON.stringify(model.kind)}; ` +
          "for a European option under any model, use price from @heston/inversion.",
      );
  }
}

function constant({ v0, kappa, theta, sigma, rho }: HestonParameters): Dynamics {
  return { v0, pieces: [{ until: Infinity, kappa, theta, sigma, rho }] };
}

/** λ·E[eᴶ − 1], the drift that jumps would add to the spot if it were not taken off again. */
export function jumpCompensator(jumps: Jumps | undefined): number {
  return jumps ? jumps.jumpIntensity * Math.expm1(jumps.jumpLogMean + jumps.jumpLogStdDev ** 2 / 2) : 0;
}
