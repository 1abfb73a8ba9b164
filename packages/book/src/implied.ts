import { impliedVols } from "@heston/black";
import { discountFactor, forwardPrice, type Market, type OptionChain, type OptionType } from "@heston/core";

/** A time value must be this many times its own error to give a vol, and this many times the price's rounding. */
const CLEAR_OF_ERROR = 10;
const CLEAR_OF_ROUNDING = 1e-11;

/** The Black vols of prices that are within `error` of the truth; NaN where a price is too near a bound to give one. */
export function determinedVols(
  prices: ArrayLike<number>,
  market: Market,
  chain: OptionChain & { type: OptionType },
  error: number = 0,
): Float64Array {
  const { type, strikes, maturity } = chain;
  if (maturity === 0 || market.dividends) return new Float64Array(prices.length).fill(Number.NaN);
  const [forward, discount] = [forwardPrice(market, maturity), discountFactor(market, maturity)];
  return impliedVols(prices, market, chain).map((vol, k) => {
    const timeValue = prices[k] - discount * Math.max(type === "call" ? forward - strikes[k] : strikes[k] - forward, 0);
    const clear = timeValue > Math.max(CLEAR_OF_ERROR * error, CLEAR_OF_ROUNDING * prices[k]);
    return clear && vol < Infinity ? vol : Number.NaN;
  });
}
