import type { ContractResult } from "@heston/book";
import { type Chart, formatCount, formatNumber, formatPercent, type Stat, Stats, Warnings } from "@heston/charts";
import type { Contract } from "@heston/core";
import type { JSX } from "preact";
import { useMemo, useRef } from "preact/hooks";
import { Figure } from "../controls/figure";
import { createJob, useJob } from "../jobs/job";
import { JobStatus } from "../jobs/status";
import { WithModelPanel } from "../model/panel";
import { state } from "../state/store";
import { contractOf } from "../state/ticket";
import { boundaryChart, convergenceChart, ladderChart, pathCharts } from "./charts";
import { ContractForm, ENGINE_NAMES } from "./form";
import type { PriceUpdate } from "./job";

const job = createJob("price");
const GREEKS = [
  ["delta", "Delta", "per unit of spot"],
  ["gamma", "Gamma", "per unit of spot²"],
  ["vega", "Vega", "per unit of √v₀"],
  ["theta", "Theta", "per year"],
  ["rho", "Rho", "per unit of rate"],
] as const;

/** Any contract under the current model. */
export function PriceView(): JSX.Element {
  const { model, market, ticket, pricing } = state.value;
  const input = { model, market, contract: contractOf(ticket), pricing };
  const { latest, status, isStale, input: priced = input } = useJob(job, input);
  const { result, risk, checkpoints, sample, boundary, ladder } = latest;

  // Once shown for a kind of contract, the simulation's fields stay, so that they do not vanish under the cursor.
  const simulatedKind = useRef<string | undefined>(undefined);
  if (!isStale && (checkpoints || result?.method === "mc")) simulatedKind.current = ticket.kind;
  else if (!isStale && result) simulatedKind.current = undefined;
  const isSimulated = pricing.engine === "mc" || (pricing.engine === "auto" && simulatedKind.current === ticket.kind);

  const paths = useMemo(() => (sample ? pathCharts(sample, priced.contract) : []), [sample]);
  const charts: Chart[] = [
    ...(checkpoints ? [convergenceChart(checkpoints, priced.pricing.paths)] : []),
    ...(boundary ? [boundaryChart(boundary, priced.contract, (priced.model.parameters as { v0: number }).v0)] : []),
    ...(ladder ? [ladderChart(ladder, priced.contract, priced.market.spot)] : []),
    ...paths,
  ];
  const running = result ? "Finding the Greeks" : checkpoints ? "Simulating on workers" : "Pricing";
  return (
    <WithModelPanel>
      <ContractForm isSimulated={isSimulated} />
      <JobStatus
        job={job}
        running={running}
        done={result ? describe(result, risk) : ""}
        restart={() => job.start(input)}
      />
      {status !== "failed" || result ? (
        <div class={isStale ? "stack stale" : "stack"} aria-busy={isStale}>
          <Stats stats={[priceStat(latest, priced.contract), ...greekStats(risk)]} />
          <Warnings warnings={result?.warnings ?? []} />
          <div class={charts.length % 2 ? "pair odd" : "pair"}>
            {charts.map((chart) => (
              <Figure key={chart.title} chart={chart} />
            ))}
          </div>
        </div>
      ) : null}
    </WithModelPanel>
  );
}

function priceStat({ result, checkpoints }: PriceUpdate, { kind }: Contract): Stat {
  const label = kind === "cliquet" || kind === "autocallable" ? "Price per unit notional" : "Price";
  const running = checkpoints?.at(-1);
  if (running)
    return {
      label,
      value: formatNumber(running.price, 5),
      note: `± ${formatNumber(running.upper - running.price, 2)} at 95%`,
    };
  const error = result?.errorEstimate;
  return {
    label,
    value: formatNumber(result?.price, 6),
    note: error === undefined ? undefined : `error about ${formatNumber(error, 1)}`,
  };
}

function greekStats(risk: ContractResult | undefined): Stat[] {
  return GREEKS.map(([key, label, unit]) => {
    const error = risk?.greekStandardErrors?.[key as "delta"];
    return {
      label,
      value: formatNumber(risk?.greeks?.[key]),
      note: error ? `${unit}\n± ${formatNumber(1.96 * error, 1)} at 95%` : unit,
    };
  });
}

function describe({ method, impliedVol, paths = 0, steps }: ContractResult, risk: ContractResult | undefined): string {
  const sampling = `: ${formatCount(paths)} paths of ${steps} steps, and ${formatCount(risk?.paths ?? 0)} for the Greeks`;
  const vol = impliedVol === undefined ? "" : ` The implied vol is ${formatPercent(impliedVol)}.`;
  return `${ENGINE_NAMES[method]}${method === "mc" ? sampling : ""}.${vol}`;
}
