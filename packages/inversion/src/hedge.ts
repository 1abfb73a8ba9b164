// The riskless portfolio from which Heston (1993) derives his equation: stock removes the risk in S, and a second
// option removes the risk in v.
import type { Model } from "@heston/charfn";
import { type EuropeanOption, HestonError, type Market } from "@heston/core";
import { greeks } from "./greeks";

/** What to hold against one long option. A negative amount is a short position. */
export interface Hedge {
  shares: number;
  /** Units of the second option. */
  options: number;
  /** The cash that makes the whole position, the hedged option included, worth nothing today. */
  cash: number;
}

/** The position in the stock and a `second` option that cancels the delta and the vega of one long `option`. */
export function deltaVegaHedge(model: Model, market: Market, option: EuropeanOption, second: EuropeanOption): Hedge {
  const V = greeks(model, market, option);
  const U = greeks(model, market, second);
  // At v0 = 0 every vega in √v0 is 0, but the risk in v0 itself is not: it is half the volga.
  const risk = V.vega === 0 && U.vega === 0 ? "volga" : "vega";
  const options = V[risk] === 0 ? 0 : -V[risk] / U[risk];
  const shares = -V.delta - options * U.delta;
  const cash = -V.price - options * U.price - shares * market.spot;
  if (Number.isFinite(cash)) return { shares, options, cash };
  throw new HestonError(
    "invalid-argument",
    "The second option has no vega to hedge with; choose one nearer the money.",
  );
}
