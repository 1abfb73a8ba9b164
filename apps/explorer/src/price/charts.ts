import { bandBetween, type Chart, curveChart, formatPercent, palette, type Series } from "@heston/charts";
import type { Contract } from "@heston/core";
import type { PathResult } from "@heston/mc";
import type { ExerciseBoundary } from "@heston/pde";
import { bisectCenter, range } from "d3-array";
import type { Checkpoint, Ladder } from "./job";

const [BLUE, ORANGE, GREEN] = palette.series;
const HEIGHT = 260;
const LEVELS = {
  barrier: "Barrier",
  lowerBarrier: "Lower barrier",
  upperBarrier: "Upper barrier",
  autocallBarrier: "Autocall barrier",
  protectionBarrier: "Protection barrier",
};
const VANILLAS = ["european", "american", "bermudan"];

/** The estimate and its confidence band as the paths add up to `total`. */
export function convergenceChart(checkpoints: Checkpoint[], total: number): Chart {
  const of = (key: keyof Checkpoint): number[] => checkpoints.map((checkpoint) => checkpoint[key]);
  const last = Math.max(total, checkpoints[checkpoints.length - 1].paths);
  return curveChart({
    title: "The estimate as paths add up",
    note: "A hundred times the paths make the band ten times narrower.",
    x: { label: "Paths", type: "log", domain: [Math.min(checkpoints[0].paths, last / 10), last] },
    y: { label: "Price (currency)" },
    series: [
      { label: "95% confidence band", ...bandBetween(of("paths"), of("lower"), of("upper")), color: BLUE },
      {
        label: "Estimate",
        x: of("paths"),
        y: of("price"),
        color: BLUE,
        stroke: checkpoints.length > 1 ? "line" : "dots",
      },
    ],
    height: HEIGHT,
  });
}

/** Some paths of the spot, against the contract's levels, and of its vol. */
export function pathCharts({ times, paths, spots, variances }: PathResult, contract: Contract): Chart[] {
  const x = { label: "Time (years)", domain: [0, times[times.length - 1]] as [number, number] };
  const bundle = (values: Float64Array, color: string): Series[] => {
    const path = (i: number): number[] => Array.from(values.subarray(i * times.length, (i + 1) * times.length));
    const others = range(1, paths);
    return [
      { x: others.flatMap(() => [...times, NaN]), y: others.flatMap((i) => [...path(i), NaN]), color, stroke: "thin" },
      { label: "One path", x: times, y: path(0), color: "var(--ink)" },
    ];
  };
  const levels = Object.entries(LEVELS).flatMap(([name, label], i): Series[] => {
    const level = contract[name as keyof Contract];
    return typeof level === "number"
      ? [{ label, x: x.domain, y: [level, level], color: i % 2 ? GREEN : ORANGE, stroke: "dashed" }]
      : [];
  });
  return [
    curveChart({
      title: "Paths of the spot",
      note: `${paths} paths of the same scheme, on a fine grid.`,
      x,
      y: { label: "Price" },
      series: [...bundle(spots, BLUE), ...levels],
      height: HEIGHT,
    }),
    curveChart({
      title: "Paths of the vol",
      note: "The square root of the variance along the same paths.",
      x,
      y: { label: "Vol (%)", rule: 0 },
      series: bundle(
        variances.map((v) => 100 * Math.sqrt(Math.max(v, 0))),
        GREEN,
      ),
      height: HEIGHT,
    }),
  ];
}

/** Where to exercise: at today's variance `v0`, and at about half and twice today's vol. */
export function boundaryChart(
  { times, spots, variances, spotsByVariance }: ExerciseBoundary,
  contract: Contract,
  v0: number,
): Chart {
  const { type, strike, maturity } = contract as Contract & { type: string; strike: number };
  const stroke = contract.kind === "bermudan" ? "dots" : "line";
  const curve = (levels: Float64Array, label: string, color: string): Series => ({
    label,
    x: times,
    y: levels.map((level) => (level > 0 && level < Infinity ? level : NaN)),
    color,
    stroke,
  });
  const atVariance = (variance: number, color: string): Series => {
    const j = bisectCenter(variances, variance);
    return curve(spotsByVariance[j], `Vol ${formatPercent(Math.sqrt(variances[j]), 0)}`, color);
  };
  const curves = [
    atVariance(v0 / 4, GREEN),
    curve(spots, `Vol ${formatPercent(Math.sqrt(v0), 0)}, as today`, BLUE),
    atVariance(4 * v0, ORANGE),
  ];
  const isExercised = curves.some(({ y }) => Array.from(y).some(Number.isFinite));
  return curveChart({
    title: "Exercise boundary",
    note: isExercised
      ? `Exercise when the spot is ${type === "put" ? "below" : "above"} the line for the vol of the day.`
      : "Early exercise never pays here, so the option is worth the European one.",
    x: { label: "Time (years)", domain: [0, maturity] },
    y: { label: "Spot" },
    series: [
      ...(isExercised ? curves : []),
      { label: "Strike", x: [0, maturity], y: [strike, strike], color: palette.reference, stroke: "dashed" },
    ],
    height: HEIGHT,
  });
}

/** Today's price as the spot or the maturity moves. */
export function ladderChart({ along, x, prices }: Ladder, contract: Contract, spot: number): Chart {
  const series: Series[] = [{ label: "Price today", x, y: prices, color: BLUE }];
  if (along === "spot" && VANILLAS.includes(contract.kind ?? "european")) {
    const { type, strike } = contract as Contract & { type: string; strike: number };
    const kinked = [...x, strike].filter((level) => level >= x[0] && level <= x[x.length - 1]).sort((a, b) => a - b);
    const payoff = kinked.map((level) => Math.max(type === "call" ? level - strike : strike - level, 0));
    series.unshift({ label: "Payoff", x: kinked, y: payoff, color: palette.reference, stroke: "dashed" });
  }
  return curveChart({
    title: `Price against ${along}`,
    note: `The upright line is ${along === "spot" ? "today's spot" : "this contract"}.`,
    x: along === "spot" ? { label: "Spot", rule: spot } : { label: "Maturity (years)", rule: contract.maturity },
    y: { label: "Price (currency)" },
    series,
    height: HEIGHT,
  });
}
