import { americanApproximation, blackPrice, impliedVols } from "@heston/black";
import type { OptionTerms } from "@heston/core";
import type { ChainExpiry } from "../chain";
import { fitForward, nearestPairs, type Pair, pairsOf, parityResiduals } from "../parity";
import { median } from "../statistics";

/** One expiry's market, with the flat rate and yield that give its discount factor and forward. */
export interface FlatMarket {
  spot: number;
  rate: number;
  dividendYield: number;
}

const MAX_STEPS = 12;
/** Premiums are wanted to this share of the price, which moves a vol by far less than a tick does. */
const PREMIUM_TOLERANCE = 1e-4;
const FORWARD_TOLERANCE = 1e-5;
const FORWARD_PAIRS = 8;

/** The flat market with this forward at `maturity`. */
export function flatMarket(spot: number, rate: number, forward: number, maturity: number): FlatMarket {
  return { spot, rate, dividendYield: rate - Math.log(forward / spot) / maturity };
}

function premiumAt(vol: number, market: FlatMarket, option: OptionTerms): number {
  return americanApproximation(vol, market, option) - blackPrice(vol, market, option);
}

/**
 * The Black–Scholes vol at which an American option out of the money is worth `price`, and its early-exercise
 * premium there (Carr and Wu, 2010). Both are NaN if there is no such vol.
 */
export function americanVol(price: number, market: FlatMarket, option: OptionTerms): { vol: number; premium: number } {
  const chain = { type: option.type, strikes: [option.strike], maturity: option.maturity };
  let [premium, previous, previousGap] = [0, NaN, NaN];
  for (let step = 0; step < MAX_STEPS; step++) {
    const [vol] = impliedVols([price - premium], market, chain);
    if (!(vol > 0)) break;
    const gap = premiumAt(vol, market, option) - premium;
    if (Math.abs(gap) <= PREMIUM_TOLERANCE * price) return { vol, premium: premium + gap };
    const secant = step === 0 ? gap : (-gap * (premium - previous)) / (gap - previousGap);
    [previous, previousGap] = [premium, gap];
    premium = Math.min(premium + secant, (premium + price) / 2);
  }
  return { vol: NaN, premium: NaN };
}

/** A pair as it would be priced with European exercise. The leg out of the money gives both legs their vol. */
function europeanPair(pair: Pair, market: FlatMarket, forward: number, maturity: number): Pair {
  const { strike } = pair;
  const [outside, inside] = strike < forward ? (["put", "call"] as const) : (["call", "put"] as const);
  const { vol, premium } = americanVol(pair[outside], market, { type: outside, strike, maturity });
  const insidePremium = vol > 0 ? premiumAt(vol, market, { type: inside, strike, maturity }) : NaN;
  return { ...pair, [outside]: pair[outside] - premium, [inside]: pair[inside] - insidePremium };
}

/** The forward at which parity holds once the premiums, which depend on it, are taken out; and how well it holds. */
export function americanForward(
  all: Pair[],
  spot: number,
  rate: number,
  maturity: number,
  pairs: Pair[] = nearestPairs(all, spot, FORWARD_PAIRS),
): { forward: number; misfit: number } {
  const D = Math.exp(-rate * maturity);
  let [forward, previous, previousGap, misfit] = [fitForward(pairs, D), NaN, NaN, NaN];
  for (let step = 0; step < MAX_STEPS && forward > spot / 10 && forward < 10 * spot; step++) {
    const market = flatMarket(spot, rate, forward, maturity);
    const european = pairs
      .map((pair) => europeanPair(pair, market, forward, maturity))
      .filter(({ call, put }) => call + put > 0);
    const gap = fitForward(european, D) - forward;
    if (Number.isNaN(gap)) break;
    // Residuals are capped, so that a stale quote counts as one bad quote and no more.
    const residuals = parityResiduals(european, D * (forward + gap), D);
    misfit = residuals.reduce((sum, z) => sum + Math.log1p(z * z), pairs.length - european.length);
    const ratio = step === 0 ? 1 : (previous - forward) / (gap - previousGap);
    [previous, previousGap] = [forward, gap];
    forward += gap * (ratio > 0.3 && ratio < 4 ? ratio : 1);
    if (Math.abs(gap) < FORWARD_TOLERANCE * forward) break;
  }
  return { forward, misfit };
}

/**
 * A flat rate for American quotes that come without one. Early exercise hides the discount factor from parity, but
 * no yield is negative, so the rate is at least the forwards' growth.
 */
export function americanRate(expiries: ChainExpiry[], spot: number): number {
  const longest = expiries
    .map(({ quotes, maturity }) => ({ pairs: pairsOf(quotes), maturity }))
    .filter(({ pairs, maturity }) => pairs.length >= 3 && maturity > 0.15)
    .slice(-3);
  let rate = 0;
  for (let step = 0; step < 4 && longest.length > 0; step++) {
    const growth = longest.map(
      ({ pairs, maturity }) => Math.log(americanForward(pairs, spot, rate, maturity).forward / spot) / maturity,
    );
    rate = Math.min(Math.max(median(growth), 0), 0.5) || 0;
  }
  return rate;
}
