import {
  bandBetween,
  type Chart,
  curveChart,
  formatFixed,
  formatNumber,
  formatTenor,
  palette,
  Table,
  Warnings,
  withDots,
} from "@heston/charts";
import { SCHEME_NAMES } from "@heston/mc";
import { median } from "d3-array";
import type { JSX } from "preact";
import { CheckField } from "../controls/fields";
import { Figure } from "../controls/figure";
import { createJob, useJob } from "../jobs/job";
import { JobStatus } from "../jobs/status";
import { MAX_SCHEMES } from "../state/state";
import { state, updatePart } from "../state/store";
import type { SchemeRuns } from "./schemes-job";

const job = createJob("schemes");

/** Each simulation scheme's bias against its step. */
export function SchemesTopic(): JSX.Element {
  const { model, market, methods } = state.value;
  const { maturity, schemes: chosen } = methods;
  const input = { model, market, maturity, schemes: chosen };
  const { schemes = [], exact } = useJob(job, input).latest;
  const stepSizes = [...new Set(schemes.flatMap((runs) => runs.stepSizes))].sort((a, b) => b - a);
  const decimals = Math.min(Math.max(3 - Math.floor(Math.log10(exact || 1)), 0), 12);
  const biasAt = ({ biases, standardErrors, stepSizes: own }: SchemeRuns, size: number): string => {
    const i = own.indexOf(size);
    return i < 0 ? "" : `${formatFixed(biases[i], decimals)} ± ${formatFixed(standardErrors[i], decimals)}`;
  };
  return (
    <>
      <p class="lead">
        Each scheme prices a put struck at the forward, with the step halved six times. Its bias is its price less the
        exact one. A scheme that reaches the shaded noise with long steps is cheap to run.
      </p>
      <fieldset class="card checks">
        <legend class="hidden">Schemes, up to {MAX_SCHEMES}</legend>
        {SCHEME_NAMES.map((name) => (
          <CheckField
            key={name}
            label={name}
            checked={chosen.includes(name)}
            disabled={!chosen.includes(name) && chosen.length >= MAX_SCHEMES}
            onChange={(on) =>
              updatePart("methods", { schemes: on ? [...chosen, name] : chosen.filter((other) => other !== name) })
            }
          />
        ))}
      </fieldset>
      <JobStatus
        job={job}
        running="Simulating"
        done={`The exact price is ${formatNumber(exact, 6)}.`}
        restart={() => job.start(input)}
      />
      <Warnings warnings={schemes.flatMap(({ scheme, refusal }) => (refusal ? [`${scheme}: ${refusal}`] : []))} />
      <Figure chart={biasChart(schemes, stepSizes, maturity)} />
      <Table
        title="Bias and its standard error"
        note="In currency, by the length of the step."
        header={["Scheme", ...stepSizes.map(formatTenor)]}
        rows={schemes.map((runs) => [runs.scheme, ...stepSizes.map((size) => biasAt(runs, size))])}
      />
    </>
  );
}

function biasChart(schemes: SchemeRuns[], stepSizes: number[], maturity: number): Chart {
  const noise = 2 * (median(schemes.flatMap((runs) => runs.standardErrors)) || 0.01);
  const floor = 10 ** Math.floor(Math.log10(noise / 3));
  const domain: [number, number] = [maturity / 72, 1.12 * maturity];
  return curveChart({
    title: "Bias against step",
    note: "A slope of one means that halving the step halves the bias.",
    x: { label: "Step", type: "log", domain, ticks: stepSizes, format: formatTenor },
    y: { label: "Size of the bias (currency)", type: "log" },
    series: [
      {
        label: "Noise: two standard errors",
        ...bandBetween(domain, [floor, floor], [noise, noise]),
        color: palette.reference,
      },
      ...schemes.flatMap(({ scheme, stepSizes: x, biases }, i) =>
        withDots({
          label: scheme,
          x,
          y: biases.map((bias) => Math.max(Math.abs(bias), floor)),
          color: palette.series[i],
        }),
      ),
    ],
    height: 360,
  });
}
