// An implied-volatility surface in three dimensions, projected by hand so that it needs no WebGL and prints.
import { line, text } from "@observablehq/plot";
import { extent, nice, range, ticks } from "d3-array";
import type { Chart } from "./chart";
import { type Series, seriesMarks } from "./curves";
import { formatTenor, formatTick } from "./format";
import { palette } from "./palette";

/** Vols as fractions on a grid: `vols[j][i]` is at `maturities[j]` (years, increasing) and `moneyness[i]` (K/F). */
export interface VolGrid {
  moneyness: number[];
  maturities: number[];
  vols: ArrayLike<number>[];
}

type Point = [number, number];

/** From the unit cube (strike, maturity, vol) to the page. The short end, which is steepest, lies at the back. */
const project = (k: number, t: number, v: number): Point => [
  0.64 * k + 0.36 * (1 - t),
  0.3 * (1 - t) + 0.14 * (1 - k) + 0.56 * v,
];

/** The surface as a mesh, coloured by height. */
export function surfaceChart({ moneyness, maturities, vols }: VolGrid, height = 250): Chart {
  const [least = 0, most = 1] = extent(vols.flatMap((row) => Array.from(row, (vol) => 100 * vol)));
  const [low, high] = nice(Math.max(least - 0.05, 0), most + 0.05, 3);
  const level = (percent: number): number => (percent - low) / (high - low);
  const [lastStrike, lastMaturity] = [moneyness.length - 1, maturities.length - 1];

  const bands = palette.sequential.map(
    (color) => ({ color, stroke: "solid", x: [] as number[], y: [] as number[] }) satisfies Series,
  );
  for (const j of range(lastMaturity)) {
    for (const i of range(lastStrike)) {
      const corners = [
        [i, j],
        [i + 1, j],
        [i + 1, j + 1],
        [i, j + 1],
        [i, j],
      ].map(([a, b]) => [a / lastStrike, b / lastMaturity, level(100 * vols[b][a])]);
      if (corners.some((corner) => Number.isNaN(corner[2]))) continue;
      const share = ((corners[0][2] + corners[2][2]) / 2 - level(least)) / (level(most + 0.01) - level(least));
      const band = bands[Math.max(0, Math.floor(share * bands.length))];
      for (const [x, y] of [...corners.map(([k, t, v]) => project(k, t, v)), [NaN, NaN]]) {
        band.x.push(x);
        band.y.push(y);
      }
    }
  }

  const [first, last] = [100 * moneyness[0], 100 * moneyness[lastStrike]];
  const strikeTicks = ticks(first, last, 4).map((value) => ({ value, at: (value - first) / (last - first) }));
  const maturityTicks = range(0, lastMaturity + 1, 3).map((j) => ({ value: maturities[j], at: j / lastMaturity }));
  const volTicks = ticks(low, high, 4).map((value) => ({ value, at: level(value) }));
  const grid: Point[][] = [
    ...[...strikeTicks, { at: 1 }].map(({ at }) => [project(at, 1, 0), project(at, 0, 0), project(at, 0, 1)]),
    ...maturityTicks.map(({ at }) => [project(1, at, 0), project(0, at, 0), project(0, at, 1)]),
    ...volTicks.map(({ at }) => [project(0, 1, at), project(0, 0, at), project(1, 0, at)]),
  ];
  const labels = (list: typeof volTicks, place: (at: number) => Point, format: typeof formatTick, options: object) =>
    text(
      list.map(({ at }) => place(at)),
      { text: list.map(({ value }) => format(value)), ...options },
    );

  return {
    title: "Volatility surface",
    note: "Implied vol by strike and maturity; brighter is higher.",
    legend: [],
    curves: { series: bands, frame: JSON.stringify([low, high, first, last, maturities, height]) },
    options: () => ({
      height,
      marginTop: 6,
      marginRight: 34,
      marginBottom: 26,
      marginLeft: 34,
      x: { domain: [0, 1], axis: null },
      y: { domain: [0, 1], axis: null },
      marks: [
        line(
          grid.flatMap((points) => [...points, [NaN, NaN]]),
          { stroke: "var(--line)", strokeWidth: 1 },
        ),
        ...seriesMarks(bands),
        labels(strikeTicks, (at) => project(at, 1, 0), formatTick, { dx: -6, dy: 10 }),
        labels(maturityTicks, (at) => project(1, at, 0), formatTenor, { dx: 8, dy: 5, textAnchor: "start" }),
        labels(volTicks, (at) => project(0, 1, at), formatTick, { dx: -7, textAnchor: "end" }),
        text([project(0.4, 1, 0)], { text: ["Strike (% of forward)"], dx: -16, dy: 33 }),
        text([project(1, 0.55, 0)], { text: ["Maturity"], dx: 26, dy: 26, textAnchor: "start" }),
        text([project(0, 1, 1)], { text: ["Implied vol (%)"], dx: -32, dy: -38, textAnchor: "start" }),
      ],
    }),
  };
}
