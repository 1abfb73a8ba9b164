import { CALIBRATION_KINDS, type CalibrationResult } from "@heston/calibration";
import { HestonError } from "@heston/core";
import { smile } from "@heston/inversion";
import { range } from "d3-array";
import type { Chart, LegendEntry } from "../chart";
import { curveChart, type Series } from "../curves";
import { formatCount, formatFixed, formatTenor } from "../format";
import { modelName } from "../names";
import { palette } from "../palette";
import type { Expiry } from "./expiries";

/** One model's fit, by expiry. */
export interface FitByExpiry {
  fit: CalibrationResult;
  expiries: Expiry[];
}

/** With this many quotes, the model's vols at their strikes already make a smooth line. */
const DENSE = 40;
const MARKET = "var(--ink)";

/** A model's name and its colour, which is the same wherever it appears. */
export function modelKey({ model }: CalibrationResult): LegendEntry & { stroke: "line" } {
  const index = Math.max((CALIBRATION_KINDS as readonly string[]).indexOf(model.kind), 0);
  return { label: modelName(model.kind), color: palette.series[index], stroke: "line" };
}

/** The legend that all the smiles share. */
export function smileLegend(fits: CalibrationResult[]): LegendEntry[] {
  const hasSpreads = fits[0].quotes.some((quote) => quote.askVol !== undefined);
  return [
    { label: hasSpreads ? "Market mid" : "Market", color: MARKET, stroke: "dots" },
    ...(hasSpreads ? [{ label: "Bid to ask", color: palette.reference, stroke: "whiskers" } as const] : []),
    ...fits.map(modelKey),
  ];
}

/** The quotes of the first fit's expiry number `index`, with each model's smile. */
export function smileChart(fits: FitByExpiry[], index: number): Chart {
  const { name, maturity, quotes, errors, forward } = fits[0].expiries[index];
  const strikes = quotes.map((quote) => quote.strike);
  const spreads: Series = {
    x: strikes.flatMap((strike) => [strike, strike, NaN]),
    y: quotes.flatMap(({ vol, bidVol = vol, askVol = vol }) => [100 * bidVol, 100 * askVol, NaN]),
    color: palette.reference,
    stroke: "whiskers",
  };
  const mids: Series = {
    label: "Market",
    x: strikes,
    y: quotes.map(({ vol }) => 100 * vol),
    color: MARKET,
    stroke: "small-dots",
  };
  const models = fits.flatMap(({ fit, expiries }) => {
    const expiry = expiries.find((other) => other.maturity === maturity);
    return expiry ? [{ ...modelSmile(fit, expiry), ...modelKey(fit) }] : [];
  });
  const [low, high] = [Math.min(strikes[0], forward), Math.max(strikes[strikes.length - 1], forward)];
  const margin = 0.03 * (high - low || forward);
  const isSparse = fits[0].expiries.every((expiry) => expiry.quotes.length < DENSE);
  const tenor = formatTenor(maturity);
  const chart = curveChart({
    title: name === tenor ? name : `${name} · ${tenor}`,
    note: `${formatCount(quotes.length)} quotes · RMSE ${formatFixed(100 * errors.rmse)} vol points`,
    x: { label: "Strike", rule: forward, domain: [low - margin, high + margin] },
    y: { label: "Implied vol (%)" },
    series: [spreads, ...models.toReversed(), isSparse ? { ...mids, stroke: "dots" } : mids],
    height: 190,
    compact: true,
  });
  return { ...chart, legend: [] };
}

function modelSmile({ model, market }: CalibrationResult, { quotes, maturity }: Expiry): Pick<Series, "x" | "y"> {
  const [first, last] = [quotes[0].strike, quotes[quotes.length - 1].strike];
  if (quotes.length < DENSE) {
    const strikes = range(DENSE).map((i) => first + ((last - first) * i) / (DENSE - 1));
    try {
      return {
        x: strikes,
        y: smile(model, market, { strikes, maturity }, { tolerance: 1e-6 }).map((vol) => 100 * vol),
      };
    } catch (error) {
      // Where a far wing has no vol, the quoted strikes still have the fit's own.
      if (!(error instanceof HestonError)) throw error;
    }
  }
  return { x: quotes.map((quote) => quote.strike), y: quotes.map((quote) => 100 * quote.modelVol || NaN) };
}
