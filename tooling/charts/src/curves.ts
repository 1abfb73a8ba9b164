// Charts whose data are a few paths. A series is one SVG element however many points it has, which keeps a report
// of 10,000 quotes light and lets a slider move a chart within a frame.
import {
  axisX,
  axisY,
  type CurveFunction,
  gridX,
  gridY,
  type LineOptions,
  line,
  type Markish,
  ruleX,
  ruleY,
} from "@observablehq/plot";
import { extent, nice, range } from "d3-array";
import type { Chart, Drawing, LegendEntry } from "./chart";
import { formatPower, formatTick } from "./format";

/** How a series is drawn. `band` and `solid` fill it as a polygon. */
export type Stroke = "line" | "dashed" | "thin" | "dots" | "small-dots" | "whiskers" | "band" | "solid";

/** Points to join. A NaN leaves a gap. Only a series with a label is in the legend. */
export interface Series {
  label?: string;
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  color: string;
  stroke?: Stroke;
}

/** An axis. Its label gives the unit. Without a `domain` it covers the data, out to round numbers. */
export interface Axis {
  label: string;
  type?: "linear" | "log" | "sqrt";
  domain?: [number, number];
  /** A value that the axis must reach, and at which a line is ruled. */
  rule?: number;
  ticks?: number[];
  format?: (value: number) => string;
}

/** What `curveChart` draws. */
export interface CurveSettings {
  title: string;
  note?: string;
  x: Axis;
  y: Axis;
  series: Series[];
  /** In CSS pixels. */
  height?: number;
  /** For one of many small charts: tighter margins. */
  compact?: boolean;
}

/** The part of a chart that can move. */
export interface Curves {
  series: Series[];
  /** Equal for two charts that differ only in their points. */
  frame: string;
  /** Present if the axes are the chart's own, so that values can be read off it. */
  axes?: { x: Axis; y: Axis };
}

/** A dot is a short line with round caps. One of no length at all would be left out of a PDF. */
const DOT_LENGTH = 0.1;
const dotted: CurveFunction = (path: Pick<CanvasPath, "moveTo" | "lineTo">) => ({
  lineStart() {},
  lineEnd() {},
  point(x: number, y: number) {
    path.moveTo(x, y);
    path.lineTo(x + DOT_LENGTH, y);
  },
});

const STROKES: Record<Stroke, (color: string) => LineOptions> = {
  line: (stroke) => ({ stroke, strokeWidth: 2 }),
  dashed: (stroke) => ({ stroke, strokeWidth: 1.75, strokeDasharray: "5 4" }),
  thin: (stroke) => ({ stroke, strokeWidth: 0.8, strokeOpacity: 0.5 }),
  dots: (stroke) => ({ stroke, strokeWidth: 5, curve: dotted }),
  "small-dots": (stroke) => ({ stroke, strokeWidth: 2.25, curve: dotted }),
  whiskers: (stroke) => ({ stroke, strokeWidth: 2.5, strokeOpacity: 0.45, strokeLinecap: "butt" }),
  band: (fill) => ({ fill, fillOpacity: 0.18, stroke: "none" }),
  solid: (fill) => ({ fill, stroke: "var(--card)", strokeWidth: 0.5, strokeOpacity: 0.55 }),
};

/** A chart of curves, dots and bands on two labelled axes. */
export function curveChart({ title, note, x, y, series, height = 250, compact }: CurveSettings): Chart {
  const [xDomain, yDomain] = [domainOf(x, series, "x"), domainOf(y, series, "y")];
  return {
    title,
    note,
    legend: legendOf(series),
    curves: { series, axes: { x, y }, frame: JSON.stringify([title, x, y, xDomain, yDomain, height, looksOf(series)]) },
    options(width) {
      const xTicks = ticksOf(x, xDomain, width / 76);
      const yTicks = ticksOf(y, yDomain, height / 48);
      const labels = { tickSize: 0, tickPadding: 7, labelArrow: "none" } as const;
      return {
        height,
        marginTop: 26,
        marginRight: compact ? 8 : 16,
        marginBottom: compact ? 34 : 38,
        marginLeft: compact ? 32 : 46,
        x: { type: x.type, domain: xDomain },
        y: { type: y.type, domain: yDomain },
        marks: [
          gridX({ ...xTicks, stroke: "var(--grid)", strokeOpacity: 1 }),
          gridY({ ...yTicks, stroke: "var(--grid)", strokeOpacity: 1 }),
          axisX({ ...xTicks, ...labels, text: formatOf(x), label: x.label, labelAnchor: "center" }),
          axisY({ ...yTicks, ...labels, text: formatOf(y), label: y.label }),
          x.rule === undefined ? null : ruleX([x.rule], { stroke: "var(--rule)" }),
          y.rule === undefined ? null : ruleY([y.rule], { stroke: "var(--rule)" }),
          ...seriesMarks(series),
        ],
      };
    },
  };
}

