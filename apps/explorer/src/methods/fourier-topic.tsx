import { type Chart, curveChart, formatNumber, palette, Table, withDots } from "@heston/charts";
import { min } from "d3-array";
import type { JSX } from "preact";
import { ChoiceField } from "../controls/fields";
import { Figure } from "../controls/figure";
import { createJob, useJob } from "../jobs/job";
import { JobStatus } from "../jobs/status";
import { state, updatePart } from "../state/store";
import type { MethodRuns } from "./fourier-job";

/** Errors below this are rounding, in the method or in the reference. */
const FLOOR = 1e-16;
const job = createJob("fourier");

/** Each Fourier method's error against its time, measured in this browser. */
export function FourierTopic(): JSX.Element {
  const { model, market, methods } = state.value;
  const input = { model, market, maturity: methods.maturity, strikes: methods.strikes };
  const { methods: runs = [] } = useJob(job, input).latest;
  const timeFor = ({ microseconds, errors }: MethodRuns, error: number): string =>
    formatNumber(min(microseconds.filter((_, i) => errors[i] <= error)), 3);
  return (
    <>
      <div class="row spread end">
        <p class="lead">
          Each method prices the same calls at tolerances from 10⁻² to 10⁻¹², timed in this browser. Errors are against
          the default engine at its tightest tolerance. Lower and further left is better.
        </p>
        <ChoiceField
          label="Strikes"
          value={String(methods.strikes)}
          choices={["1", "10", "100"]}
          onChange={(count) => updatePart("methods", { strikes: Number(count) })}
        />
      </div>
      <JobStatus
        job={job}
        running="Timing the methods"
        done="Times are the best of three short runs."
        restart={() => job.start(input)}
      />
      <Figure chart={errorChart(runs)} />
      <Table
        title="Time to reach an error"
        note="Microseconds for all the strikes. A dash means that the method did not reach it."
        header={["Method", "10⁻⁴", "10⁻⁸", "10⁻¹²", "Least error"]}
        rows={runs.map((run) => [
          run.name,
          ...[1e-4, 1e-8, 1e-12].map((error) => timeFor(run, error)),
          formatNumber(
            min(run.errors, (error) => Math.max(error, FLOOR)),
            2,
          ),
        ])}
      />
    </>
  );
}

function errorChart(runs: MethodRuns[]): Chart {
  const { series } = palette;
  return curveChart({
    title: "Error against cost",
    x: { label: "Time (microseconds)", type: "log" },
    y: { label: "Largest error (fraction of the spot)", type: "log", domain: [FLOOR, 1e-2] },
    series: runs.flatMap(({ name, microseconds, errors }, i) =>
      withDots({
        label: name,
        x: microseconds,
        y: errors.map((error) => Math.max(error, FLOOR)),
        color: series[i % series.length],
        stroke: i < 5 ? "line" : "dashed",
      }),
    ),
    height: 380,
  });
}
