import type { Model } from "@heston/charfn";
import type { ComplexArray } from "@heston/complex";
import { checkContractKind, type EuropeanOption, forwardRate, type Market, type OptionChain } from "@heston/core";
import { bumpParameters, needsBumps } from "./bump";
import { checkCall, PRICE_FLOOR, type PriceSettings, sliceAt, unscale } from "./engine/slice";
import { byParity, parityTerms } from "./parity";
import { checkChain, EUROPEAN, priceChain } from "./price";

/** A model's parameters, with a `Value` in place of each number that can be fitted or bumped. */
export type ParameterSensitivities<Parameters, Value = number> = Parameters extends number
  ? Value
  : { -readonly [Key in keyof Parameters as Exclude<Key, "until">]: ParameterSensitivities<Parameters[Key], Value> };

/** A price and its sensitivities, each per unit: a delta of 0.5, a vega per 1.00 of vol, a rho per 1.00 of rate. */
export interface Greeks<Parameters extends object = object, Value = number> {
  price: Value;
  /** ∂price/∂spot. */
  delta: Value;
  /** ∂²price/∂spot². */
  gamma: Value;
  /** The change per year as time passes, with the market and the model as they are: −∂price/∂maturity. */
  theta: Value;
  /** ∂price/∂rate, for a parallel shift of the curve. */
  rho: Value;
  /** ∂price/∂√v0. */
  vega: Value;
  /** ∂²price/∂spot∂√v0. */
  vanna: Value;
  /** ∂²price/∂(√v0)². */
  volga: Value;
  /** ∂price/∂parameter, in the shape of `model.parameters`. */
  parameters: ParameterSensitivities<Parameters, Value>;
}

const NAMES = ["price", "delta", "gamma", "theta", "rho", "vega", "vanna", "volga"] as const;
/** The integrals for ∂F, F·∂F², ∂T, ∂s, ∂F∂s and ∂s² come before those for the parameters. */
const MARKET_SLOPES = 6;

/** The price and Greeks of a European option. They are integrals like the price's own, not bumps. */
export function greeks<Parameters extends object>(
  model: Model<string, Parameters>,
  market: Market,
  option: EuropeanOption,
  settings?: PriceSettings,
): Greeks<Parameters> {
  const tolerance = checkCall(model, market, settings);
  checkContractKind(option, EUROPEAN);
  const { type, strike, maturity } = option;
  const table = tabulate(model, market, { type, strikes: [strike], maturity }, tolerance);
  return shape(model, (row) => table[row]);
}

/** The prices and Greeks of European options of one maturity, each an array in the order of `strikes`. */
export function greeksChain<Parameters extends object>(
  model: Model<string, Parameters>,
  market: Market,
  chain: OptionChain,
  settings?: PriceSettings,
): Greeks<Parameters, Float64Array> {
  const tolerance = checkCall(model, market, settings);
  checkChain(chain);
  const table = tabulate(model, market, chain, tolerance);
  const count = chain.strikes.length;
  return shape(model, (row) => table.slice(row * count, (row + 1) * count));
}

