import {
  checkChoice,
  checkMarket,
  checkNumber,
  discountFactor,
  type EuropeanOption,
  forwardPrice,
  HestonError,
  logMoneyness,
  type Market,
  type OptionChain,
} from "@heston/core";
import { normalisedVol } from "./normalised";
import { checkEuropean } from "./price";
import { checkLists } from "./total-vols";

/** The rounding of a discounted intrinsic value, relative to the larger of the forward and the strike. */
const ROUNDING = 4 * Number.EPSILON;

/**
 * The Black–Scholes vol (a fraction) at which the option is worth `price`, to machine precision wherever the price
 * determines it. A price at its lower bound gives 0. One outside its no-arbitrage bounds throws an `arbitrage` error.
 */
export function impliedVol(price: number, market: Market, option: EuropeanOption): number {
  if (!Number.isFinite(price)) checkNumber("price", price);
  checkEuropean(market, option);
  const { type, strike, maturity } = option;
  if (maturity === 0) checkNumber("maturity", maturity, { above: 0 });
  const forward = forwardPrice(market, maturity);
  const discount = discountFactor(market, maturity);
  const omega = type === "call" ? 1 : -1;
  const s = totalVol(price / discount, omega, forward, strike);
  if (s >= 0) return s / Math.sqrt(maturity);
  const lower = discount * Math.max(omega * (forward - strike), 0);
  const upper = discount * (omega > 0 ? forward : strike);
  const [rule, bound] = price < (lower + upper) / 2 ? ["at least", lower] : ["below", upper];
  throw new HestonError(
    "arbitrage",
    `price is ${price}, but this ${type} must be worth ${rule} ${Number(bound.toPrecision(7))}; ` +
      "check the price, and that rates are fractions, not percent.",
  );
}

/**
 * `impliedVol` for each of a chain's strikes. A price that is missing or outside its no-arbitrage bounds gives NaN,
 * and the rest go on.
 */
export function impliedVols(prices: ArrayLike<number>, market: Market, chain: OptionChain): Float64Array {
  checkMarket(market);
  const type = checkChoice("chain.type", chain?.type, ["call", "put", "otm"]);
  const maturity = checkNumber("maturity", chain.maturity, { above: 0 });
  checkLists("prices", prices, "strikes", chain.strikes);
  const forward = forwardPrice(market, maturity);
  const discount = discountFactor(market, maturity);
  const vols = new Float64Array(prices.length);
  for (let i = 0; i < vols.length; i++) {
    const strike = chain.strikes[i];
    if (!(Number.isFinite(strike) && strike > 0)) checkNumber(`strikes[${i}]`, strike, { above: 0 });
    const omega = type === "call" || (type === "otm" && strike >= forward) ? 1 : -1;
    const value = Number.isFinite(prices[i]) ? prices[i] / discount : NaN;
    vols[i] = totalVol(value, omega, forward, strike) / Math.sqrt(maturity);
  }
  return vols;
}

/** The total vol of an undiscounted price, or NaN outside its bounds. */
function totalVol(value: number, omega: number, forward: number, strike: number): number {
  const intrinsic = Math.max(omega * (forward - strike), 0);
  const timeValue = value - intrinsic;
  const headroom = (omega > 0 ? forward : strike) - value;
  if (!(headroom > 0)) return NaN;
  if (timeValue <= 0)
    return timeValue === 0 || (intrinsic > 0 && -timeValue <= ROUNDING * Math.max(forward, strike)) ? 0 : NaN;
  const scale = Math.min(forward, strike);
  const x = Math.abs(logMoneyness(strike, forward));
  return normalisedVol(x, timeValue / scale, headroom / scale, Math.log(timeValue) - Math.log(scale));
}
