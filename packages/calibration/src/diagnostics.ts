import type { SurfaceQuote } from "@heston/core";
import type { Smile } from "./objective";
import type { CalibrationResult, ExpiryFit, FittedQuote } from "./result";
import type { Slice } from "./surface/slices";

export type Diagnostics = Pick<CalibrationResult, "rmse" | "insideSpread" | "expiries" | "quotes" | "worstQuotes">;

const WORST_QUOTES = 10;

/** Sets the model's vols beside the market's, by quote, by expiry and in all. */
export function diagnose(surfaceQuotes: readonly SurfaceQuote[], slices: Slice[], smiles: Smile[]): Diagnostics {
  const placed = new Array<FittedQuote | undefined>(surfaceQuotes.length).fill(undefined);
  const expiries = slices.map(({ maturity, indices }, s): ExpiryFit => {
    const fitted = indices.map((index, i) => {
      placed[index] = fitQuote(surfaceQuotes[index], index, smiles[s].vols[i]);
      return placed[index];
    });
    return { maturity, ...summarise(fitted) };
  });
  const quotes = placed.filter((quote) => quote !== undefined);
  const { rmse, insideSpread } = summarise(quotes);
  return { rmse, ...(insideSpread !== undefined && { insideSpread }), expiries, quotes, worstQuotes: worstOf(quotes) };
}

/** Field by field: spreading the quote would take longer than a step of the fit. */
function fitQuote(quote: SurfaceQuote, index: number, modelVol: number): FittedQuote {
  const { maturity, strike, vol, bidVol, askVol, weight } = quote;
  const fitted: FittedQuote = { index, maturity, strike, vol, modelVol, error: modelVol - vol };
  if (bidVol !== undefined) fitted.bidVol = bidVol;
  if (askVol !== undefined) fitted.askVol = askVol;
  if (weight !== undefined) fitted.weight = weight;
  return fitted;
}

function summarise(quotes: FittedQuote[]): Omit<ExpiryFit, "maturity"> {
  let [total, squares, maxError, twoSided, inside] = [0, 0, 0, 0, 0];
  for (const { error, modelVol, bidVol, askVol } of quotes) {
    total += error;
    squares += error * error;
    maxError = Math.max(maxError, Math.abs(error));
    if (bidVol === undefined || askVol === undefined) continue;
    twoSided++;
    if (modelVol >= bidVol && modelVol <= askVol) inside++;
  }
  const count = quotes.length;
  const summary = { quotes: count, rmse: Math.sqrt(squares / count), meanError: total / count, maxError };
  return twoSided > 0 ? { ...summary, insideSpread: inside / twoSided } : summary;
}

function worstOf(quotes: FittedQuote[]): FittedQuote[] {
  const worst: FittedQuote[] = [];
  for (const quote of quotes) {
    const size = Math.abs(quote.error);
    let place = worst.length;
    while (place > 0 && size > Math.abs(worst[place - 1].error)) place--;
    if (place === WORST_QUOTES) continue;
    worst.splice(place, 0, quote);
    if (worst.length > WORST_QUOTES) worst.pop();
  }
  return worst;
}
