import { gamma, poisson } from "../random/distributions";
import type { Random } from "../random/stream";
import type { StepParameters } from "./scheme";
import { decayTime } from "./transition";

/** The next variance, and the two numbers on which the law of the step's ∫v dt then depends. */
export interface VarianceDraw {
  next: number;
  /** v + v′. */
  V: number;
  /** δ/2 + 2μ, for the Poisson variate μ behind v′. */
  nu: number;
}

/** Draws the variance's exact step, a non-central chi-square, as a Poisson mixture of gammas. */
export function exactVariance(parameters: StepParameters, h: number): (v: number, random: Random) => VarianceDraw {
  const { kappa, theta, sigma } = parameters;
  const scale = (sigma * sigma * decayTime(kappa, h)) / 2;
  const halfDelta = (2 * kappa * theta) / (sigma * sigma);
  const rate = Math.exp(-kappa * h) / scale;
  return (v, random) => {
    const mu = poisson(v * rate, random);
    const next = scale * gamma(halfDelta + mu, random);
    return { next, V: v + next, nu: halfDelta + 2 * mu };
  };
}

/** Given a draw, ∫v dt has mean V·meanV + ν·meanNu and variance V·varianceV + ν·varianceNu. */
export interface IntegralMoments {
  meanV: number;
  meanNu: number;
  varianceV: number;
  varianceNu: number;
}

/** The conditional moments of ∫v dt (Choi and Kwok 2024, after Glasserman and Kim 2011). */
export function integralMoments({ kappa, sigma }: StepParameters, h: number): IntegralMoments {
  const a = (kappa * h) / 2;
  const [a2, c1, c2] = [a * a, 1 / Math.tanh(a), 1 / Math.sinh(a) ** 2];
  // The closed forms cancel for a short step.
  const short = a < 0.05;
  const mX = short ? 1 / 3 - a2 * (2 / 45 - (2 * a2) / 315) : (c1 - a * c2) / (2 * a);
  const mZ = short ? 1 / 12 - a2 * (1 / 180 - a2 / 1890) : (a * c1 - 1) / (4 * a2);
  const vX = short ? 1 / 45 - (2 * a2) / 315 : (c1 + a * c2 - 2 * a2 * c1 * c2) / (8 * a * a2);
  const vZ = short ? 1 / 360 - a2 / 1890 : (a * c1 + a2 * c2 - 2) / (16 * a2 * a2);
  const unit = (sigma * h) ** 2;
  return { meanV: h * mX, meanNu: unit * mZ, varianceV: unit * h * vX, varianceNu: unit * unit * vZ };
}
