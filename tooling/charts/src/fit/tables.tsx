import type { CalibrationResult, ParameterFit } from "@heston/calibration";
import { fellerRatio, type HestonParameters } from "@heston/charfn";
import type { DropReason, SurfaceResult } from "@heston/quotes";
import { sum } from "d3-array";
import type { JSX } from "preact";
import { formatCount, formatFixed, formatNumber, formatPercent, formatTick } from "../format";
import { parameterName } from "../names";
import { Table } from "../parts";
import { expiryName } from "./expiries";

/** A fit and the surface that it was made to. */
export interface FitProps {
  surface: SurfaceResult;
  fit: CalibrationResult;
}

const STATUSES: Record<ParameterFit["status"], string | undefined> = {
  free: undefined,
  fixed: "fixed",
  "lower-bound": "on lower bound",
  "upper-bound": "on upper bound",
};

const DROP_REASONS: Record<DropReason, string> = {
  unreadable: "Row could not be read",
  duplicate: "Listed twice",
  stale: "Stale price",
  "other-root": "Another root has this expiry",
  expired: "Already expired",
  maturity: "Outside the range of maturities",
  "no-bid": "No bid",
  "no-vol": "No implied vol",
  crossed: "Bid above ask",
  "in-the-money": "In the money; the other side is used",
  arbitrage: "Arbitrage against its neighbours",
  delta: "Too far out of the money",
  wide: "Spread too wide",
  outlier: "Far from its neighbours",
};

const volPoints = (fraction: number | undefined): string =>
  formatFixed(fraction === undefined ? fraction : 100 * fraction);

/** The parameters with their standard errors. */
export function ParameterTable({ fit }: Pick<FitProps, "fit">): JSX.Element {
  const rows = fit.parameters.map(({ name, value, standardError, status }) => {
    const { key, symbol, meaning, group } = parameterName(name, fit.model);
    const error = standardError < Infinity ? `± ${formatNumber(standardError, 2)}` : "not determined";
    return [
      <>
        <span class="symbol">{symbol}</span> {meaning} {group && <span class="note">{`${group} (${name})`}</span>}
      </>,
      <b key="value">{formatNumber(value)}</b>,
      STATUSES[status] ?? error,
      key === "v0" || key === "theta" ? formatPercent(Math.sqrt(value), 1) : "",
    ];
  });
  const { kind, parameters } = fit.model;
  const feller =
    kind === "heston" || kind === "bates"
      ? ` The Feller ratio 2κθ/σ² is ${formatNumber(fellerRatio(parameters as HestonParameters), 3)}.`
      : "";
  const note = `Standard errors take the quotes' errors as independent.${feller}`;
  return (
    <Table title="Parameters" note={note} header={["Parameter", "Value", "Standard error", "As a vol"]} rows={rows} />
  );
}

/** The correlations between the estimates of the free parameters. */
export function CorrelationTable({ fit }: Pick<FitProps, "fit">): JSX.Element | null {
  const free = fit.parameters.flatMap(({ name, status }, index) =>
    status === "free" ? [{ index, ...parameterName(name, fit.model) }] : [],
  );
  if (free.length < 2) return null;
  const rows = free.map((row, i) => [
    row.symbol,
    ...free.map((column, j) => {
      const value = fit.correlations[row.index][column.index];
      return j > i ? "" : j < i && Math.abs(value) > 0.9 ? <b key={j}>{formatFixed(value)}</b> : formatFixed(value);
    }),
  ]);
  const note = "Near ±1, the quotes cannot tell two parameters apart.";
  return (
    <Table
      title="Correlations of the estimates"
      note={note}
      header={["", ...free.map(({ symbol }) => symbol)]}
      rows={rows}
    />
  );
}

/** Each expiry's forward, rates and errors. */
export function ExpiryTable({ surface, fit }: FitProps): JSX.Element {
  const rows = surface.expiries.map(({ maturity, forward, forwardSource, discount, rate, dividendYield }) => {
    const errors = fit.expiries.find((expiry) => expiry.maturity === maturity);
    return [
      expiryName(surface, maturity),
      formatFixed(maturity, 4),
      formatNumber(forward, 6),
      forwardSource,
      formatFixed(discount, 5),
      formatPercent(rate),
      formatPercent(dividendYield),
      formatCount(errors?.quotes ?? 0),
      ...[errors?.rmse, errors?.meanError, errors?.maxError].map(volPoints),
      formatPercent(errors?.insideSpread, 0),
    ];
  });
  const header =
    "Expiry,Years,Forward,From,Discount,Rate,Yield,Quotes,RMSE,Mean error,Largest error,Inside bid–ask".split(",");
  return <Table title="By expiry" note="Errors are model minus market, in vol points." header={header} rows={rows} />;
}

/** The quotes that the model misses most. */
export function WorstQuotesTable({ surface, fit }: FitProps): JSX.Element {
  const rows = fit.worstQuotes.map(({ maturity, strike, bidVol, vol, askVol, modelVol, error }) => [
    expiryName(surface, maturity),
    formatTick(strike),
    ...[bidVol, vol, askVol, modelVol, error].map(volPoints),
  ]);
  const header = ["Expiry", "Strike", "Bid", "Mid", "Ask", "Model", "Error"];
  return <Table title="Worst quotes" note="Implied vols, in percent." header={header} rows={rows} />;
}

/** What became of every quote that was read. */
export function DroppedTable({ surface, fit }: FitProps): JSX.Element {
  const dropped = (Object.entries(surface.dropped) as [DropReason, number][]).sort((a, b) => b[1] - a[1]);
  const counts: [string, number][] = [
    ...dropped.map(([reason, count]): [string, number] => [DROP_REASONS[reason] ?? reason, count]),
    ["Left out by the fit's own filters", surface.quotes.length - fit.quotes.length],
  ];
  const total = sum(counts, ([, count]) => count);
  const rows = counts.filter(([, count]) => count > 0).map(([reason, count]) => [reason, formatCount(count)]);
  const note = `${formatCount(surface.quotesRead)} quotes were read, and ${formatCount(fit.quotes.length)} fitted.`;
  return (
    <Table
      title="What was dropped"
      note={note}
      header={["Reason", "Quotes"]}
      rows={[...rows, [<b key="all">In all</b>, <b key="total">{formatCount(total)}</b>]]}
    />
  );
}
