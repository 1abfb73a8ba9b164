// What the methods share: checks, units, the strikes that need no work, and parity.
import { checkModel, type Model } from "@heston/charfn";
import {
  checkChoice,
  checkKeys,
  checkMarket,
  checkNumber,
  discountFactor,
  forwardPrice,
  HestonError,
  type Market,
  type OptionChain,
} from "@heston/core";
import { liveRange, type Moment, momentLadder, type Range, roughDeviation } from "./moments";

/** European options of one maturity. Without `strikes`, a method answers on a grid of its own. */
export interface FourierChain extends Omit<OptionChain, "strikes"> {
  strikes?: ArrayLike<number>;
}

/** Prices at the caller's strikes in their order, or at the method's own in increasing order. */
export interface FourierResult {
  strikes: Float64Array;
  prices: Float64Array;
  /** A bound on the error of every price, in the units of the spot. It is absolute: far wings come out as 0. */
  errorEstimate: number;
}

/** What every method's settings have. */
export interface FourierSettings {
  /** The error to allow, as a fraction of the spot: 1e-8 by default, and 1e-6 in rough Heston. */
  tolerance?: number;
}

/** The task in a method's own units: a forward of 1, no discounting, and strikes as k = ln(K/F). */
export interface Problem {
  readonly model: Model;
  readonly T: number;
  readonly tolerance: number;
  readonly deviation: number;
  readonly moments: readonly Moment[];
  /** Outside it, time values are negligible. */
  readonly live: Range;
  /** The caller's log-strikes that lie in `live`, if the caller gave strikes. */
  readonly ks?: Float64Array;
  /** The ends of `ks`, or of the part of `live` that a method's own grid should serve. */
  readonly range: Range;
}

/** Out-of-the-money values, and a bound on their error. */
export interface Solution {
  readonly ks: Float64Array;
  readonly timeValues: Float64Array;
  readonly error: number;
}

/** The most nodes, terms or grid points that a method takes. */
export const MAX_SIZE = 2 ** 20;
/** A method's own grid serves strikes from a hundredth of the forward to a hundred times it, if they matter. */
const OWN_REACH = /* @__PURE__ */ Math.log(100);
const NEGLIGIBLE_SHARE = 0.1;

/** Prices a chain by `method`. */
export function priceByMethod(
  method: (problem: Problem) => Solution,
  model: Model,
  market: Market,
  chain: FourierChain,
  settings: FourierSettings,
): FourierResult {
  checkModel(model);
  checkMarket(market);
  // A wider record will do, unless its extra field may be `strikes` misspelt.
  if (chain?.strikes === undefined) checkKeys("chain", chain, ["type", "strikes", "maturity"]);
  const type = checkChoice("type", chain.type, ["call", "put", "otm"]);
  const T = checkNumber("maturity", chain.maturity, { min: 0 });
  const given = chain.strikes === undefined ? undefined : checkStrikes(chain.strikes);
  const [forward, discount] = [forwardPrice(market, T), discountFactor(market, T)];
  // The price is forward + size·(eˣ − 1), where size is the forward unless the model is displaced.
  const { scale = 1, shift = 0 } = model.displacement ?? {};
  const size = checkNumber("The displaced forward", scale * forward + shift, { above: 0 }) / scale;
  const unit = discount * Math.abs(size);
  const asked = checkNumber("tolerance", settings.tolerance ?? Math.max(1e-8, 1000 * model.accuracy), {
    min: 1e-15,
    max: 0.1,
  });
  const tolerance = (asked * market.spot) / unit;

  const logStrikes = given?.map((strike) => Math.log((strike + (size - forward)) / size));
  const { ks, timeValues, error } = solve(method, model, T, tolerance, logStrikes);
  const strikes = given ?? ks.map((k) => forward - size + size * Math.exp(k));
  const prices = timeValues.map((timeValue, m) => {
    const intrinsic = type === "otm" ? 0 : type === "call" ? forward - strikes[m] : strikes[m] - forward;
    return unit * Math.max(timeValue, 0) + discount * Math.max(intrinsic, 0);
  });
  const errorEstimate = unit * error;
  if (given || !model.displacement) return { strikes, prices, errorEstimate };
  // A displaced grid may run backwards, and on to strikes below zero.
  const tidy = (values: Float64Array): Float64Array => {
    const kept = values.filter((_, m) => strikes[m] > 0);
    return size > 0 ? kept : kept.reverse();
  };
  return { strikes: tidy(strikes), prices: tidy(prices), errorEstimate };
}

/** The error for a method that cannot meet the tolerance, with the largest part of its error as the cause. */
export function refusal(parts: Record<string, number>, { tolerance }: Problem): HestonError {
  const [cause, size] = Object.entries(parts).reduce((a, b) => (b[1] <= a[1] ? a : b));
  const times = size < Infinity ? `, as its error may be ${(total(parts) / tolerance).toPrecision(2)} times that` : "";
  return new HestonError(
    "not-converged",
    `This method cannot meet the tolerance here${times}: ${cause}. Or loosen the tolerance, or use priceChain from @heston/inversion.`,
  );
}

/** The sum of an error's parts. */
export function total(parts: Record<string, number>): number {
  return Object.values(parts).reduce((a, b) => a + b);
}

function solve(
  method: (problem: Problem) => Solution,
  model: Model,
  T: number,
  tolerance: number,
  all?: Float64Array,
): Solution {
  const deviation = roughDeviation(model, T);
  const negligible = NEGLIGIBLE_SHARE * tolerance;
  const trivial = { ks: all ?? new Float64Array(1), timeValues: new Float64Array(all?.length ?? 1), error: 0 };
  if (deviation === 0) return trivial;
  const moments = momentLadder(model, T, deviation);
  const live = liveRange(moments, negligible);
  const isLive = (k: number): boolean => k > live[0] && k < live[1];
  const ks = all?.filter(isLive);
  if (ks?.length === 0 || live[0] === live[1]) return { ...trivial, error: negligible };

  const range: Range = ks
    ? [ks.reduce((a, b) => Math.min(a, b)), ks.reduce((a, b) => Math.max(a, b))]
    : [Math.max(live[0], -OWN_REACH), Math.min(live[1], OWN_REACH)];
  const solution = method({ model, T, tolerance, deviation, moments, live, ks, range });
  let next = 0;
  const timeValues = all
    ? all.map((k) => (isLive(k) ? solution.timeValues[next++] : 0))
    : solution.timeValues.map((value, m) => (isLive(solution.ks[m]) ? value : 0));
  return { ks: all ?? solution.ks, timeValues, error: Math.max(solution.error, negligible) };
}

function checkStrikes(strikes: ArrayLike<number>): Float64Array {
  const checked = new Float64Array(checkNumber("strikes.length", strikes?.length, { max: MAX_SIZE, integer: true }));
  for (let m = 0; m < checked.length; m++) {
    const strike = strikes[m];
    checked[m] = Number.isFinite(strike) && strike > 0 ? strike : checkNumber(`strikes[${m}]`, strike, { above: 0 });
  }
  return checked;
}
