import { type Axis, type Chart, curveChart, modelName, palette, type Series } from "@heston/charts";
import type { Profile } from "./profile";

type Measure = keyof Profile["model"];

/** The charts of a profile, for a model of this `kind`. */
export function profileCharts(
  profile: Profile,
  kind: string,
): Record<"smile" | "density" | "difference", Chart> & { greeks: Chart[] } {
  const { strikes, forward, model, black } = profile;
  const [name, color] = [modelName(kind), palette.series[0]];
  const x: Axis = { label: "Strike", rule: forward, domain: [strikes[0], strikes[strikes.length - 1]] };
  const pair = (key: Measure, scale = 1): Series[] => [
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
    x: [strikes[0], ...strikes, strikes[strikes.length - 1]],
    y: [0, ...y, 0],
    color,
    stroke: "band",
  });
  const gap = model.price.map((price, i) => price - black.price[i]);
  const greek = (title: string, key: Measure, label: string): Chart => ({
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
