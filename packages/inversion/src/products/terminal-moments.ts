import type { Model } from "@heston/charfn";
import { checkKeys, type Market } from "@heston/core";
import { type MeasureSettings, terminalLaw } from "./distribution";

/** Moments of the price at maturity. One that does not exist is infinite, as are those after it. */
export interface TerminalMoments {
  mean: number;
  variance: number;
  skewness: number;
  /** The fourth standardised moment, which is 3 for a normal law. */
  kurtosis: number;
}

/** The mean, variance, skewness and kurtosis of the price at `maturity` years. For those of ln S, see `cumulants`. */
export function terminalMoments(
  model: Model,
  market: Market,
  horizon: { maturity: number },
  settings: MeasureSettings = {},
): TerminalMoments {
  checkKeys("settings", settings, ["measure"]);
  const { law, underlying } = terminalLaw(model, market, horizon?.maturity, settings);
  const { forward, size } = underlying;
  const drift = law.logMoment(1);
  // E[Rⁿ] − 1 for R = eˣ/E[eˣ]. Leaving out the 1 keeps the digits of the central moments at short maturities.
  const [m2, m3, m4] = [2, 3, 4].map((n) => (drift < Infinity ? Math.expm1(law.logMoment(n) - n * drift) : Infinity));
  const mean = forward + size * Math.expm1(drift);
  if (m2 === 0) return { mean, variance: 0, skewness: 0, kurtosis: 3 };
  return {
    mean,
    variance: (size * Math.exp(drift)) ** 2 * m2,
    skewness: Math.sign(size) * (m3 < Infinity ? (m3 - 3 * m2) / m2 ** 1.5 : Infinity),
    kurtosis: m4 < Infinity ? (m4 - 4 * m3 + 6 * m2) / m2 ** 2 : Infinity,
  };
}
