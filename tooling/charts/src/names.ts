// What models and their parameters are called on a page.
import type { Model } from "@heston/charfn";
import { formatTenor } from "./format";

const MODELS: Record<string, string> = {
  heston: "Heston",
  bates: "Bates",
  "double-heston": "Double Heston",
  "piecewise-heston": "Piecewise Heston",
  "rough-heston": "Rough Heston",
  "black-scholes": "Black–Scholes",
};

const PARAMETERS: Record<string, [symbol: string, meaning: string]> = {
  v0: ["v₀", "Initial variance"],
  kappa: ["κ", "Mean reversion"],
  theta: ["θ", "Long-run variance"],
  sigma: ["σ", "Vol of variance"],
  rho: ["ρ", "Correlation"],
  jumpIntensity: ["λ", "Jumps a year"],
  jumpLogMean: ["μ", "Mean log jump"],
  jumpLogStdDev: ["δ", "Spread of log jump"],
  hurst: ["H", "Hurst exponent"],
};

/** How a free parameter is shown. */
export interface ParameterName {
  /** Its last name: `kappa` for `factors.1.kappa`. */
  key: string;
  symbol: string;
  meaning: string;
  /** `Factor 2` or `Piece 3, to 1y`, if the model has several. */
  group?: string;
}

/** The name of a kind of model. */
export function modelName(kind: string): string {
  return Object.hasOwn(MODELS, kind) ? MODELS[kind] : kind;
}

/** The symbol and meaning of the free parameter at `path`, such as `rho` or `factors.1.kappa`. */
export function parameterName(path: string, model: Model): ParameterName {
  const [, list, index, key = path] = /^(factors|pieces)\.(\d+)\.(.+)$/.exec(path) ?? [];
  const [symbol, meaning] = Object.hasOwn(PARAMETERS, key) ? PARAMETERS[key] : [key, ""];
  if (!list) return { key, symbol, meaning };
  const number = Number(index) + 1;
  const subscript = String(number).replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)]);
  const { pieces } = model.parameters as { pieces?: { until: number }[] };
  const group = pieces ? `Piece ${number}, to ${formatTenor(pieces[number - 1].until)}` : `Factor ${number}`;
  return { key, symbol: symbol + subscript, meaning, group };
}
