import { checkList, checkNumber, checkObject, checkPositive, checkTimes, invalid } from "./check";
import { HestonError } from "./error";
import { checkRate, integratedRate, type Rate } from "./rate";

/**
 * At `time` years from now the spot drops by `amount`, in the spot's currency, or to zero if it is worth less.
 * An option that expires or is fixed at that time sees the spot after the drop; an American holder may exercise
 * just before it.
 */
export interface CashDividend {
  time: number;
  amount: number;
}

/** Today's spot and the cost of carrying it. Missing rates are zero. */
export interface Market {
  spot: number;
  /** The risk-free rate, which also discounts. */
  rate?: Rate;
  /** The continuous dividend yield; for FX, the foreign rate. */
  dividendYield?: Rate;
  /** Cash dividends, paid on top of the yield. An engine that cannot price with them refuses them. */
  dividends?: CashDividend[];
}

/** Today's value of one unit of currency paid in `maturity` years. */
export function discountFactor(market: Market, maturity: number): number {
  return representable("discount factor", Math.exp(-integratedRate(market.rate, maturity)), maturity);
}

/** The forward price for delivery in `maturity` years, net of the cash dividends paid up to then. */
export function forwardPrice(market: Market, maturity: number): number {
  let exDividend = market.spot;
  if (market.dividends) {
    for (const { time, amount } of market.dividends) if (time <= maturity) exDividend -= amount / growth(market, time);
  }
  return representable("forward", exDividend * growth(market, maturity), maturity);
}

function growth(market: Market, maturity: number): number {
  return Math.exp(integratedRate(market.rate, maturity) - integratedRate(market.dividendYield, maturity));
}

function representable(name: string, value: number, maturity: number): number {
  if (value > 0 && value < Infinity) return value;
  throw new HestonError(
    "invalid-argument",
    `The ${name} at ${maturity} years is ${value}; check the market's spot, rates (fractions, not percent) and dividends.`,
  );
}

/**
 * The market whose forward and discount factor at each of `maturities` (years, increasing) are the given ones.
 * Discounts default to 1.
 */
export function marketFromForwards(curve: {
  spot: number;
  maturities: ArrayLike<number>;
  forwards: ArrayLike<number>;
  discounts?: ArrayLike<number>;
}): Market {
  checkObject("The argument of marketFromForwards", curve);
  const { spot, forwards, discounts } = curve;
  checkPositive("spot", spot);
  checkTimes("maturities", curve.maturities);
  checkPositive("maturities[0]", curve.maturities[0]);
  const maturities = Array.from(curve.maturities);
  checkList("forwards", forwards, maturities.length);
  if (discounts !== undefined) checkList("discounts", discounts, maturities.length);
  const rates = maturities.map(
    (T, i) => Math.log(1 / checkPositive(`discounts[${i}]`, discounts ? discounts[i] : 1)) / T,
  );
  const yields = maturities.map((T, i) => rates[i] - Math.log(checkPositive(`forwards[${i}]`, forwards[i]) / spot) / T);
  return { spot, rate: { maturities, rates }, dividendYield: { maturities: [...maturities], rates: yields } };
}

/** Throws unless `market` is valid. Cash dividends are refused unless the caller says that it handles them. */
export function checkMarket(market: Market, accepts?: { cashDividends?: boolean }): void {
  checkObject("market", market);
  checkPositive("market.spot", market.spot);
  checkRate("market.rate", market.rate);
  checkRate("market.dividendYield", market.dividendYield);
  if (market.dividends !== undefined) checkDividends(market.dividends, accepts?.cashDividends ?? false);
  for (const key in market) {
    if (key !== "spot" && key !== "rate" && key !== "dividendYield" && key !== "dividends")
      checkNotMisnamed(market, key);
  }
}

/** A caller's own fields are welcome, but a misnamed rate would silently count as zero. */
function checkNotMisnamed(market: Market, key: string): void {
  const meant = /^(q|div.*|.*yield|foreign.*)$/i.test(key)
    ? "dividendYield"
    : /^(r|.*rates?)$/i.test(key)
      ? "rate"
      : undefined;
  if (meant !== undefined && market[meant] === undefined) {
    throw new HestonError("invalid-argument", `market has no field ${JSON.stringify(key)}; call it ${meant}.`);
  }
}

function checkDividends(dividends: CashDividend[], accepted: boolean): void {
  if (!Array.isArray(dividends)) throw invalid("market.dividends", dividends, "an array of { time, amount }");
  dividends.forEach((dividend, i) => {
    checkObject(`market.dividends[${i}]`, dividend);
    checkPositive(`market.dividends[${i}].time`, dividend.time);
    checkNumber(`market.dividends[${i}].amount`, dividend.amount, { min: 0 });
  });
  if (!accepted && dividends.length > 0) {
    throw new HestonError(
      "unsupported",
      "This engine cannot price with cash dividends; use pdePrice from @heston/pde, or give a dividendYield instead.",
    );
  }
}

/** ln(K/F), to full relative accuracy near the money, where short maturities magnify its rounding. */
export function logMoneyness(strike: number, forward: number): number {
  const ratio = strike / forward;
  if (ratio > 0.5 && ratio < 2) return Math.log1p((strike - forward) / forward);
  return ratio > 1e-300 && ratio < 1e300 ? Math.log(ratio) : Math.log(strike) - Math.log(forward);
}
