import { impliedTotalVols } from "@heston/black";
import type { Model } from "@heston/charfn";
import { checkNumber, HestonError, logMoneyness, type Market, type OptionChain } from "@heston/core";
import { bumpParameters, needsBumps } from "./bump";
import type { Sensitivities } from "./engine/factors";
import { checkCall, checkStrikes, type PriceSettings, SMILE_FLOOR, sliceAt } from "./engine/slice";
import { logShareOfBound } from "./engine/strike";

/** A smile and its derivatives, in the order of the strikes. */
export interface SmileGradientResult {
  /** Black vols as fractions. A vol is NaN, with its derivatives, where the model's price does not determine it. */
  vols: Float64Array;
  /** ∂vol/∂parameter, a row for each of the model's `freeParameters()`. */
  gradient: Float64Array[];
}

type Strikes = Pick<OptionChain, "strikes" | "maturity">;

/** A price with a larger relative error than this gives no vol. */
const WORST_PRICE_ERROR = 0.05;
const LOG_ROOT_TWO_PI = 0.9189385332046728;

/** Black implied vols of one maturity, as fractions, in the order of `strikes`. It works where prices underflow. */
export function smile(model: Model, market: Market, chain: Strikes, settings?: PriceSettings): Float64Array {
  const { vols } = volsAndSlopes(model, market, chain, checkSmile(model, market, chain, settings));
  const unknown = vols.findIndex(Number.isNaN);
  if (unknown < 0) return vols;
  throw new HestonError(
    "not-converged",
    `The ${model.kind} price at strike ${chain.strikes[unknown]} and maturity ${chain.maturity} is too close to a ` +
      "no-arbitrage bound to give a Black vol; use priceChain, or strikes nearer the forward.",
  );
}

/** The smile with its derivatives in the model's parameters, which are analytic where the model's own are. */
export function smileGradient(
  model: Model,
  market: Market,
  chain: Strikes,
  settings?: PriceSettings,
): SmileGradientResult {
  const tolerance = checkSmile(model, market, chain, settings);
  const parameters = model.freeParameters();
  if (needsBumps(model, parameters)) {
    const vols = (bumped: Model): Float64Array => volsAndSlopes(bumped, market, chain, Math.min(tolerance, 1e-12)).vols;
    return { vols: vols(model), gradient: bumpParameters(model, vols) };
  }
  return volsAndSlopes(model, market, chain, tolerance, {
    count: parameters.length,
    startsWithDelta: false,
    factors: (nodes, count, out) => model.gradientBatch(nodes, count, chain.maturity, out),
  });
}

function checkSmile(model: Model, market: Market, chain: Strikes, settings: PriceSettings | undefined): number {
  const tolerance = checkCall(model, market, settings);
  checkStrikes(chain);
  checkNumber("maturity", chain.maturity, { above: 0 });
  return tolerance;
}

/** The indices of the log prices that lie within a thousandth of their upper bound. */
function nearBound(model: Model, ks: Float64Array, logPrices: Float64Array): number[] {
  const indices: number[] = [];
  if (model.displacement !== undefined) return indices;
  for (let i = 0; i < logPrices.length; i++) if (logPrices[i] + 1e-3 > Math.min(ks[i], 0)) indices.push(i);
  return indices;
}

function volsAndSlopes(
  model: Model,
  market: Market,
  chain: Strikes,
  tolerance: number,
  sensitivities?: Sensitivities,
): SmileGradientResult {
  const { strikes, maturity } = chain;
  const count = strikes.length;
  const slice = sliceAt(model, market, strikes, maturity, tolerance, SMILE_FLOOR, sensitivities);
  const { forward, unit, ks, order, logScale, value, error, slopes } = slice;
  if (model.displacement !== undefined) {
    for (let i = 0; i < count; i++) {
      ks[i] = logMoneyness(strikes[order ? order[i] : i], forward);
      logScale[i] += Math.log(unit / forward);
    }
  }
  // Each entry of `error` becomes a log price, then a total vol, then ∂vol/∂value.
  const work = error.subarray(0, count);
  for (let i = 0; i < count; i++)
    work[i] = error[i] < WORST_PRICE_ERROR ? logScale[i] + Math.log(value[i]) : Number.NaN;
  const huge = nearBound(model, ks, work);
  impliedTotalVols(work, ks.subarray(0, count), work);
  for (const i of huge) {
    // A put's share of its bound is the call's at the mirrored strike.
    const share = logShareOfBound({ model, T: maturity, tolerance, sensitive: false }, ks[i]);
    work[i] = impliedTotalVols([share], [Math.abs(ks[i])])[0];
  }

  // One buffer holds all the results, since allocation is a large part of a smile's cost.
  const buffer = new Float64Array(count * (1 + slopes.length));
  const vols = buffer.subarray(0, count);
  const rootT = Math.sqrt(maturity);
  for (let i = 0; i < count; i++) vols[order ? order[i] : i] = work[i] / rootT;
  if (slopes.length === 0) return { vols, gradient: [] };

  for (let i = 0; i < count; i++) {
    const d1 = work[i] / 2 - ks[i] / work[i];
    work[i] = logScale[i] < SMILE_FLOOR ? 0 : Math.exp(logScale[i] + (d1 * d1) / 2 + LOG_ROOT_TWO_PI) / rootT;
  }
  const gradient = slopes.map((slope, n) => {
    const row = buffer.subarray((n + 1) * count, (n + 2) * count);
    for (let i = 0; i < count; i++) row[order ? order[i] : i] = slope[i] * work[i];
    return row;
  });
  return { vols, gradient };
}
