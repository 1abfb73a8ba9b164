import { normalCdf } from "@heston/black";
import {
  checkMarket,
  checkNumber,
  forwardPrice,
  HestonError,
  type Market,
  type Surface,
  type SurfaceQuote,
} from "@heston/core";
import { type CalibrationSettings, demand } from "../settings";

const MAX_QUOTES = 1_000_000;
/** No market trades above 1,000%, so a surface that lies mostly there is in percent. */
const PERCENT_LEVEL = 10;

const RANGES = {
  maturity: { above: 0, max: 100 },
  strike: { above: 0 },
  vol: { above: 0, max: 1000 },
  bidVol: { min: 0 },
  askVol: { min: 0 },
  weight: { min: 0, max: 1e100 },
};

/** Throws unless `surface` has a valid market and valid quotes. */
export function checkSurface(surface: Surface): void {
  demand(Array.isArray(surface?.quotes), "surface must be { market, quotes }, with an array of quotes.");
  checkMarket(surface.market);
  const { quotes } = surface;
  demand(quotes.length > 0, "surface.quotes is empty, but a fit needs at least one quote.");
  if (quotes.length > MAX_QUOTES) {
    throw new HestonError("limit-exceeded", `The surface has ${quotes.length} quotes; the limit is ${MAX_QUOTES}.`);
  }
  let high = 0;
  for (let i = 0; i < quotes.length; i++) {
    const quote = quotes[i];
    if (!isPlainlyValid(quote)) checkQuote(quote, `surface.quotes[${i}]`);
    if (quote.vol > PERCENT_LEVEL) high++;
  }
  demand(2 * high <= quotes.length, "Most vols are above 10, which is 1,000%; give them as fractions: 0.2 for 20%.");
}

/** Spares valid quotes the cost of naming each of their fields. */
function isPlainlyValid(quote: SurfaceQuote): boolean {
  if (!quote) return false;
  const { maturity, strike, vol, bidVol = 0, askVol = 0, weight = 0 } = quote;
  return (
    isWithin(maturity, Number.MIN_VALUE, RANGES.maturity.max) &&
    isWithin(strike, Number.MIN_VALUE, Number.MAX_VALUE) &&
    isWithin(vol, Number.MIN_VALUE, RANGES.vol.max) &&
    isWithin(bidVol, 0, Number.MAX_VALUE) &&
    isWithin(askVol, 0, Number.MAX_VALUE) &&
    isWithin(weight, 0, RANGES.weight.max)
  );
}

function isWithin(value: number, min: number, max: number): boolean {
  return typeof value === "number" && value >= min && value <= max;
}

function checkQuote(quote: SurfaceQuote, name: string): void {
  for (const field of ["maturity", "strike", "vol"] as const) {
    checkNumber(`${name}.${field}`, quote?.[field], RANGES[field]);
  }
  for (const field of ["bidVol", "askVol", "weight"] as const) {
    if (quote[field] !== undefined) checkNumber(`${name}.${field}`, quote[field], RANGES[field]);
  }
}

/** The places in `surface.quotes` of the quotes that pass the filters. */
export function selectQuotes({ market, quotes }: Surface, settings: CalibrationSettings): number[] {
  const { minMaturity = 0, maxMaturity = Infinity, minDelta = 0 } = settings;
  const selected: number[] = [];
  for (let i = 0; i < quotes.length; i++) {
    const { maturity } = quotes[i];
    if (maturity < minMaturity || maturity > maxMaturity) continue;
    if (minDelta === 0 || smallerDelta(market, quotes[i]) >= minDelta) selected.push(i);
  }
  if (selected.length === 0) {
    const filters = `minMaturity ${minMaturity}, maxMaturity ${maxMaturity} (both in years) and minDelta ${minDelta}`;
    throw new HestonError("invalid-argument", `No quote passes ${filters}; widen them.`);
  }
  return selected;
}

function smallerDelta(market: Market, { maturity, strike, vol }: SurfaceQuote): number {
  const s = vol * Math.sqrt(maturity);
  return normalCdf(-Math.abs(Math.log(forwardPrice(market, maturity) / strike) / s + s / 2));
}
