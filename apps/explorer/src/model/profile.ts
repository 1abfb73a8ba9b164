// What a model looks like at one maturity, beside the Black–Scholes model with the same variance of ln S.
import { blackGreeks, impliedVols } from "@heston/black";
import { cumulants, type Model, modelFromJSON } from "@heston/charfn";
import type { VolGrid } from "@heston/charts";
import { discountFactor, forwardPrice, HestonError, type Market } from "@heston/core";
import { greeksChain, priceChain, smile } from "@heston/inversion";
import { nice, range } from "d3-array";
import { attempt } from "../attempt";
import type { ModelJSON } from "../state/state";

/** A model at one maturity, strike by strike. */
export interface Profile {
  forward: number;
  /** √(Var ln S / T), as a fraction. */
  matchedVol: number;
  /** Of ln S. */
  skewness: number;
  excessKurtosis: number;
  /** The Black vol at the forward. */
  atmVol: number;
  strikes: number[];
  model: Calls;
  black: Calls;
}

const MEASURES = ["price", "delta", "gamma", "vega", "theta"] as const;
type Calls = Record<(typeof MEASURES)[number] | "vol" | "density", number[]>;

const POINTS = 101;
/** Far finer than a pixel, and quicker than the default. */
const DRAWING = { tolerance: 1e-6 };
/** Closer together at the short end, where the surface bends. */
const SURFACE_MATURITIES = [1, 1.5, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24].map((months) => months / 12);
const SURFACE_MONEYNESS = range(21).map((i) => 0.7 + 0.03 * i);

/** The calls, smile and density of `model` and of its Black–Scholes match, with `maturity` in years. */
export function profileOf(model: Model, market: Market, maturity: number): Profile {
  const [, c2, c3, c4] = cumulants(model, maturity);
  if (!(c2 > 0))
    throw new HestonError(
      "invalid-argument",
      "This model has no variance, so there is nothing to draw; raise v₀ or θ.",
    );
  const matchedVol = Math.sqrt(c2 / maturity);
  const forward = forwardPrice(market, maturity);
  const strikes = strikesAround(forward, Math.sqrt(c2));
  const calls = greeksChain(model, market, { type: "call", strikes, maturity }, DRAWING);
  const blackCalls = strikes.map((strike) => blackGreeks(matchedVol, market, { type: "call", strike, maturity }));
  const gather = (of: (measure: (typeof MEASURES)[number]) => number[], vol: number[]): Calls => {
    // Breeden and Litzenberger's ∂²C/∂K² is gamma·(S/K)², as these prices scale with the spot and the strike together.
    const density = of("gamma").map(
      (gamma, i) => (gamma * (market.spot / strikes[i]) ** 2) / discountFactor(market, maturity),
    );
    return { ...Object.fromEntries(MEASURES.map((measure) => [measure, of(measure)])), vol, density } as Calls;
  };
  const [atmVol, ...vols] = volsAt(model, market, [forward, ...strikes], maturity);
  return {
    forward,
    matchedVol,
    skewness: c3 / c2 ** 1.5,
    excessKurtosis: c4 / c2 ** 2,
    atmVol,
    strikes,
    model: gather((measure) => Array.from(calls[measure]), vols),
    black: gather(
      (measure) => blackCalls.map((call) => call[measure]),
      strikes.map(() => matchedVol),
    ),
  };
}

/** About three deviations each way. The reach moves in steps, so that the axis holds still while a slider moves. */
function strikesAround(forward: number, deviation: number): number[] {
  const reach = Math.min(1.4 ** Math.round(Math.log(3.2 * deviation) / Math.log(1.4)), 3);
  const [low, high] = nice(forward * Math.exp(-1.15 * reach), forward * Math.min(Math.exp(0.9 * reach), 3.5), 8);
  return range(POINTS).map((i) => Math.max(low + ((high - low) * i) / (POINTS - 1), high / 1000));
}

/** The smile, with NaN where the model gives an option no time value, as it may at ρ = ±1. */
function volsAt(model: Model, market: Market, strikes: number[], maturity: number): number[] {
  const vols = attempt(() => smile(model, market, { strikes, maturity }, DRAWING));
  if (!(vols instanceof HestonError)) return Array.from(vols, (vol) => vol || NaN);
  const chain = { type: "otm", strikes, maturity } as const;
  return Array.from(impliedVols(priceChain(model, market, chain, DRAWING), market, chain), (vol) => vol || NaN);
}

/** The vols from a month to two years, and from 70% to 130% of the forward. */
export function volGridOf(model: Model): VolGrid {
  const vols = SURFACE_MATURITIES.map((maturity) => volsAt(model, { spot: 1 }, SURFACE_MONEYNESS, maturity));
  return { moneyness: SURFACE_MONEYNESS, maturities: SURFACE_MATURITIES, vols };
}

/** The same numbers in a worker, for a model that is too slow to follow a slider. */
export function profileJob(
  input: { model: ModelJSON; market: Market; maturity: number },
  report: (update: { profile: Profile; grid: VolGrid; share?: number }) => void,
): void {
  const model = modelFromJSON(input.model);
  report({ profile: profileOf(model, input.market, input.maturity), grid: volGridOf(model) });
}