/** One mark for each series, which `moveCurves` can find again. */
export function seriesMarks(series: Series[]): Markish[] {
  return series.map((one, index) =>
    line(pointsOf(one), { ...STROKES[one.stroke ?? "line"](one.color), className: `series-${index}` }),
  );
}

/** What a series looks like, apart from where its points are. */
export function looksOf(series: Series[]): string[] {
  return series.map(({ color, stroke }) => `${color} ${stroke}`);
}

/** Moves the paths of a drawing to new `curves` with the same frame. It returns false if one of them has no path. */
export function moveCurves(drawing: Drawing, curves: Curves): boolean {
  const [x, y] = [drawing.scale("x"), drawing.scale("y")];
  if (!x || !y) return false;
  return curves.series.every((series, index) => {
    const path = drawing.querySelector(`.series-${index} path`);
    let [data, isJoined] = ["", false];
    for (let i = 0; i < series.x.length; i++) {
      const isPoint = Number.isFinite(series.x[i] + series.y[i]);
      if (isPoint) {
        const place = `${pixels(x.apply(series.x[i]))},${pixels(y.apply(series.y[i]))}`;
        data += isDotted(series) ? `M${place}h${DOT_LENGTH}` : `${isJoined ? "L" : "M"}${place}`;
      }
      isJoined = isPoint;
    }
    path?.setAttribute("d", data);
    return path !== null || data === "";
  });
}

/** A series as a line with a dot at each point. */
export function withDots(series: Series): Series[] {
  return [series, { ...series, label: undefined, stroke: "dots" }];
}

/** The outline of the region between `lower` and `upper`. */
export function bandBetween(x: number[], lower: number[], upper: number[]): Pick<Series, "x" | "y" | "stroke"> {
  return { x: [...x, ...x.toReversed()], y: [...lower, ...upper.toReversed()], stroke: "band" };
}

function pointsOf({ x, y }: Series): [number, number][] {
  return Array.from(x, (value, i) => [value, y[i]]);
}

function isDotted({ stroke }: Series): boolean {
  return stroke === "dots" || stroke === "small-dots";
}

function pixels(position: number): number {
  return Math.round(100 * position) / 100;
}

function legendOf(series: Series[]): LegendEntry[] {
  return series.flatMap(({ label, color, stroke = "line" }) => (label ? [{ label, color, stroke }] : []));
}

function domainOf(axis: Axis, series: Series[], key: "x" | "y"): [number, number] {
  if (axis.domain) return axis.domain;
  const values = [axis.rule ?? NaN, ...series.flatMap((one) => Array.from(one[key]))];
  const [low = 1, high = 1] = extent(values.filter((v) => Number.isFinite(v) && (axis.type !== "log" || v > 0)));
  if (axis.type === "log") return [10 ** Math.floor(Math.log10(low)), 10 ** Math.floor(Math.log10(high) + 1)];
  // Rounding noise in a flat curve must not fill the chart.
  const size = Math.max(Math.abs(low), Math.abs(high));
  const padding = high - low > 1e-6 * size && size > 1e-10 ? 0 : size > 1e-10 ? size / 10 : 1;
  return nice(low - padding, high + padding, 5);
}

function ticksOf(axis: Axis, [low, high]: [number, number], count: number): { ticks: number | number[] } {
  if (axis.ticks) return { ticks: axis.ticks };
  if (axis.type !== "log") return { ticks: Math.max(3, Math.round(count)) };
  const [first, last] = [Math.ceil(Math.log10(low) - 1e-9), Math.floor(Math.log10(high) + 1e-9)];
  return { ticks: range(first, last + 1, Math.ceil((last - first + 1) / (count + 2))).map((n) => 10 ** n) };
}

function formatOf(axis: Axis): (value: number) => string {
  return axis.format ?? (axis.type === "log" ? formatPower : formatTick);
}
