import { affineParts, type Model, type VarianceFactor } from "@heston/charfn";
import { HestonError } from "@heston/core";
import { decayTime } from "../schemes/transition";

/** A factor's parameters up to some time. */
export type FactorPiece = VarianceFactor["pieces"][number];

/** Lognormal jumps in the spot, at a rate of `jumpIntensity` a year. */
export interface Jumps {
  readonly jumpIntensity: number;
  readonly jumpLogMean: number;
  readonly jumpLogStdDev: number;
}

/** The one form in which every model is simulated: one or two variance factors, and perhaps jumps. */
export interface Dynamics {
  readonly factors: readonly VarianceFactor[];
  readonly jumps?: Jumps;
}

/** Where a factor's last piece ends, since JSON has no Infinity. */
export const FOR_EVER = Number.MAX_VALUE;

/** The stochastic equations of a model, or an error if it has none of this form. */
export function dynamicsOf(model: Model): Dynamics {
  const parts = affineParts(model);
  if (!parts || (parts.levy && !parts.jumpDiffusion)) {
    throw new HestonError(
      "unsupported",
      `Monte Carlo simulates heston, bates, piecewise-heston, double-heston, merton and black-scholes, but not ${JSON.stringify(model.kind)}; use price from @heston/inversion.`,
    );
  }
  const factors: VarianceFactor[] = parts.factors.map(({ v0, pieces }) => ({
    v0,
    pieces: pieces.map((piece) => ({ ...piece, until: Math.min(piece.until, FOR_EVER) })),
  }));
  const { vol = 0, jumpIntensity = 0, jumpLogMean = 0, jumpLogStdDev = 0 } = parts.jumpDiffusion ?? {};
  if (factors.length === 0) {
    factors.push({ v0: vol * vol, pieces: [{ until: FOR_EVER, kappa: 0, theta: 0, sigma: 0, rho: 0 }] });
  }
  return jumpIntensity > 0 ? { factors, jumps: { jumpIntensity, jumpLogMean, jumpLogStdDev } } : { factors };
}

/** The piece that governs a step which ends at `time`. */
export function pieceAt({ pieces }: VarianceFactor, time: number): FactorPiece {
  return pieces.find(({ until }) => time <= until) as FactorPiece;
}

/** How far the variance moves with the log of the spot just before `time`: ρσ, weighted by each factor's size. */
export function leverageAt({ factors }: Dynamics, time: number): number {
  let [sum, total] = [0, 0];
  for (const factor of factors) {
    const { theta, sigma, rho } = pieceAt(factor, time);
    sum += (factor.v0 + theta) * rho * sigma;
    total += factor.v0 + theta;
  }
  return total > 0 ? sum / total : 0;
}

/** √v0, summed in variance over the factors. */
export function initialVol({ factors }: Dynamics): number {
  return Math.sqrt(factors.reduce((sum, { v0 }) => sum + v0, 0));
}

/** The expected quadratic variation of the log of the spot, up to `maturity`. */
export function expectedVariation({ factors, jumps }: Dynamics, maturity: number): number {
  let total = jumps ? jumps.jumpIntensity * (jumps.jumpLogMean ** 2 + jumps.jumpLogStdDev ** 2) * maturity : 0;
  for (const { v0, pieces } of factors) {
    let [time, mean] = [0, v0];
    for (const { until, kappa, theta } of pieces) {
      const h = Math.min(until, maturity) - time;
      total += theta * h + (mean - theta) * decayTime(kappa, h);
      mean = theta + (mean - theta) * Math.exp(-kappa * h);
      time += h;
    }
  }
  return Math.max(total, 0);
}
