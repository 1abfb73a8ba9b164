import type { ChainQuote } from "./chain";
import { median, robustSlope, sample } from "./statistics";

// Put-call parity: C − P = D·(F − K), a line in the strike K whose slope is the discount factor D.

/** A call and a put at one strike, by their mid prices. */
export interface Pair {
  strike: number;
  call: number;
  put: number;
  /** How far C − P may be from its true value, going by the spreads. */
  noise: number;
}

/** Tukey's biweight gives no weight to a residual of this many standard deviations. */
const BIWEIGHT_CUTOFF = 4.685;
const MAD_TO_STANDARD_DEVIATION = 1.4826;
const REWEIGHTINGS = 3;
/** Neighbouring quotes err together, so they tell less than their number suggests. */
const CORRELATION_ALLOWANCE = 3;
const FORWARD_PAIRS = 30;
const DISCOUNT_PAIRS = 60;

/** The middle of a quote's bid and ask, or its price if it has no ask; NaN if it has neither. */
export function midOf({ bid = NaN, ask = NaN, price = NaN }: ChainQuote): number {
  return bid > 0 && ask >= bid ? (bid + ask) / 2 : price > 0 && !(ask > 0) ? price : NaN;
}

/** The strikes with a sound call and put, among one expiry's quotes in order of strike. */
export function pairsOf(quotes: readonly ChainQuote[]): Pair[] {
  const pairs: Pair[] = [];
  for (let i = 1; i < quotes.length; i++) {
    const first = quotes[i - 1];
    const second = quotes[i];
    if (first.strike !== second.strike || first.type === second.type) continue;
    const call = midOf(first.type === "call" ? first : second);
    const put = midOf(first.type === "call" ? second : first);
    if (!(call > 0 && put > 0)) continue;
    const spread = ((first.ask ?? NaN) - (first.bid ?? NaN) + (second.ask ?? NaN) - (second.bid ?? NaN)) / 2;
    pairs.push({ strike: first.strike, call, put, noise: (spread || 0) + 1e-3 * (call + put) });
  }
  return pairs;
}

/** The slope of P − C in the strike, which a minority of bad pairs does not move. */
export function paritySlope(pairs: readonly Pair[]): number {
  return robustSlope(
    pairs.map(({ strike }) => strike),
    pairs.map(({ call, put }) => put - call),
  );
}

/** The discount factor that parity implies, and its standard error, which is infinite with too few pairs. */
export function fitDiscount(all: readonly Pair[]): { discount: number; standardError: number } {
  const pairs = sample(all, DISCOUNT_PAIRS);
  let D = paritySlope(pairs);
  if (pairs.length < 3) return { discount: D, standardError: Infinity };
  let prepaid = median(pairs.map(({ strike, call, put }) => call - put + D * strike));
  let standardError = Infinity;
  for (let pass = 0; pass < REWEIGHTINGS; pass++) {
    const { weights, scale } = biweights(pairs, prepaid, D);
    const meanStrike = weightedMean(pairs, weights, ({ strike }) => strike);
    const variance = weightedMean(pairs, weights, ({ strike }) => (strike - meanStrike) ** 2);
    if (!(variance > 0)) break;
    D = weightedMean(pairs, weights, ({ strike, call, put }) => (strike - meanStrike) * (put - call)) / variance;
    prepaid = weightedMean(pairs, weights, ({ call, put }) => call - put) + D * meanStrike;
    // A handful of residuals says little of the noise, so the spreads stand in for them.
    const noise = pairs.length < 6 ? Math.max(scale, 0.1) : scale;
    standardError = (CORRELATION_ALLOWANCE * noise) / Math.sqrt(variance * weights.reduce((sum, w) => sum + w));
  }
  return { discount: D, standardError };
}

/** The forward that parity implies at a known discount factor, from the pairs nearest the money. */
export function fitForward(pairs: readonly Pair[], D: number): number {
  const forwardOf = ({ strike, call, put }: Pair): number => strike + (call - put) / D;
  const near = nearestPairs(pairs, median(sample(pairs, FORWARD_PAIRS).map(forwardOf)), FORWARD_PAIRS);
  let F = median(near.map(forwardOf));
  for (let pass = 0; pass < 2; pass++) F = weightedMean(near, biweights(near, D * F, D).weights, forwardOf) || F;
  return F;
}

/** The forward where prices are in units of the underlying, so that parity reads C − P = 1 − K/F. */
export function coinForward(pairs: readonly Pair[]): number {
  const forwardOf = ({ strike, call, put }: Pair): number => strike / (1 - call + put);
  const rough = median(pairs.map(forwardOf));
  const inCurrency = pairs.map(({ strike, call, put, noise }) => ({
    strike,
    call: call * rough,
    put: put * rough,
    noise: noise * rough,
  }));
  const near = nearestPairs(inCurrency, rough, FORWARD_PAIRS);
  const { weights } = biweights(near, rough, 1);
  return (
    weightedMean(near, weights, ({ strike }) => strike) /
    (1 - weightedMean(near, weights, ({ call, put }) => call - put) / rough)
  );
}

/** Up to `most` pairs with strikes nearest to `level`, in order of strike. */
export function nearestPairs(pairs: readonly Pair[], level: number, most: number): Pair[] {
  let [low, high] = [0, pairs.length];
  while (high - low > most) {
    if (level - pairs[low].strike > pairs[high - 1].strike - level) low++;
    else high--;
  }
  return pairs.slice(low, high);
}

/** How far each pair is from the line, in units of its noise. */
export function parityResiduals(pairs: readonly Pair[], prepaid: number, D: number): number[] {
  return pairs.map(({ strike, call, put, noise }) => (call - put - prepaid + D * strike) / noise);
}

function biweights(pairs: readonly Pair[], prepaid: number, D: number): { weights: number[]; scale: number } {
  const residuals = parityResiduals(pairs, prepaid, D);
  const scale = Math.max(MAD_TO_STANDARD_DEVIATION * median(residuals.map(Math.abs)), 1e-9);
  // A pair that agrees with the line to well within its spread is never an outlier.
  const cutoff = Math.max(BIWEIGHT_CUTOFF * scale, 0.5);
  const weights = residuals.map((z, i) => (Math.max(1 - (z / cutoff) ** 2, 0) / pairs[i].noise) ** 2);
  return { weights, scale };
}

function weightedMean(pairs: readonly Pair[], weights: number[], value: (pair: Pair) => number): number {
  let [sum, total] = [0, 0];
  for (let i = 0; i < pairs.length; i++) {
    sum += weights[i] * value(pairs[i]);
    total += weights[i];
  }
  return sum / total;
}
