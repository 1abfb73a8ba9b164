// The body of the report, which the explorer shows too.
import type { CalibrationResult } from "@heston/calibration";
import type { SurfaceResult } from "@heston/quotes";
import type { ComponentChildren, ComponentType, JSX } from "preact";
import type { Chart } from "../chart";
import { formatCount, formatFixed, formatPercent, formatTenor, formatTick } from "../format";
import { modelName } from "../names";
import { Legend, type Stat, Stats, Warnings } from "../parts";
import { expiriesOf } from "./expiries";
import { residualChart } from "./residuals";
import { smileChart, smileLegend } from "./smiles";
import { CorrelationTable, DroppedTable, ExpiryTable, type FitProps, ParameterTable, WorstQuotesTable } from "./tables";
import { carryCharts, termStructureCharts } from "./terms";

/** A chart, and its width in CSS pixels on a full page, for a drawer that cannot measure. */
export interface FigureProps {
  chart: Chart;
  width?: number;
}

interface SectionsProps {
  surface: SurfaceResult;
  /** The first is described. The others are drawn beside it. */
  fits: CalibrationResult[];
  Figure: ComponentType<FigureProps>;
}

const WIDTHS = { full: 1074, half: 514, quarter: 246 };

/** Everything there is to say about a fit. */
export function FitSections({ surface, fits, Figure }: SectionsProps): JSX.Element {
  const [fit] = fits;
  const byExpiry = fits.map((one) => ({ fit: one, expiries: expiriesOf(surface, one) }));
  const [{ expiries }] = byExpiry;
  const figures = (charts: Chart[], width: number): JSX.Element[] =>
    charts.map((chart, index) => <Figure key={index} chart={chart} width={width} />);
  const smiles = expiries.map((_, index) => smileChart(byExpiry, index));
  return (
    <div class="stack">
      <Stats stats={headline({ surface, fit })} />
      <Warnings warnings={[...surface.warnings, ...fit.warnings]} />
      <div class={fit.parameters.length > 10 ? "stack" : "pair"}>
        <ParameterTable fit={fit} />
        <CorrelationTable fit={fit} />
      </div>
      <Section title="Term structure">
        <div class="pair">{figures(termStructureCharts(byExpiry), WIDTHS.half)}</div>
      </Section>
      <Section
        title="Smiles"
        aside={<Legend entries={[...smileLegend(fits), { label: "Forward", color: "var(--rule)", stroke: "rule" }]} />}
      >
        <div class="multiples">{figures(smiles, WIDTHS.quarter)}</div>
      </Section>
      <Section title="Errors">
        <div class="wide">
          <Figure chart={residualChart(expiries)} width={WIDTHS.full} />
        </div>
        <WorstQuotesTable surface={surface} fit={fit} />
      </Section>
      <Section title="Forwards and rates">
        <div class="pair">{figures(carryCharts(surface), WIDTHS.half)}</div>
        <ExpiryTable surface={surface} fit={fit} />
      </Section>
      <Section title="The file">
        <div class="pair">
          <div class="card">
            <h3>What was assumed</h3>
            <ul>
              {assumptions({ surface, fit }).map((note) => (
                <li key={note}>{note}</li>
              ))}
            </ul>
          </div>
          <DroppedTable surface={surface} fit={fit} />
        </div>
      </Section>
    </div>
  );
}

function Section({
  title,
  aside,
  children,
}: {
  title: string;
  aside?: JSX.Element;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <section class="stack">
      <div class="heading">
        <h2>{title}</h2>
        {aside}
      </div>
      {children}
    </section>
  );
}

/** `SPX on 2022-06-10`, or as much of that as is known. */
export function subjectOf({ underlying, quoteDate }: SurfaceResult): string {
  return `${underlying ?? "Option chain"}${quoteDate ? ` on ${quoteDate}` : ""}`;
}

function headline({ surface, fit }: FitProps): Stat[] {
  const { expiries, insideSpread } = fit;
  const [first, last] = [expiries[0], expiries[expiries.length - 1]].map(({ maturity }) => formatTenor(maturity));
  return [
    { label: "Model", value: modelName(fit.model.kind), note: fit.converged ? "converged" : "did not converge" },
    { label: "RMSE", value: formatFixed(100 * fit.rmse), note: "vol points" },
    {
      label: "Inside bid–ask",
      value: formatPercent(insideSpread, 0),
      note: insideSpread === undefined ? "no spreads in the file" : "of fitted quotes",
    },
    { label: "Quotes", value: formatCount(fit.quotes.length), note: `of ${formatCount(surface.quotesRead)} read` },
    { label: "Expiries", value: formatCount(expiries.length), note: first === last ? first : `${first} to ${last}` },
    {
      label: "Spot",
      value: formatTick(fit.market.spot),
      note: `${surface.exercise === "american" ? "American" : "European"} exercise`,
    },
  ];
}

function assumptions({ surface, fit }: FitProps): string[] {
  const { errors = "vol", weights = "equal", loss = "squared", feller, previous } = fit.settings;
  const constraints = `${feller ? ", under Feller's condition" : ""}${previous ? ", pulled toward a previous model" : ""}`;
  return [
    ...surface.notes,
    `The fit minimises ${errors.replace("-", " ")} errors with ${weights} weights and the ${loss} loss${constraints}.`,
  ];
}
