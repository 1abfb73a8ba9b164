// Settings that the search chooses for itself, from the quotes and from the errors so far.
import type { Model } from "@heston/charfn";
import { type BoundedParameter, shortName } from "./bounds";
import { lossScaleFor } from "./loss";
import type { FitPoint } from "./objective";
import type { CalibrationSettings } from "./settings";
import { errorMeasure } from "./surface/errors";
import { countQuotes, type Slice } from "./surface/slices";

/**
 * Where the quotes leave parameters open, a move by a factor of e must pay for itself with this `share` of the error.
 * Exact quotes at two expiries do determine them, barely; at one they leave a valley that would take long to crawl.
 */
const FAINT_PULL = { oneExpiry: { share: 0.15, least: 3e-6 }, several: { share: 0.05, least: 1e-8 } };

/**
 * Whether the quotes are too few for the parameters that are not fixed. One smile has a level, a slope and a
 * curvature; v0, κ and θ are told apart only by how those change with maturity, which takes three expiries.
 */
export function isUnderdetermined(parameters: BoundedParameter[], slices: Slice[]): boolean {
  const unknowns = parameters.filter(({ fixed }) => !fixed).map(({ name }) => shortName(name));
  const ofTermStructure = unknowns.filter((name) => ["v0", "kappa", "theta"].includes(name));
  return countQuotes(slices) < unknowns.length || slices.length < Math.min(3, ofTermStructure.length);
}

function hasSettled(value: number, last: number | undefined): boolean {
  return last !== undefined && value >= 0.8 * last && last >= 0.8 * value;
}

/** Sets a robust loss's scale from the errors at `point`, and says whether it changed. */
export function rescaleLoss(settings: CalibrationSettings, { smiles }: FitPoint, slices: Slice[]): boolean {
  const { loss = "squared", errors = "vol" } = settings;
  if (loss === "squared") return false;
  const counted = slices.flatMap((slice, s) =>
    errorMeasure(slice, errors)(smiles[s].vols).values.filter((_, i) => slice.weights[i] > 0),
  );
  const scale = lossScaleFor(loss, counted);
  if (hasSettled(scale, settings.lossScale)) return false;
  settings.lossScale = scale;
  return true;
}

/** Sets a pull that only chooses among the models which fit about equally well, and says whether it changed. */
export function pullFaintly(settings: CalibrationSettings, anchor: Model, { meanSquare, smiles }: FitPoint): boolean {
  const { share, least } = smiles.length > 1 ? FAINT_PULL.several : FAINT_PULL.oneExpiry;
  const pull = Math.max(least, share * Math.sqrt(meanSquare));
  if (hasSettled(pull, settings.pull)) return false;
  Object.assign(settings, { previous: anchor, pull, pieces: undefined });
  return true;
}
