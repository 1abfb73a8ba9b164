import { checkKeys, checkNumber, HestonError, marketFromForwards, type Surface, type SurfaceQuote } from "@heston/core";
import { DAYS_PER_YEAR } from "./cells/calendar";
import { type Chain, type ChainExpiry, countDropped, type DropCounts, type ExerciseStyle } from "./chain";
import { type Findings, listOf, mergeFindings } from "./findings";
import { withoutArbitrage } from "./surface/arbitrage";
import { checkChain } from "./surface/check-chain";
import { flatMarket } from "./surface/early-exercise";
import { type ExpiryMarket, type ForwardSource, findForwards } from "./surface/forwards";
import { keep, outOfMoneyDelta, smileOfPrices, smileOfVols } from "./surface/smile";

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

/** What a surface holds for one expiry. Rates are continuously compounded, and all are fractions. */
export interface SurfaceExpiry {
  /** In years. */
  maturity: number;
  /** `YYYY-MM-DD`, where known. */
  date?: string;
  root?: string;
  forward: number;
  forwardSource: ForwardSource;
  discount: number;
  rate: number;
  /** The yield that carries the spot to the forward. It takes up any lag in the spot, so short ones can be large. */
  dividendYield: number;
  /** How many quotes were kept. */
  quotes: number;
  /** The vol at the forward, interpolated; the nearest one if the forward lies beyond the strikes. */
  atmVol: number;
}

/** A clean surface, by maturity and then strike, and how it came about. Plain data, safe to store as JSON. */
export interface SurfaceResult extends Surface {
  underlying?: string;
  /** `YYYY-MM-DD`, where known. */
  quoteDate?: string;
  /** The style of the options quoted. The vols are always those of European options. */
  exercise: ExerciseStyle;
  expiries: SurfaceExpiry[];
  /** The quotes kept and the quotes dropped, together. */
  quotesRead: number;
  dropped: DropCounts;
  /** What was inferred or assumed, in reading too, a sentence each. */
  notes: string[];
  /** What may make the surface wrong, with the cure. */
  warnings: string[];
}

/** Half a day short of a week, so that options which settle on the seventh morning are kept. */
const DEFAULT_MIN_MATURITY = 6.5 / DAYS_PER_YEAR;
const DEFAULT_MIN_DELTA = 0.02;
const DEFAULT_MAX_SPREAD = 0.5;
/** With a forward that is only assumed, options deeper in the money than this delta have vols that are mostly its error. */
const ASSUMED_FORWARD_DELTA = 0.25;

/**
 * Turns a chain into Black vols: finds each expiry's forward and discount factor, takes any early-exercise premium
 * out, keeps the options out of the money, and drops bad quotes, counting them by reason.
 */
export function buildSurface(chain: Chain, settings: SurfaceSettings = {}): SurfaceResult {
  checkChain(chain);
  checkSurfaceSettings(settings);
  const findings = mergeFindings({ ...chain, missing: [] });
  const dropped = { ...chain.dropped };
  const live = withinMaturities(chain, settings, dropped, findings);
  if (live.length === 0) throw nothingLeft(dropped);
  const { spot, markets } = findForwards(chain, live, findings);
  const smiles = live.map((expiry, i) => cleanSmile(chain, expiry, markets[i], spot, settings, dropped));
  const expiries = live.flatMap((expiry, i) =>
    smiles[i].length > 0 ? [summarise(expiry, markets[i], spot, smiles[i])] : [],
  );
  if (expiries.length === 0) throw nothingLeft(dropped);
  warnOfCalendarArbitrage(expiries, findings);
  const quotes = smiles.flat();
  return {
    ...(chain.underlying !== undefined && { underlying: chain.underlying }),
    ...(chain.quoteDate !== undefined && { quoteDate: chain.quoteDate }),
    exercise: chain.exercise,
    market: marketFromForwards({
      spot,
      maturities: expiries.map(({ maturity }) => maturity),
      forwards: expiries.map(({ forward }) => forward),
      discounts: expiries.map(({ discount }) => discount),
    }),
    quotes,
    expiries,
    quotesRead: Object.values(dropped).reduce((sum, count) => sum + count, quotes.length),
    dropped,
    notes: findings.notes,
    warnings: findings.warnings,
  };
}

function checkSurfaceSettings(settings: SurfaceSettings): void {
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

function withinMaturities(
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

function cleanSmile(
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
  const assumed = !byVols && forwardSource === "carry" && chain.rate === undefined && expiry.rate === undefined;
  const fault = (quote: SurfaceQuote): "delta" | "wide" | undefined => {
    const inTheMoney =
      assumed && settings.minDelta === undefined && (expiry.quotes[0].type === "call") === quote.strike < forward;
    if (outOfMoneyDelta(quote, forward) < (inTheMoney ? ASSUMED_FORWARD_DELTA : minDelta)) return "delta";
    return (quote.askVol ?? NaN) - (quote.bidVol ?? NaN) > maxSpread * quote.vol ? "wide" : undefined;
  };
  if (byVols) return keep(smileOfVols(expiry, forward, dropped), dropped, fault);
  const points = keep(smileOfPrices(chain, expiry, market, spot, dropped), dropped, ({ quote }) => fault(quote));
  return (settings.dropArbitrage === false ? points : withoutArbitrage(points, forward, dropped)).map(
    ({ quote }) => quote,
  );
}

function summarise(
  { maturity, date, root }: ChainExpiry,
  market: ExpiryMarket,
  spot: number,
  smile: SurfaceQuote[],
): SurfaceExpiry {
  const { forward, forwardSource, rate } = market;
  const above = smile.find(({ strike }) => strike >= forward) ?? smile[smile.length - 1];
  const below = smile.findLast(({ strike }) => strike < forward) ?? above;
  const share = above === below ? 0 : (forward - below.strike) / (above.strike - below.strike);
  return {
    maturity,
    ...(date !== undefined && { date }),
    ...(root !== undefined && { root }),
    forward,
    forwardSource,
    discount: Math.exp(-rate * maturity),
    rate,
    dividendYield: flatMarket(spot, rate, forward, maturity).dividendYield,
    quotes: smile.length,
    atmVol: below.vol + share * (above.vol - below.vol),
  };
}

/** Either of two expiries may be at fault, so neither is dropped. */
function warnOfCalendarArbitrage(expiries: SurfaceExpiry[], { warnings }: Findings): void {
  const variance = ({ atmVol, maturity }: SurfaceExpiry): number => atmVol ** 2 * maturity;
  const falling = expiries.filter((expiry, i) => i > 0 && variance(expiry) < 0.9 * variance(expiries[i - 1]));
  if (falling.length === 0) return;
  const names = listOf(
    falling.map(({ date, maturity }) => date ?? `${maturity.toFixed(3)} years`),
    4,
  );
  warnings.push(
    `The total variance at the money falls on the way to ${names}, which no model can fit; check those expiries.`,
  );
}

function nothingLeft(dropped: DropCounts): HestonError {
  const counts = Object.entries(dropped).map(([reason, count]) => `${count} ${reason}`);
  const cure = dropped.expired
    ? "check the quote date (--date)"
    : "check the spot and the units, or loosen the filters";
  return new HestonError(
    "invalid-argument",
    `No quote is left after cleaning (${counts.join(", ") || "there were none"}); ${cure}.`,
  );
}
