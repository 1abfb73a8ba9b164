import type { HestonModel, Model } from "@heston/charfn";
import type { Surface } from "@heston/core";
import { diagnose } from "./diagnostics";
import type { CalibrationResult } from "./result";
import { search } from "./search";
import { type CalibrationSettings, checkSettings } from "./settings";
import { checkSurface, selectQuotes } from "./surface/quotes";
import { sliceSurface } from "./surface/slices";
import { weigh } from "./surface/weights";
import { uncertainty } from "./uncertainty";
import { warningsFor } from "./warnings";

/**
 * Fits a model to a surface of Black vols (fractions, with maturities in years). With no settings it is the
 * least-squares fit of Heston to every vol. It needs no first guess, does bounded work, gives valid parameters, and
 * gives the same bits for the same input.
 */
export function calibrate(
  surface: Surface,
  settings?: CalibrationSettings & { model?: "heston"; previous?: HestonModel },
): CalibrationResult<HestonModel>;
/** Fits a model of the same kind as `settings.model`, starting from it. */
export function calibrate<Kind extends string, Parameters extends object>(
  surface: Surface,
  settings: CalibrationSettings & { model: Model<Kind, Parameters> },
): CalibrationResult<Model<Kind, Parameters>>;
/** Fits the model that `settings` names. */
export function calibrate(surface: Surface, settings?: CalibrationSettings): CalibrationResult;
export function calibrate(surface: Surface, settings: CalibrationSettings = {}): CalibrationResult {
  checkSurface(surface);
  checkSettings(settings);
  const slices = weigh(sliceSurface(surface, selectQuotes(surface, settings)), surface.quotes, settings);
  const solution = search(slices, settings);
  const fit = {
    model: solution.point.model,
    market: surface.market,
    converged: solution.converged,
    iterations: solution.iterations,
    ...uncertainty(solution, slices),
    ...diagnose(surface.quotes, slices, solution.point.smiles),
    settings: solution.settings,
  };
  return { ...fit, warnings: warningsFor(fit, solution, slices) };
}
