import { impliedVols } from "@heston/black";
import { type OptionType, type Rate, zeroRate } from "@heston/core";
import { bisect } from "../bisect";
import { type Entry, volOf } from "../layouts/run";
import { coinForward, fitForward, nearestPairs, type Pair, pairsOf } from "../parity";
import { count, median, quantile } from "../statistics";

const TIMING_PAIRS = 6;
/** The quartiles of the maturities that single strikes imply may be this far apart, relative to their median. */
const MAX_SPREAD = 0.15;
const LONGEST_YEARS = 10;

/** The maturity behind an expiry's own vols: prices give σ²T and the vols give σ. NaN unless several strikes agree. */
export function impliedMaturity(entries: Entry[], inCoin: boolean, rate: Rate | undefined): number {
  const pairs = pairsOf(entries);
  const F = inCoin ? coinForward(pairs) : fitForward(pairs, 1);
  if (!(F > 0 && F < Infinity)) return NaN;

  const maturities = nearestPairs(pairs, F, TIMING_PAIRS).map((pair) => {
    const [call, put] = entries.filter(({ strike }) => strike === pair.strike).map(volOf);
    return call + put > 0 ? maturityOfPair(pair, { call, put }, F, inCoin ? F : 1) : NaN;
  });
  const T = median(maturities);
  const spread = quantile(maturities, 0.75) - quantile(maturities, 0.25);
  if (!(count(maturities, Number.isFinite) >= 3 && spread < MAX_SPREAD * T && T < LONGEST_YEARS)) return NaN;
  // Near the money a price grows as √T, so discounting hides twice its share of the time.
  return inCoin ? T : T * Math.exp(2 * zeroRate(rate, T) * T);
}

/** The vols' maker may have used any forward: the one sought is where the call and the put agree on the maturity. */
function maturityOfPair(pair: Pair, vols: Record<OptionType, number>, near: number, priceUnit: number): number {
  const rootTime = (type: OptionType, spot: number): number =>
    (impliedVols([pair[type] * priceUnit], { spot }, { type, strikes: [pair.strike], maturity: 1 })[0] || 0) /
    vols[type];
  const forward = bisect((F) => rootTime("put", F) - rootTime("call", F), 0.8 * near, 1.25 * near);
  return rootTime("call", forward) * rootTime("put", forward) || NaN;
}
