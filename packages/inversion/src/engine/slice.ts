// The engine's front door: checks one maturity's strikes, sorts them, and returns their time values.
import { checkModel, type Model } from "@heston/charfn";
import {
  checkKeys,
  checkMarket,
  checkNumber,
  discountFactor,
  forwardPrice,
  HestonError,
  logMoneyness,
  type Market,
} from "@heston/core";
import { solve } from "./bands";
import type { Sensitivities } from "./factors";
import type { TimeValues } from "./series";

/** Settings of the default engine. */
export interface PriceSettings {
  /**
   * The relative error to accept in the out-of-the-money price, from 1e-14 to 0.01. The default is 1e-12, and the
   * true error is usually a hundred times smaller.
   */
  tolerance?: number;
}

/** The time values of one maturity's strikes. The arrays are scratch, good until the engine's next call. */
export interface Slice extends TimeValues {
  readonly forward: number;
  readonly discount: number;
  /** What turns a time value into undiscounted currency: the forward, unless the model is displaced. */
  readonly unit: number;
  /** The log strikes that the model sees. */
  readonly ks: Float64Array;
  /** For each entry, the index of its strike in the caller's list; undefined if they were in order. */
  readonly order: Uint32Array | undefined;
}

/** Prices below e⁻¹⁵⁰⁰ of the forward are zero in any currency. */
export const PRICE_FLOOR = -1500;
/** Below e^(−1e11), the bound on a price gives its implied vol to ten digits. */
export const SMILE_FLOOR = -1e11;
const MAX_STRIKES = 10_000_000;
const SETTING_KEYS = ["tolerance"];
const TOLERANCE_RANGE = { min: 1e-14, max: 0.01 };

const NO_SLOPES: Float64Array[] = [];
/** Log strikes, scales, values and errors, then the slopes. Allocating them anew would cost more than a price. */
let rows: Float64Array[] = [];
let calls = 0;

function reserveRows(count: number, length: number): void {
  const size = rows.length > 0 ? rows[0].length : -1;
  if (rows.length >= count && size >= length && size <= 4 * length + 100_000) return;
  rows = Array.from({ length: count }, () => new Float64Array(Math.max(2 * length, 512)));
}

/** Throws unless the arguments that all the engine's functions share are valid; returns the tolerance. */
export function checkCall(model: Model, market: Market, settings: PriceSettings | undefined): number {
  checkModel(model);
  checkMarket(market);
  if (settings === undefined) return 1e-12;
  checkKeys("settings", settings, SETTING_KEYS);
  return checkNumber("tolerance", settings.tolerance ?? 1e-12, TOLERANCE_RANGE);
}

/** Throws unless `chain` has a maturity and a list of positive strikes. */
export function checkStrikes(chain: { strikes: ArrayLike<number>; maturity: number }): void {
  const strikes = chain?.strikes;
  if (!Array.isArray(strikes) && !(ArrayBuffer.isView(strikes) && "length" in strikes)) {
    throw new HestonError(
      "invalid-argument",
      "strikes must be an array of numbers, as in { strikes: [90, 100], maturity: 1 }.",
    );
  }
  if (strikes.length > MAX_STRIKES) {
    throw new HestonError(
      "limit-exceeded",
      `There are ${strikes.length} strikes; pass at most ${MAX_STRIKES} at a time.`,
    );
  }
  checkNumber("maturity", chain.maturity, { min: 0 });
  for (let i = 0; i < strikes.length; i++) {
    if (!(Number.isFinite(strikes[i]) && strikes[i] > 0)) checkNumber(`strikes[${i}]`, strikes[i], { above: 0 });
  }
}

/** The time values at checked strikes. */
export function sliceAt(
  model: Model,
  market: Market,
  strikes: ArrayLike<number>,
  T: number,
  tolerance: number,
  logFloor: number,
  sensitivities?: Sensitivities,
): Slice {
  const count = strikes.length;
  const forward = forwardPrice(market, T);
  reserveRows(4 + (sensitivities?.count ?? 0), count);
  const { 0: ks, 1: logScale, 2: value, 3: error } = rows;
  const slopes = sensitivities ? rows.slice(4, 4 + sensitivities.count) : NO_SLOPES;
  const { displacement } = model;
  let unit = forward;
  if (displacement === undefined) for (let i = 0; i < count; i++) ks[i] = logMoneyness(strikes[i], forward);
  else {
    const Y = checkNumber("The displaced forward", displacement.scale * forward + displacement.shift, { above: 0 });
    unit = Y / Math.abs(displacement.scale);
    // A strike that Y cannot fall to has the log strike −Infinity.
    for (let i = 0; i < count; i++) ks[i] = Math.log1p(Math.max((displacement.scale * (strikes[i] - forward)) / Y, -1));
  }
  const order = sort(ks, count);
  const slice: Slice = {
    forward,
    discount: discountFactor(market, T),
    unit,
    ks,
    order,
    logScale,
    value,
    error,
    slopes,
  };

  let worthless = T === 0 ? count : 0;
  while (worthless < count && ks[worthless] === -Infinity) worthless++;
  if (worthless > 0) {
    logScale.fill(-Infinity, 0, worthless);
    value.fill(1, 0, worthless);
    for (const row of [error, ...slopes]) row.fill(0, 0, worthless);
  }
  const call = ++calls;
  solve(
    { model, T, tolerance, sensitive: slopes.length > 0, ks, sensitivities, logFloor, out: slice },
    worthless,
    count,
  );
  if (call !== calls) {
    throw new HestonError(
      "unsupported",
      "A characteristic function cannot itself price options; compute them beforehand.",
    );
  }
  return slice;
}

/** Sorts the first `count` of `ks` in place, and returns where each came from, unless they were in order. */
function sort(ks: Float64Array, count: number): Uint32Array | undefined {
  let sorted = 1;
  while (sorted < count && ks[sorted - 1] <= ks[sorted]) sorted++;
  if (sorted >= count) return undefined;
  const unsorted = ks.slice(0, count);
  const order = Uint32Array.from(unsorted, (_, i) => i).sort((a, b) => unsorted[a] - unsorted[b] || 0);
  for (let i = 0; i < count; i++) ks[i] = unsorted[order[i]];
  return order;
}

/** exp(logScale)·value, where the first factor alone may underflow. */
export function unscale(logScale: number, value: number): number {
  if (logScale > -600) return Math.exp(logScale) * value;
  const root = Math.exp(logScale / 2);
  return root * value * root;
}
