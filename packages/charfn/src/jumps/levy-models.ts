import { add, type Complex, complex, div, log1p, mul, scale } from "@heston/complex";
import { HestonError } from "@heston/core";
import type { ModelFactory } from "../define-model";
import { gaussianTail, sumOfTails, wideTail } from "../tails";
import { defineLevyModel } from "./levy";
import { JUMP_RANGES, type JumpParameters, jumpTail, jumpTransform } from "./lognormal";

/** A constant volatility, as a fraction a year, and lognormal jumps. */
export interface MertonParameters extends JumpParameters {
  vol: number;
}

/** A constant volatility, and exponential jumps of the log price in either direction. */
export interface KouParameters {
  /** The volatility between jumps, as a fraction a year. */
  vol: number;
  /** The expected number of jumps a year. */
  jumpIntensity: number;
  /** The probability that a jump is upward. */
  upProbability: number;
  /** η₁, one over the mean upward jump; above 1. */
  upDecay: number;
  /** η₂, one over the mean downward jump. */
  downDecay: number;
}

/** A Brownian motion run on a gamma clock. */
export interface VarianceGammaParameters {
  /** The Brownian motion's volatility, σ. */
  vol: number;
  /** ν, the variance of the clock after a year, which sets the kurtosis. */
  nu: number;
  /** The Brownian motion's drift, which sets the skew. */
  theta: number;
}

function brownian(vol: number, u: Complex): Complex {
  return scale(mul(u, u), -0.5 * vol * vol);
}

/** Merton's (1976) jump diffusion. */
export const merton: ModelFactory<"merton", MertonParameters> = /* @__PURE__ */ defineLevyModel({
  kind: "merton",
  parameters: /* @__PURE__ */ Object.assign({ vol: { min: 0 } }, JUMP_RANGES),
  exponent(parameters, u) {
    const { vol, jumpIntensity } = parameters;
    if (jumpIntensity === 0) return brownian(vol, u);
    const E = jumpTransform(parameters, u);
    return add(brownian(vol, u), complex(jumpIntensity * (E.re - 1), jumpIntensity * E.im));
  },
  momentStrip: () => ({ lower: -Infinity, upper: Infinity }),
  tail(parameters, p, T) {
    const variance = parameters.vol ** 2 * T;
    return sumOfTails(gaussianTail(variance * p, variance), jumpTail(parameters, p, T));
  },
  vega: { volatility: "vol" },
});

/** Kou's (2002) double-exponential jump diffusion. */
export const kou: ModelFactory<"kou", KouParameters> = /* @__PURE__ */ defineLevyModel({
  kind: "kou",
  parameters: {
    vol: { min: 0 },
    jumpIntensity: { min: 0, dormantAt: [0] },
    upProbability: { min: 0, max: 1, dormantAt: [0, 1] },
    upDecay: { above: 1 },
    downDecay: { above: 0 },
  },
  exponent({ vol, jumpIntensity, upProbability, upDecay, downDecay }, u) {
    // η/(η − iu) − 1 = iu/(η − iu), and the same with −u for jumps down.
    const side = (rate: number, eta: number, iu: Complex): Complex =>
      rate === 0 ? complex(0) : scale(div(iu, complex(eta - iu.re, -iu.im)), rate);
    const up = side(jumpIntensity * upProbability, upDecay, complex(-u.im, u.re));
    const down = side(jumpIntensity * (1 - upProbability), downDecay, complex(u.im, -u.re));
    return add(brownian(vol, u), add(up, down));
  },
  momentStrip: ({ jumpIntensity, upProbability, upDecay, downDecay }) => ({
    lower: jumpIntensity > 0 && upProbability < 1 ? -downDecay : -Infinity,
    upper: jumpIntensity > 0 && upProbability > 0 ? upDecay : Infinity,
  }),
  tail: ({ vol }, p, T) => gaussianTail(vol * vol * T * p, vol * vol * T),
  vega: { volatility: "vol" },
});

/** The variance gamma model of Madan, Carr and Chang (1998). It needs ν·(θ + vol²/2) < 1. */
export const varianceGamma: ModelFactory<"variance-gamma", VarianceGammaParameters> = /* @__PURE__ */ defineLevyModel({
  kind: "variance-gamma",
  parameters: { vol: { min: 0 }, nu: { above: 0 }, theta: {} },
  exponent({ vol, nu, theta }, u) {
    const perClockYear = add(brownian(vol, u), complex(-theta * u.im, theta * u.re));
    return scale(log1p(scale(perClockYear, -nu)), -1 / nu);
  },
  momentStrip({ vol, nu, theta }) {
    // The roots of 1 − νθp − ν·vol²p²/2, each in the form that does not cancel.
    const root = Math.sqrt(theta * theta + (2 * vol * vol) / nu);
    const end = (drift: number): number => (drift >= 0 ? 2 / (nu * (root + drift + 0)) : (root - drift) / (vol * vol));
    return { lower: -end(-theta), upper: end(theta) };
  },
  tail: () => wideTail(0, 0),
  vega: { volatility: "vol" },
  validate({ vol, nu, theta }) {
    const growth = nu * (theta + (vol * vol) / 2);
    if (growth < 1) return;
    throw new HestonError(
      "invalid-argument",
      `nu·(theta + vol²/2) is ${growth}, but must be below 1 for the price to have a mean.`,
    );
  },
});
