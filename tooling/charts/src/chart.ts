import { type Plot, type PlotOptions, plot } from "@observablehq/plot";
import type { Curves, Stroke } from "./curves";

/** One entry of a legend. Colours are CSS colours, usually from `palette`. */
export interface LegendEntry {
  label: string;
  color: string;
  stroke?: Stroke | "rule";
}

/** A chart that is not yet drawn, so that the report and the page can each choose its width. */
export interface Chart {
  title: string;
  /** A line under the title that says how to read it. */
  note?: string;
  legend: LegendEntry[];
  /** Plot's options at a width in CSS pixels. */
  options(width: number): PlotOptions;
  /** Present if the data are curves, which can be moved without drawing the axes again. */
  curves?: Curves;
}

/** A chart as SVG, with its scales. */
export type Drawing = SVGSVGElement & Plot;

/** Draws `chart` at a width in CSS pixels, with the elements of `document`. */
export function drawChart(chart: Chart, width: number, document: Document): Drawing {
  const drawing = plot({ ...chart.options(width), width, document, className: "plot" });
  // Plot puts a style sheet in every chart; one in STYLES serves them all.
  drawing.querySelector("style")?.remove();
  return drawing as Drawing;
}
