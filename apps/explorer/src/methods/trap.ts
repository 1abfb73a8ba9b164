// The "little Heston trap" of Albrecher, Mayer, Schoutens and Tistaert (2007): Heston's own form of the characteristic
// function takes a logarithm that jumps between branches.
import { type HestonForm, type HestonModel, hestonFunction } from "@heston/charfn";
import { type Chart, curveChart, palette, type Series } from "@heston/charts";
import { discountFactor, forwardPrice, HestonError, type Market } from "@heston/core";
import { gaussLegendreRule, price } from "@heston/inversion";
import { range } from "d3-array";
import { attempt } from "../attempt";
import { reach } from "./reach";

const DRAWN_POINTS = 300;
const UNIT_RULE = gaussLegendreRule({ points: 160, upper: 1 });
const LONGEST = 15;
const RIGHT = { label: "Little-trap form", color: palette.series[0] };
const WRONG = { label: "Heston's original form", color: palette.series[1], stroke: "dashed" } as const;

/** A call struck at the spot, with the maturity in years. */
export interface TrapCase {
  model: HestonModel;
  market: Market;
  maturity: number;
}

/** Re[e^(−iuk)·f_j(u)/(iu)], whose integral gives P_j. It is NaN where the form overflows. */
function integrand({ model, market, maturity }: TrapCase, j: 1 | 2, form: HestonForm): (u: number) => number {
  const k = Math.log(market.spot / forwardPrice(market, maturity));
  return (u) => {
    const value = attempt(() => hestonFunction(model.parameters, j, u, maturity, form));
    return value instanceof HestonError ? NaN : (value.f.im * Math.cos(u * k) - value.f.re * Math.sin(u * k)) / u;
  };
}

/** The call by Heston's P₁ and P₂ in one form, wrong or right. The tail in which a form overflows counts as zero. */
export function callByForm(trap: TrapCase, form: HestonForm): number {
  const { market, maturity } = trap;
  const upper = reach(trap.model, maturity, 1e-7);
  const [P1, P2] = ([1, 2] as const).map((j) => {
    const f = integrand(trap, j, form);
    // With u = upper·x², the nodes gather near zero, where the jumps that matter are.
    return 0.5 + UNIT_RULE.integrate((x) => 2 * upper * x * (f(upper * x * x) || 0)) / Math.PI;
  });
  return discountFactor(market, maturity) * (forwardPrice(market, maturity) * P1 - market.spot * P2);
}

/** The call by the default engine. */
export function trueCall({ model, market, maturity }: TrapCase): number {
  return price(model, market, { type: "call", strike: market.spot, maturity });
}

/** The integrand of P₂, and the phase that breaks it, in both forms. */
export function trapCharts(trap: TrapCase): Chart[] {
  const upper = reach(trap.model, trap.maturity, 0.01);
  const us = range(1, DRAWN_POINTS + 1).map((i) => (upper * i) / DRAWN_POINTS);
  const both = (of: (form: HestonForm) => (u: number) => number): Series[] => [
    { ...RIGHT, x: us, y: us.map(of("little-trap")) },
    { ...WRONG, x: us, y: us.map(of("original")) },
  ];
  const phase = (form: HestonForm) => (u: number) => {
    const value = attempt(() => hestonFunction(trap.model.parameters, 2, u, trap.maturity, form));
    return value instanceof HestonError ? NaN : value.C.im;
  };
  const x = { label: "Frequency u", domain: [0, upper] as [number, number] };
  return [
    curveChart({
      title: "The phase jumps",
      note: "Each jump is 4πκθ/σ², where the logarithm changes branch.",
      x,
      y: { label: "Im C(u) (radians)", rule: 0 },
      series: both(phase),
    }),
    curveChart({
      title: "So the integrand breaks",
      note: "Its integral gives the chance that the call is exercised.",
      x,
      y: { label: "Integrand of P₂", rule: 0 },
      series: both((form) => integrand(trap, 2, form)),
    }),
  ];
}

/** The call's price against its maturity, in both forms. */
export function trapPriceChart(model: HestonModel, market: Market): Chart {
  const maturities = range(1, 2 * LONGEST + 1).map((halfYears) => halfYears / 2);
  const along = (of: (trap: TrapCase) => number): Pick<Series, "x" | "y"> => ({
    x: maturities,
    y: maturities.map((maturity) => of({ model, market, maturity })),
  });
  return curveChart({
    title: "And the price is wrong",
    note: "A call struck at the spot. Short maturities hide the fault.",
    x: { label: "Maturity (years)", domain: [0, LONGEST] },
    y: { label: "Price (currency)", rule: 0 },
    series: [
      { ...RIGHT, ...along(trueCall) },
      { ...WRONG, ...along((trap) => callByForm(trap, "original")) },
    ],
  });
}
