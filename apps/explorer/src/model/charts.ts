// What a model looks like at one maturity, beside the Black–Scholes model with the same variance of ln S.
import { blackGreeks } from "@heston/black";
import { cumulants, type Model } from "@heston/charfn";
import { type Axis, type Chart, curveChart, modelName, palette, type Series, surfaceChart } from "@heston/charts";
import { discountFactor, forwardPrice, HestonError, type Market } from "@heston/core";
import { greeksChain, smile } from "@heston/inversion";
import { nice, range } from "d3-array";
import { attempt } from "../attempt";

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
  return strikes.length === 1 ? [NaN] : strikes.flatMap((strike) => volsAt(model, market, [strike], maturity));
}

/** The surface from a month to two years, and from 70% to 130% of the forward. */
export function modelSurface(model: Model): Chart {
  const vols = SURFACE_MATURITIES.map((maturity) => volsAt(model, { spot: 1 }, SURFACE_MONEYNESS, maturity));
  return surfaceChart({ moneyness: SURFACE_MONEYNESS, maturities: SURFACE_MATURITIES, vols }, 268);
}

/** The charts of a profile, for a model of this `kind`. */
export function profileCharts(
  profile: Profile,
  kind: string,
): Record<"smile" | "density" | "difference", Chart> & { greeks: Chart[] } {
  const { strikes, forward, model, black } = profile;
  const [name, color] = [modelName(kind), palette.series[0]];
  const x: Axis = { label: "Strike", rule: forward, domain: [strikes[0], strikes[POINTS - 1]] };
  const pair = (key: keyof Calls, scale = 1): Series[] => [
    {
      label: "Matched Black–Scholes",
      x: strikes,
      y: black[key].map((y) => scale * y),
      color: palette.reference,
      stroke: "dashed",
    },
    { label: name, x: strikes, y: model[key].map((y) => scale * y), color },
  ];
  const shaded = (y: number[]): Series => ({
    x: [strikes[0], ...strikes, strikes[POINTS - 1]],
    y: [0, ...y, 0],
    color,
    stroke: "band",
  });
  const gap = model.price.map((price, i) => price - black.price[i]);
  const greek = (title: string, key: keyof Calls, label: string): Chart => ({
    ...curveChart({ title, x, y: { label, rule: 0 }, series: pair(key), height: 180, compact: true }),
    legend: [],
  });
  return {
    smile: curveChart({
      title: "Smile",
      note: "The upright line is the forward.",
      x,
      y: { label: "Implied vol (%)" },
      series: pair("vol", 100),
      height: 244,
    }),
    density: curveChart({
      title: "Terminal density",
      note: "Both laws have the same forward and the same variance of ln S.",
      x: { ...x, label: "Price at maturity" },
      y: { label: "Probability per 1% of the forward (%)", rule: 0 },
      series: [shaded(model.density.map((y) => forward * y)), ...pair("density", forward)],
      height: 244,
    }),
    difference: curveChart({
      title: `${name} minus Black–Scholes`,
      note: "The same for a call and a put, by parity.",
      x,
      y: { label: "Price difference (currency)", rule: 0 },
      series: [shaded(gap), { label: "Difference", x: strikes, y: gap, color }],
      height: 244,
    }),
    greeks: [
      greek("Call delta", "delta", "Per unit of spot"),
      greek("Gamma", "gamma", "Per unit of spot, squared"),
      greek("Vega", "vega", "Per unit of √v₀, or of vol"),
      greek("Call theta", "theta", "Per year"),
    ],
  };
}
