import { impliedTotalVols, normalCdf } from "@heston/black";
import type { SurfaceQuote } from "@heston/core";
import {
  type Chain,
  type ChainExpiry,
  type ChainQuote,
  countDropped,
  type DropCounts,
  type DropReason,
} from "../chain";
import { midOf } from "../parity";
import { americanVol, flatMarket } from "./early-exercise";
import type { ExpiryMarket } from "./forwards";

/** A quote with its vols, and its bid and ask as those of an undiscounted European call. */
export interface SmilePoint {
  quote: SurfaceQuote;
  callBid: number;
  callAsk: number;
}

/** Vendors write such vols where they have none. */
const [LEAST_VOL, GREATEST_VOL] = [0.002, 10];

/** The Black delta of the option out of the money, without discounting or sign. */
export function outOfMoneyDelta({ strike, maturity, vol }: SurfaceQuote, forward: number): number {
  const s = vol * Math.sqrt(maturity);
  const d1 = Math.log(forward / strike) / s + s / 2;
  return normalCdf(strike < forward ? -d1 : d1);
}

/** The vol at a strike, linear between a smile's quotes and flat beyond them. */
export function volAt(smile: SurfaceQuote[], level: number): number {
  const above = smile.find(({ strike }) => strike >= level) ?? smile[smile.length - 1];
  const below = smile.findLast(({ strike }) => strike < level) ?? above;
  const share = above === below ? 0 : (level - below.strike) / (above.strike - below.strike);
  return below.vol + share * (above.vol - below.vol);
}

/** Whether an expiry has only calls, or only puts. */
export function isOneSided({ quotes }: Pick<ChainExpiry, "quotes">): boolean {
  return quotes.every(({ type }) => type === quotes[0].type);
}

/** One vol for each strike of a table of vols. Of a call's and a put's, the one out of the money is kept. */
export function smileOfVols({ quotes, maturity }: ChainExpiry, forward: number, dropped: DropCounts): SurfaceQuote[] {
  const isVol = (vol: number | undefined): vol is number =>
    vol !== undefined && vol >= LEAST_VOL && vol <= GREATEST_VOL;
  const volOf = ({ vol, bidVol, askVol }: ChainQuote): number =>
    isVol(vol) ? vol : isVol(bidVol) && isVol(askVol) ? (bidVol + askVol) / 2 : NaN;
  const sound = keep(quotes, dropped, (quote) => {
    if (isVol(quote.bidVol) && isVol(quote.askVol) && quote.bidVol > quote.askVol) return "crossed";
    return Number.isNaN(volOf(quote)) ? "no-vol" : undefined;
  });
  const single = keep(sound, dropped, (quote, i) => {
    const twinned = sound[i - 1]?.strike === quote.strike || sound[i + 1]?.strike === quote.strike;
    return twinned && quote.type !== (quote.strike < forward ? "put" : "call") ? "in-the-money" : undefined;
  });
  return single.map((quote) => {
    const { strike, bidVol, askVol } = quote;
    return { maturity, strike, vol: volOf(quote), ...(isVol(bidVol) && { bidVol }), ...(isVol(askVol) && { askVol }) };
  });
}

/** The vols of an expiry's options out of the money, or of all its options if it has only calls or only puts. */
export function smileOfPrices(
  chain: Chain,
  { quotes, maturity }: ChainExpiry,
  { forward, rate }: ExpiryMarket,
  spot: number,
  dropped: DropCounts,
): SmilePoint[] {
  const priced = keep(quotes, dropped, (quote) => {
    if (midOf(quote) > 0 && quote.type) return undefined;
    return (quote.bid ?? 0) > (quote.ask ?? Infinity) && (quote.ask !== 0 || chain.quotedIn === "currency")
      ? "crossed"
      : "no-bid";
  });
  const oneSided = isOneSided({ quotes });
  const chosen = keep(priced, dropped, ({ type, strike }) =>
    oneSided || (type === "put") === strike < forward ? undefined : "in-the-money",
  );

  // Each price becomes that of the undiscounted European option out of the money at its strike.
  const growth = chain.quotedIn === "underlying" ? forward : Math.exp(rate * maturity);
  const american =
    chain.exercise === "american" && chain.quotedIn === "currency" && flatMarket(spot, rate, forward, maturity);
  // All the mids, then all the bids, then all the asks.
  const n = chosen.length;
  const [prices, logPrices, logStrikes] = [0, 1, 2].map(() => new Float64Array(3 * n));
  chosen.forEach((quote, i) => {
    const { type = "call", strike } = quote;
    const mid = midOf(quote);
    const premium = american ? americanVol(mid, american, { type, strike, maturity }).premium : 0;
    const excess = premium * growth + Math.max(type === "call" ? forward - strike : strike - forward, 0);
    prices[i] = mid * growth - excess;
    prices[n + i] = (quote.ask ? (quote.bid ?? NaN) : mid) * growth - excess;
    prices[2 * n + i] = (quote.ask || mid) * growth - excess;
    logStrikes[i] = logStrikes[n + i] = logStrikes[2 * n + i] = Math.log(strike / forward);
  });
  for (let i = 0; i < 3 * n; i++) logPrices[i] = Math.log(prices[i] / forward);
  const totalVols = impliedTotalVols(logPrices, logStrikes);

  const rootT = Math.sqrt(maturity);
  const points = chosen.map(({ strike, ask }, i): SmilePoint => {
    const vol = totalVols[i] / rootT;
    const quote: SurfaceQuote =
      ask === undefined
        ? { maturity, strike, vol }
        : { maturity, strike, vol, bidVol: totalVols[n + i] / rootT || 0, askVol: totalVols[2 * n + i] / rootT };
    const intrinsic = Math.max(forward - strike, 0);
    return { quote, callBid: prices[n + i] + intrinsic, callAsk: prices[2 * n + i] + intrinsic };
  });
  return keep(points, dropped, ({ quote: { vol, askVol = vol } }) =>
    vol > 0 && askVol < Infinity ? undefined : "arbitrage",
  );
}

/** The items that `fault` finds nothing against. The rest are counted by their reason. */
export function keep<Item>(
  items: Item[],
  dropped: DropCounts,
  fault: (item: Item, index: number) => DropReason | undefined,
): Item[] {
  return items.filter((item, i) => {
    const reason = fault(item, i);
    if (reason) countDropped(dropped, reason);
    return !reason;
  });
}