/** A row for each of NAMES and then for each free parameter, with a column for each strike. */
function tabulate(model: Model, market: Market, chain: OptionChain, tolerance: number): Float64Array {
  const { type, strikes, maturity: T } = chain;
  const count = strikes.length;
  const parameters = model.freeParameters();
  const parameterCount = parameters.length;
  const bumps = needsBumps(model, parameters);
  const { displacement } = model;
  const { forward, discount, unit, ks, order, logScale, value, slopes } = sliceAt(
    model,
    market,
    strikes,
    T,
    tolerance,
    PRICE_FLOOR,
    {
      count: MARKET_SLOPES + (bumps ? 0 : parameterCount),
      startsWithDelta: true,
      factors: (nodes, nodeCount, out) => greekFactors(model, T, nodes, nodeCount, out),
    },
  );
  const sign = displacement && displacement.scale < 0 ? -1 : 1;
  const r = forwardRate(market.rate, T);
  const carry = r - forwardRate(market.dividendYield, T);
  const growth = forward / market.spot;

  const terms = parityTerms(model, type, forward);
  const table = new Float64Array(count * (NAMES.length + parameterCount));
  for (let i = 0; i < count; i++) {
    const at = order ? order[i] : i;
    const strike = strikes[at];
    // The scale is applied in two halves, since it may underflow alone.
    const root = Math.exp(logScale[i] / 2);
    const slope = (n: number): number => root * discount * slopes[n][i] * root;
    const timeValue = unscale(logScale[i], unit * value[i]);
    const price = discount * byParity(timeValue, terms, strike);
    // The integral is for one of the call and the put; parity gives the other's ∂/∂F.
    const integratedCall = ks[i] >= 0 === sign > 0;
    const isCall = type === "otm" ? strike >= forward : type === "call";
    const byForward = sign * slope(0) + discount * (Number(isCall) - Number(integratedCall));
    // price − F·∂price/∂F, without the intrinsic values that would cancel.
    const strikePart =
      discount * (timeValue - strike * (Number(isCall) - Number(integratedCall))) - sign * slope(0) * forward;
    table[at] = price;
    table[at + count] = byForward * growth;
    table[at + 2 * count] = (slope(1) / unit) * growth * growth;
    table[at + 3 * count] = r * price - unit * slope(2) - carry * forward * byForward;
    table[at + 4 * count] = 0 - T * strikePart;
    table[at + 5 * count] = unit * slope(3);
    table[at + 6 * count] = sign * slope(4) * growth;
    table[at + 7 * count] = unit * slope(5);
    for (let n = MARKET_SLOPES; n < slopes.length; n++)
      table[at + (n - MARKET_SLOPES + NAMES.length) * count] = unit * slope(n);
  }
  if (bumps) {
    const rows = bumpParameters(model, (bumped) => priceChain(bumped, market, chain));
    for (const [n, row] of rows.entries()) table.set(row, (NAMES.length + n) * count);
  }
  return table;
}

/** ∂/∂F brings down iz, F·∂²/∂F² brings down −z(z + i), and anything else the matching derivative of ψ. */
function greekFactors(model: Model, T: number, nodes: ComplexArray, count: number, out: ComplexArray[]): void {
  const [delta, gamma, maturity, vega, vanna, volga, ...parameters] = out;
  model.greekTermsBatch(nodes, count, T, { maturity, volatility: vega, volatility2: volga });
  if (parameters.length > 0) model.gradientBatch(nodes, count, T, parameters);
  for (let j = 0; j < count; j++) {
    const x = nodes.re[j];
    const y = nodes.im[j];
    const a = vega.re[j];
    const b = vega.im[j];
    delta.re[j] = -y;
    delta.im[j] = x;
    gamma.re[j] = y * (y + 1) - x * x;
    gamma.im[j] = -x * (2 * y + 1);
    vanna.re[j] = -y * a - x * b;
    vanna.im[j] = x * a - y * b;
    volga.re[j] += a * a - b * b;
    volga.im[j] += 2 * a * b;
  }
}

/** Names the rows, and nests those of the parameters along their paths, as in `factors.1.kappa`. */
function shape<Parameters extends object, Value>(
  model: Model<string, Parameters>,
  row: (index: number) => Value,
): Greeks<Parameters, Value> {
  const parameters: Record<string, unknown> = {};
  model.freeParameters().forEach(({ name }, n) => {
    const path = name.split(".");
    let parent = parameters;
    for (let depth = 0; depth < path.length - 1; depth++) {
      parent[path[depth]] ??= /^\d+$/.test(path[depth + 1]) ? [] : {};
      parent = parent[path[depth]] as Record<string, unknown>;
    }
    parent[path[path.length - 1]] = row(NAMES.length + n);
  });
  const [price, delta, gamma, theta, rho, vega, vanna, volga] = NAMES.map((_, n) => row(n));
  return {
    price,
    delta,
    gamma,
    theta,
    rho,
    vega,
    vanna,
    volga,
    parameters: parameters as ParameterSensitivities<Parameters, Value>,
  };
}
