import { americanApproximation, blackPrice, impliedVols } from "@heston/black";
import type { OptionTerms } from "@heston/core";
import type { ChainExpiry } from "../chain";
import { fitForward, nearestPairs, type Pair, pairsOf, parityResiduals } from "../parity";
import { sample } from "../statistics";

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
/** The search for a rate: the log-strikes and the years that can tell it, its range, and its steps to about 0.1%. */
const [RATE_MONEYNESS, SHORTEST_FOR_RATE, HIGHEST_RATE, RATE_STEPS] = [0.35, 0.15, 0.15, 10];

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
  all: readonly Pair[],
  spot: number,
  rate: number,
  maturity: number,
): { forward: number; misfit: number } {
  const pairs = nearestPairs(all, spot, FORWARD_PAIRS);
  const D = Math.exp(-rate * maturity);
  let [forward, previous, previousGap, misfit] = [fitForward(pairs, D), NaN, NaN, NaN];
  for (let step = 0; step < MAX_STEPS && forward > spot / 10 && forward < 10 * spot; step++) {
    const market = flatMarket(spot, rate, forward, maturity);
    const european = pairs
      .map((pair) => europeanPair(pair, market, forward, maturity))
      .filter(({ call, put }) => call + put > 0);
    const gap = fitForward(european, D) - forward;
    if (Number.isNaN(gap)) break;
    // The logarithm keeps one stale quote from outweighing the rest.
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
 * The flat rate at which parity holds best across the strikes of the longest expiries, once the premiums are out;
 * undefined if no expiry is long enough to tell. The search is by golden section.
 */
export function americanRate(expiries: ChainExpiry[], spot: number): number | undefined {
  const near = ({ strike }: Pair): boolean => Math.abs(Math.log(strike / spot)) < RATE_MONEYNESS;
  const longest = expiries
    .map(({ quotes, maturity }) => ({ pairs: sample(pairsOf(quotes).filter(near), FORWARD_PAIRS), maturity }))
    .filter(({ pairs, maturity }) => pairs.length >= 4 && maturity > SHORTEST_FOR_RATE)
    .slice(-2);
  if (longest.length === 0) return undefined;
  const trial = (rate: number): { rate: number; misfit: number } => {
    const misfits = longest.map(({ pairs, maturity }) => americanForward(pairs, spot, rate, maturity).misfit);
    return { rate, misfit: misfits.reduce((sum, misfit) => sum + misfit) };
  };
  const golden = (Math.sqrt(5) - 1) / 2;
  let [low, high] = [0, HIGHEST_RATE];
  let [left, right] = [trial(high - golden * high), trial(golden * high)];
  for (let step = 0; step < RATE_STEPS; step++) {
    if (right.misfit < left.misfit) {
      low = left.rate;
      [left, right] = [right, trial(low + golden * (high - low))];
    } else {
      high = right.rate;
      [left, right] = [trial(high - golden * (high - low)), left];
    }
  }
  return (low + high) / 2;
}
