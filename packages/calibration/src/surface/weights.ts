import { HestonError, type SurfaceQuote } from "@heston/core";
import { type CalibrationSettings, demand } from "../settings";
import { median, sum } from "../statistics";
import { type ErrorKind, errorMeasure } from "./errors";
import type { Slice } from "./slices";

/** A locked or stale quote counts as this share of the median spread, so that it cannot take over the fit. */
const NARROWEST_SPREAD = 0.25;
/** Likewise for a price error's slope in the vol, which vanishes in the wings, as a share of the expiry's largest. */
const SMALLEST_SLOPE = 1e-3;

/** The slices, with each quote's own weight multiplied by that of the scheme in `settings`. */
export function weigh(slices: Slice[], quotes: readonly SurfaceQuote[], settings: CalibrationSettings): Slice[] {
  const { weights: scheme = "equal", errors = "vol" } = settings;
  const factors = scheme === "equal" ? undefined : schemeFactors(scheme, slices, quotes, errors);
  const weighed = slices.map((slice) => {
    const factor = factors?.(slice);
    return factor ? { ...slice, weights: slice.weights.map((weight, i) => weight * factor[i]) } : slice;
  });
  demand(totalWeight(weighed) > 0, "Every quote has a weight of 0, but a fit needs at least one above it.");
  return weighed;
}

export function totalWeight(slices: readonly Slice[]): number {
  return sum(slices.map((slice) => sum(slice.weights)));
}

function schemeFactors(
  scheme: "spread" | "vega" | "expiry",
  slices: Slice[],
  quotes: readonly SurfaceQuote[],
  errors: ErrorKind,
): (slice: Slice) => number[] {
  if (scheme === "expiry") return ({ vols }) => vols.map(() => 1 / vols.length);
  if (scheme === "vega") {
    return (slice) => (errors === "vol" ? slopes(slice, "price") : slopes(slice, errors).map((slope) => slope ** -2));
  }
  const typical = medianSpread(slices.flatMap((slice) => slice.indices.map((i) => quotes[i])));
  const width = (i: number): number => Math.max(spreadOf(quotes[i]) ?? typical, NARROWEST_SPREAD * typical);
  return (slice) => slopes(slice, errors).map((slope, i) => (slope * width(slice.indices[i])) ** -2);
}

/** ∂error/∂vol at the market's vols. */
function slopes(slice: Slice, kind: ErrorKind): number[] {
  const values = errorMeasure(slice, kind)(slice.vols).slopes;
  const floor = SMALLEST_SLOPE * values.reduce((a, b) => Math.max(a, b), 1e-9);
  return values.map((slope) => Math.max(slope, floor));
}

function spreadOf({ vol, bidVol, askVol }: SurfaceQuote): number | undefined {
  if (bidVol !== undefined && askVol !== undefined) return askVol - bidVol;
  const side = bidVol ?? askVol;
  return side === undefined ? undefined : 2 * Math.abs(side - vol);
}

function medianSpread(quotes: SurfaceQuote[]): number {
  const spreads = quotes.map((quote) => spreadOf(quote) ?? 0).filter((spread) => spread > 0);
  if (spreads.length > 0) return median(spreads);
  throw new HestonError(
    "missing-input",
    'Weights by "spread" need bid and ask vols, and no quote has them; try "vega".',
  );
}
