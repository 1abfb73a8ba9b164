// Fang and Oosterlee (2008), "A novel pricing method for European options based on Fourier-cosine series expansions".
// The put is expanded, since the call's payoff would magnify every error by exp(b).
import type { Model } from "@heston/charfn";
import { checkKeys, checkNumber, HestonError, type Market } from "@heston/core";
import {
  type FourierChain,
  type FourierResult,
  type FourierSettings,
  MAX_SIZE,
  type Problem,
  priceByMethod,
  refusal,
  type Solution,
  total,
} from "./chain";
import { measureDecay } from "./decay";
import { powerOfTwo, sumByFft } from "./fft";
import { least, type Moment, type Range } from "./moments";
import { roundingError, type Series, sampleExponent, sumAt } from "./series";

/** Settings of `fangOosterleeCos`. Each has a default that is chosen from the model and the strikes. */
export interface CosSettings extends FourierSettings {
  /** N, the number of cosines, up to 2²⁰. */
  terms?: number;
  /** [a, b], the interval of ln(S/F) on which the density is expanded. */
  range?: { lower: number; upper: number };
}

const SHARE = 0.3;
const OWN_SIZE = 2048;
const MAX_PRODUCTS = 2e10;

/** Calls or puts by the COS method. Its own grid is even in ln K, over the strikes that matter. */
export function fangOosterleeCos(
  model: Model,
  market: Market,
  chain: FourierChain,
  settings: CosSettings = {},
): FourierResult {
  checkKeys("settings", settings, ["tolerance", "terms", "range"]);
  checkNumber("terms", settings.terms ?? 2, { min: 2, max: MAX_SIZE, integer: true });
  if (settings.range !== undefined) {
    checkKeys("range", settings.range, ["lower", "upper"]);
    checkNumber("range.upper", settings.range.upper, { above: checkNumber("range.lower", settings.range.lower) });
  }
  return priceByMethod((problem) => solve(problem, settings), model, market, chain, settings);
}

function solve(problem: Problem, settings: CosSettings): Solution {
  const { ks, moments, tolerance } = problem;
  const [a, b] = settings.range ? [settings.range.lower, settings.range.upper] : chooseRange(problem);
  if (a === -Infinity)
    throw refusal({ "the model has no finite negative moment to bound its range": Infinity }, problem);
  const [low, high] = ks ? problem.range : [Math.max(problem.range[0], a), Math.min(problem.range[1], b)];
  if (low < a || high > b || low > high)
    throw refusal({ "a strike lies outside the range; widen it": Infinity }, problem);

  const step = Math.PI / (b - a);
  const gain = (2 / Math.PI) * (Math.exp(high) + Math.exp(a));
  const decay = measureDecay(problem, 0, (SHARE * tolerance) / gain);
  const terms = settings.terms ?? Math.min(Math.ceil(decay.cutoff / step) + 2, MAX_SIZE);
  const parts: Record<string, number> = {
    "too much of the law lies outside the range; widen it":
      least(moments, (moment) => Math.exp(logLeftError(moment, a, high))) +
      least(moments, (moment) => Math.exp(logRightError(moment, b, high))),
    "the series is cut off too soon; it needs more terms": gain * decay.beyond((terms - 1) * step),
  };
  if (!(total(parts) <= tolerance)) throw refusal(parts, problem);
  if (terms * (ks?.length ?? 0) > MAX_PRODUCTS) {
    throw new HestonError(
      "limit-exceeded",
      `${terms} terms at ${ks?.length} strikes is too much work; use carrMadanFft.`,
    );
  }

  const { series, constant } = putSeries(problem, a, step, terms);
  const rounding = roundingError(series, problem.model.accuracy, b - a) + 4 * Number.EPSILON;
  parts["rounding is too large at the highest strike; leave it out"] = Math.exp(high) * rounding;
  if (!(total(parts) <= tolerance)) throw refusal(parts, problem);

  const { points, sums } = ks
    ? {
        points: ks,
        sums: sumAt(
          series,
          ks.map((k) => k - a),
        ),
      }
    : onOwnGrid(series, a, [low, high]);
  const timeValues = points.map((k, m) => {
    const strike = Math.exp(k);
    return strike * (sums[m] + (k - a - 1) / (b - a)) + Math.exp(a) * constant - Math.max(strike - 1, 0);
  });
  return { ks: points, timeValues, error: total(parts) };
}

/**
 * The put is Σ′ Aⱼ·Vⱼ, with Aⱼ = 2/(b − a)·Re[φ(uⱼ)·exp(−iuⱼa)] and, for θ = uⱼ(k − a),
 * Vⱼ = [eᵏ·(sin θ/uⱼ − cos θ) + eᵃ]/(1 + uⱼ²). This gives the series on eᵏ for j ≥ 1, and the sum on eᵃ.
 */
function putSeries(
  { model, T }: Problem,
  a: number,
  step: number,
  terms: number,
): { series: Series; constant: number } {
  const { re, im } = sampleExponent(model, T, 0, step, terms);
  let constant = step / Math.PI;
  for (let j = 1; j < terms; j++) {
    const u = j * step;
    const coefficient = ((2 / Math.PI) * step * Math.exp(re[j]) * Math.cos(im[j] - u * a)) / (1 + u * u);
    re[j] = -coefficient;
    im[j] = coefficient / u;
    constant += coefficient;
  }
  re[0] = im[0] = 0;
  return { series: { re, im, step }, constant };
}

function onOwnGrid(series: Series, a: number, [low, high]: Range): { points: Float64Array; sums: Float64Array } {
  const size = powerOfTwo(Math.max(series.re.length, OWN_SIZE));
  const spacing = (2 * Math.PI) / (size * series.step);
  const first = Math.ceil(low / spacing);
  const points = new Float64Array(Math.floor(high / spacing) - first + 1).map((_, m) => (first + m) * spacing);
  return { points, sums: sumByFft(series, { start: first * spacing - a, spacing, size }) };
}

// The cosine series mirrors the law at a and b. The paper sets them from cumulants, which miss heavy tails; these
// bounds on what the mirrored mass can do to the put do not. Each is linear in its end, so it can be solved for it.
function logLeftError({ q, logMoment }: Moment, a: number, k: number): number {
  if (q >= 0) return Infinity;
  return logMoment + (q >= -1 ? (1 + q) * k - 2 * q * a : (1 - q) * a);
}

function logRightError({ q, logMoment }: Moment, b: number, k: number): number {
  return q > 0 ? logMoment + k - q * (2 * b - k) : Infinity;
}

function chooseRange({ moments, range: [low, high], tolerance, deviation }: Problem): Range {
  const target = Math.log(SHARE * tolerance);
  const distance = (logError: typeof logLeftError, side: number): number =>
    least(moments, (moment) => {
      const atZero = logError(moment, 0, high);
      return atZero < Infinity ? (atZero - target) / (atZero - logError(moment, side, high)) : Infinity;
    });
  return [Math.min(-distance(logLeftError, -1), low, -deviation), Math.max(distance(logRightError, 1), high)];
}
