import type { CalibrationKind } from "@heston/calibration";
import type { HestonParameters } from "@heston/charfn";
import type { Market } from "@heston/core";
import { INITIAL_STATE, type ModelJSON } from "../state/state";

/** A Heston model with a lesson. */
export interface Preset {
  name: string;
  lesson: string;
  parameters: HestonParameters;
  market: Market;
  maturity: number;
}

/** Heston (1993), "A closed-form solution for options with stochastic volatility": the example behind its figures. */
const textbook = (sigma: number, rho: number): Omit<Preset, "name" | "lesson"> => ({
  parameters: { v0: 0.01, kappa: 2, theta: 0.01, sigma, rho },
  market: { spot: 100, rate: 0, dividendYield: 0 },
  maturity: 0.5,
});

/** The presets, in the order that they are offered. */
export const PRESETS: Preset[] = [
  {
    name: "Equity index",
    lesson:
      "Variance rises as the price falls, so low strikes carry the high vols. The skew fades with maturity as variance reverts.",
    parameters: INITIAL_STATE.model.parameters as HestonParameters,
    market: INITIAL_STATE.market,
    maturity: INITIAL_STATE.maturity,
  },
  {
    name: "Left skew, ρ = −0.5",
    lesson:
      "Negative correlation fattens the left tail. Calls at high strikes are cheaper than in Black–Scholes, and those at low strikes dearer.",
    ...textbook(0.1, -0.5),
  },
  {
    name: "Right skew, ρ = +0.5",
    lesson:
      "Positive correlation fattens the right tail. Calls at high strikes are dearer than in Black–Scholes, and those at low strikes cheaper.",
    ...textbook(0.1, 0.5),
  },
  {
    name: "Fat tails, σ = 0.2",
    lesson:
      "With no correlation, vol of variance adds kurtosis and almost no skew. Both wings are dearer than in Black–Scholes, and the middle cheaper.",
    ...textbook(0.2, 0),
  },
  {
    name: "Fatter tails, σ = 0.3",
    lesson:
      "Half as much vol of variance again more than doubles the excess kurtosis, and doubles the gap to Black–Scholes.",
    ...textbook(0.3, 0),
  },
  {
    name: "The little trap",
    lesson:
      "The example of Albrecher, Mayer, Schoutens and Tistaert (2007). Heston's original formula goes wrong on it beyond 1.75 years.",
    parameters: { v0: 0.0175, kappa: 1.5768, theta: 0.0398, sigma: 0.5751, rho: -0.5711 },
    market: { spot: 100, rate: 0.035, dividendYield: 0 },
    maturity: 5,
  },
];

/** A model of another kind that starts from as much of `model` as it can keep. */
export function convertModel({ parameters }: ModelJSON, kind: CalibrationKind): ModelJSON {
  const { factors, pieces } = parameters as { factors?: HestonParameters[]; pieces?: object[] };
  const total = (key: "v0" | "theta"): object =>
    factors ? { [key]: factors.reduce((sum, factor) => sum + factor[key], 0) } : {};
  const { v0, kappa, theta, sigma, rho } = {
    ...parameters,
    ...pieces?.[0],
    ...factors?.[0],
    ...total("v0"),
    ...total("theta"),
  } as HestonParameters;
  const dynamics = { kappa, theta, sigma, rho };
  const half = { v0: v0 / 2, ...dynamics, theta: theta / 2 };
  const byKind: Record<CalibrationKind, object> = {
    heston: { v0, ...dynamics },
    bates: { v0, ...dynamics, jumpIntensity: 0.3, jumpLogMean: -0.1, jumpLogStdDev: 0.15 },
    "double-heston": { factors: [half, { ...half, kappa: 8, sigma: 1.2 }] },
    "piecewise-heston": { v0, pieces: [0.25, 2].map((until) => ({ until, ...dynamics })) },
    "rough-heston": { v0, ...dynamics, hurst: 0.1 },
  };
  return { kind, parameters: byKind[kind] };
}
