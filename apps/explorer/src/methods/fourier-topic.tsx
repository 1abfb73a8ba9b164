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
/** The first methods choose their own nodes, and the rest are given a rule. */
const BY_TOLERANCE = 5;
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
          Each method prices the same calls at six levels of effort, timed in this browser. The dashed ones take a
          Gauss–Legendre rule of 8 to 256 points. Errors are against the default engine at its tightest tolerance. Lower
          and further left is better.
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
        done="Each time is the best of eight short runs."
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
    note: "A run is left out if another of the same method was both quicker and more accurate.",
    x: { label: "Time (microseconds)", type: "log" },
    y: { label: "Largest error (fraction of the spot)", type: "log", domain: [FLOOR, 1] },
    series: runs.flatMap((run, i) =>
      withDots({
        label: run.name,
        ...frontier(run),
        color: series[i % series.length],
        stroke: i < BY_TOLERANCE ? "line" : "dashed",
      }),
    ),
    height: 380,
  });
}

function frontier({ microseconds, errors }: MethodRuns): { x: number[]; y: number[] } {
  const points = microseconds
    .map((x, i) => ({ x, y: Math.min(Math.max(errors[i], FLOOR), 1) }))
    .sort((a, b) => a.x - b.x);
  const best = points.filter(({ y }, i) => points.slice(0, i).every((quicker) => quicker.y > y));
  return { x: best.map(({ x }) => x), y: best.map(({ y }) => y) };
}
