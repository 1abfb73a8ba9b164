// The fit's errors by expiry and delta. Delta puts a day's strikes and a decade's on one scale.
import { normalCdf } from "@heston/black";
import { axisX, axisY, cell, text } from "@observablehq/plot";
import { bisectRight, extent, mean, quantile, range, rollups } from "d3-array";
import type { Chart } from "../chart";
import { formatFixed, formatTick } from "../format";
import { palette } from "../palette";
import type { Expiry } from "./expiries";

/** The deltas, in percent, that name the columns of one wing, from the far end to the money. */
const WING = [1, 2, 5, 10, 15, 20, 25, 30, 35, 40, 45];
const COLUMNS = [...WING.map((delta) => `${delta}P`), "ATM", ...WING.map((delta) => `${delta}C`).reverse()];
const PUT_DELTAS = [...WING, 50, ...WING.map((delta) => 100 - delta).reverse()];
const EDGES = PUT_DELTAS.slice(1).map((delta, i) => (delta + PUT_DELTAS[i]) / 200);
/** The colours change at these multiples of a unit that suits the fit. */
const STEPS = [-10, -5, -2, -1, 1, 2, 5, 10];
const UNITS = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2];
const WIDTH_FOR_NUMBERS = 31;

/** The mean error, model minus market in vol points, of the quotes nearest to one delta in one expiry. */
export interface Residual {
  row: number;
  column: string;
  error: number;
}

/** Each expiry's errors, gathered by the forward delta of the quote's own vol. */
export function residualsOf(expiries: Expiry[]): Residual[] {
  return expiries.flatMap(({ quotes, forward, maturity }, row) =>
    rollups(
      quotes,
      (near) => mean(near, (quote) => 100 * quote.error) ?? 0,
      ({ strike, vol }) => {
        const deviation = vol * Math.sqrt(maturity);
        const d1 = Math.log(forward / strike) / deviation + deviation / 2;
        return COLUMNS[bisectRight(EDGES, normalCdf(-d1))];
      },
    ).map(([column, error]) => ({ row, column, error })),
  );
}

/** A map of the residuals, with a row for each expiry. */
export function residualChart(expiries: Expiry[]): Chart {
  const residuals = residualsOf(expiries);
  const large = quantile(residuals, 0.95, ({ error }) => Math.abs(error)) ?? 0;
  const unit = UNITS.find((size) => 12 * size >= large) ?? UNITS[UNITS.length - 1];
  const limits = STEPS.map((step) => step * unit);
  const shade = ({ error }: Residual): number => bisectRight(limits, error);
  const [first = 0, last = 0] = extent(residuals, ({ column }) => COLUMNS.indexOf(column));
  const columns = COLUMNS.slice(first, last + 1);
  const marginLeft = 18 + 6.4 * Math.max(...expiries.map(({ name }) => name.length), 5);
  const bounds = limits.map(formatTick);

  return {
    title: "Residuals",
    note: "Model minus market, in vol points, averaged by delta. Blue is where the model is too low, orange too high.",
    legend: palette.diverging.map((color, i) => ({
      color,
      label:
        i === 0 ? `< ${bounds[0]}` : i === bounds.length ? `> ${bounds[i - 1]}` : `${bounds[i - 1]} to ${bounds[i]}`,
    })),
    options(width) {
      const roomy = (width - marginLeft) / columns.length >= WIDTH_FOR_NUMBERS;
      const place = { x: "column", y: "row" };
      const ticks = columns.filter((_, i) => roomy || (first + i - WING.length) % 3 === 0);
      const bare = { tickSize: 0, tickPadding: 6 };
      return {
        height: 46 + expiries.length * (expiries.length > 20 ? 16 : 24),
        marginTop: 42,
        marginRight: 2,
        marginBottom: 4,
        marginLeft,
        x: { type: "band", domain: columns, padding: 0, round: false },
        y: { type: "band", domain: range(expiries.length), padding: 0, round: false },
        color: { type: "identity" },
        marks: [
          axisX({ ...bare, ticks, anchor: "top", label: "Delta (%): puts, low strikes, on the left" }),
          axisY({ ...bare, label: null, tickFormat: (row: number) => expiries[row].name }),
          cell(residuals, { ...place, fill: (one: Residual) => palette.diverging[shade(one)], inset: 0.5, rx: 2 }),
          text(roomy ? residuals : [], {
            ...place,
            text: ({ error }: Residual) => formatFixed(error, unit < 0.01 ? 3 : unit < 0.2 ? 2 : 1),
            fill: (one: Residual) => (shade(one) % bounds.length === 0 ? "var(--card)" : "var(--ink)"),
            fontSize: 10,
          }),
        ],
      };
    },
  };
}
