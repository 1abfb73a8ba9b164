import { HestonError, marketFromForwards, type Surface, type SurfaceQuote } from "@heston/core";
import type { Chain, ChainExpiry, DropCounts, ExerciseStyle } from "./chain";
import { type Findings, listOf, mergeFindings } from "./findings";
import { checkChain } from "./surface/check-chain";
import { flatMarket } from "./surface/early-exercise";
import { checkSurfaceSettings, cleanSmile, type SurfaceSettings, withinMaturities } from "./surface/filters";
import { type ExpiryMarket, type ForwardSource, findForwards } from "./surface/forwards";
import { volAt } from "./surface/smile";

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

function summarise(
  { maturity, date, root }: ChainExpiry,
  market: ExpiryMarket,
  spot: number,
  smile: SurfaceQuote[],
): SurfaceExpiry {
  const { forward, forwardSource, rate } = market;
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
    atmVol: volAt(smile, forward),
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
