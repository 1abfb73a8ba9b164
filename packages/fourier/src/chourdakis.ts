// Chourdakis (2005), "Option pricing using the fractional FFT".
import type { Model } from "@heston/charfn";
import { checkNumber, type Market } from "@heston/core";
import { exponentialDamping } from "./carr-madan";
import { type FourierChain, type FourierResult, type Problem, priceByMethod, type Solution } from "./chain";
import { sumByFractionalFft } from "./fft";
import { MARGIN } from "./interpolation";
import { checkFftSettings, type FftSettings, type Summation, solveOnGrid } from "./on-grid";

/** Settings of `chourdakisFrft`. */
export interface FrftSettings extends FftSettings {
  /** λ, the distance between the grid's log-strikes. By default the grid just covers the strikes that matter. */
  spacing?: number;
}

/** Carr and Madan's integral by the fractional FFT, which frees the grid's spacing from the integral's step. */
export function chourdakisFrft(
  model: Model,
  market: Market,
  chain: FourierChain,
  settings: FrftSettings = {},
): FourierResult {
  checkFftSettings(settings, ["spacing"]);
  checkNumber("spacing", settings.spacing ?? 1, { above: 0 });
  const method = (problem: Problem): Solution => {
    const summation: Summation = {
      spacing: (size, _, span) =>
        settings.spacing ?? Math.max(span, problem.deviation / 1000) / (size - 2 * MARGIN - 3),
      sum: sumByFractionalFft,
    };
    return solveOnGrid(problem, exponentialDamping(problem, settings.damping), summation, settings);
  };
  return priceByMethod(method, model, market, chain, settings);
}
