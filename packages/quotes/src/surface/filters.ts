import { checkKeys, checkNumber, HestonError, type SurfaceQuote } from "@heston/core";
import { statedRate } from "../carry";
import { DAYS_PER_YEAR } from "../cells/calendar";
import { type Chain, type ChainExpiry, countDropped, type DropCounts } from "../chain";
import type { Findings } from "../findings";
import { withoutArbitrage } from "./arbitrage";
import type { ExpiryMarket } from "./forwards";
import { isOneSided, keep, outOfMoneyDelta, smileOfPrices, smileOfVols, volAt } from "./smile";

/** Which quotes to keep. The defaults are for chains of prices; a table of vols is not filtered by default. */
export interface SurfaceSettings {
  /** In years. By default a week, or 0 if every expiry is shorter. */
  minMaturity?: number;
  /** In years; no limit by default. */
  maxMaturity?: number;
  /** The least Black delta, without sign, of the option out of the money at a strike; 0.02 by default. */
  minDelta?: number;
  /** The greatest ask vol less bid vol, as a share of the vol; 0.5 by default. `Infinity` keeps all. */
  maxSpread?: number;
  /** Whether to drop prices that make a call spread or a butterfly with a sure profit, and outliers; true by default. */
  dropArbitrage?: boolean;
}

/** Half a day short of a week, so that options which settle on the seventh morning are kept. */
const DEFAULT_MIN_MATURITY = 6.5 / DAYS_PER_YEAR;
const DEFAULT_MIN_DELTA = 0.02;
const DEFAULT_MAX_SPREAD = 0.5;
/** Far in the money a vol is mostly its forward's error. The least delta there, with the rate stated and without. */
const [CARRIED_FORWARD_DELTA, ASSUMED_FORWARD_DELTA] = [0.1, 0.25];

/** Throws unless the settings are valid. */
export function checkSurfaceSettings(settings: SurfaceSettings): void {
  checkKeys("settings", settings, ["minMaturity", "maxMaturity", "minDelta", "maxSpread", "dropArbitrage"]);
  const {
    minMaturity = 0,
    maxMaturity = Infinity,
    minDelta = 0,
    maxSpread = Infinity,
    dropArbitrage = true,
  } = settings;
  checkNumber("minMaturity", minMaturity, { min: 0 });
  checkNumber("minDelta", minDelta, { min: 0, below: 0.5 });
  if (maxMaturity !== Infinity) checkNumber("maxMaturity", maxMaturity, { min: minMaturity });
  if (maxSpread !== Infinity) checkNumber("maxSpread", maxSpread, { min: 0 });
  if (typeof dropArbitrage !== "boolean")
    throw new HestonError("invalid-argument", "dropArbitrage must be true or false.");
}

/** The expiries that are still to come and inside the maturity filter. */
export function withinMaturities(
  chain: Chain,
  settings: SurfaceSettings,
  dropped: DropCounts,
  findings: Findings,
): ChainExpiry[] {
  const { maxMaturity = Infinity } = settings;
  const anyLonger = chain.expiries.some(({ maturity }) => maturity >= DEFAULT_MIN_MATURITY && maturity <= maxMaturity);
  const { minMaturity = chain.quotedIn !== "vol" && anyLonger ? DEFAULT_MIN_MATURITY : 0 } = settings;
  if (chain.quotedIn !== "vol" && !anyLonger && settings.minMaturity === undefined) {
    findings.notes.push("Every expiry is under a week, so none is dropped for being short.");
  }
  return chain.expiries.filter(({ maturity, quotes }) => {
    const kept = maturity > 0 && maturity >= minMaturity && maturity <= maxMaturity;
    if (!kept) countDropped(dropped, maturity > 0 ? "maturity" : "expired", quotes.length);
    return kept;
  });
}

/** One expiry's vols, after every filter. */
export function cleanSmile(
  chain: Chain,
  expiry: ChainExpiry,
  market: ExpiryMarket,
  spot: number,
  settings: SurfaceSettings,
  dropped: DropCounts,
): SurfaceQuote[] {
  const byVols = chain.quotedIn === "vol";
  const { minDelta = byVols ? 0 : DEFAULT_MIN_DELTA, maxSpread = byVols ? Infinity : DEFAULT_MAX_SPREAD } = settings;
  const { forward, forwardSource } = market;
  const fault = (quote: SurfaceQuote): "delta" | "wide" | undefined => {
    if (outOfMoneyDelta(quote, forward) < minDelta) return "delta";
    return (quote.askVol ?? NaN) - (quote.bidVol ?? NaN) > maxSpread * quote.vol ? "wide" : undefined;
  };
  if (byVols) return keep(smileOfVols(expiry, forward, dropped), dropped, fault);
  let points = smileOfPrices(chain, expiry, market, spot, dropped);
  if (isOneSided(expiry) && points.length > 0) {
    // Such a vol would flatter its own delta, so the vol at the money stands in for it.
    const vol = volAt(
      points.map(({ quote }) => quote),
      forward,
    );
    const assumed = forwardSource === "carry" && statedRate(chain, expiry) === undefined;
    const least = settings.minDelta ?? (assumed ? ASSUMED_FORWARD_DELTA : CARRIED_FORWARD_DELTA);
    points = keep(points, dropped, ({ quote }) => {
      const inTheMoney = (expiry.quotes[0].type === "call") === quote.strike < forward;
      return inTheMoney && outOfMoneyDelta({ ...quote, vol }, forward) < least ? "delta" : undefined;
    });
  }
  points = keep(points, dropped, ({ quote }) => fault(quote));
  return (settings.dropArbitrage === false ? points : withoutArbitrage(points, forward, dropped)).map(
    ({ quote }) => quote,
  );
}
