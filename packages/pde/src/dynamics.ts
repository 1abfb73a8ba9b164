import type { Model } from "@heston/charfn";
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

type HestonParameters = { v0: number } & Omit<Piece, "until">;

/** Reads the PDE's coefficients off a model, and refuses one that has no PDE in spot and variance. */
export function dynamicsOf(model: Model): Dynamics {
  if (typeof model?.logCharacteristic !== "function") {
    throw new HestonError("invalid-argument", "model is not a model; make one with heston() or modelFromJSON().");
  }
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

/** The sizes that the variance reaches by a maturity, from which the grids are drawn. */
export interface VarianceScales {
  /** E ∫v dt. */
  integrated: number;
  /** The scale of the exponential tail of ∫v dt. */
  integratedTail: number;
  /** The greatest E v(t). */
  peak: number;
  /** The least of v₀ and the levels that v reverts to. */
  floor: number;
  /** The greatest scale of the exponential tail of v(t). */
  tail: number;
  /** (v₀ + κθT)/σ: the width of the peak of the log spot's density, which is narrow when Feller's condition fails. */
  peakWidth: number;
}

export function varianceScales({ v0, pieces }: Dynamics, maturity: number): VarianceScales {
  const scales = { integrated: 0, integratedTail: 0, peak: v0, floor: v0, tail: 0 };
  let [start, mean, tail, inflow, greatestSigma] = [0, v0, 0, v0, 0];
  for (const { until, kappa, theta, sigma } of pieces) {
    const length = Math.min(until, maturity) - start;
    if (length <= 0) continue;
    const decay = Math.exp(-kappa * length);
    const memory = kappa * length > 1e-12 ? -Math.expm1(-kappa * length) / kappa : length;
    scales.integrated += theta * (length - memory) + mean * memory;
    mean = theta + (mean - theta) * decay;
    tail = tail * decay + (sigma ** 2 * memory) / 2;
    scales.peak = Math.max(scales.peak, mean);
    if (kappa > 0) scales.floor = Math.min(scales.floor, theta);
    scales.tail = Math.max(scales.tail, tail);
    // One over the first pole of the Laplace transform of ∫v dt, between its limits for short and long maturities.
    const integratedTail = (2 * sigma ** 2) / (kappa ** 2 + (Math.PI / (maturity - start)) ** 2);
    scales.integratedTail = Math.max(scales.integratedTail, integratedTail);
    inflow += kappa * theta * length;
    greatestSigma = Math.max(greatestSigma, sigma);
    start += length;
  }
  return { ...scales, peakWidth: greatestSigma > 0 ? inflow / greatestSigma : Infinity };
}
