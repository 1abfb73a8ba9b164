import { fellerRatio, type HestonParameters, type Model } from "@heston/charfn";
import {
  formatFixed,
  formatNumber,
  formatPercent,
  Legend,
  type Stat,
  Stats,
  surfaceChart,
  type VolGrid,
} from "@heston/charts";
import { HestonError } from "@heston/core";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { attempt } from "../attempt";
import { NumberField } from "../controls/fields";
import { Figure } from "../controls/figure";
import { Problem } from "../controls/notices";
import { createJob, useJob } from "../jobs/job";
import { JobStatus } from "../jobs/status";
import { adopt, model, state, update } from "../state/store";
import { profileCharts } from "./charts";
import { WithModelPanel } from "./panel";
import { PRESETS, type Preset } from "./presets";
import { type Profile, profileOf, volGridOf } from "./profile";

const CANNOT_DRAW = "This model cannot be drawn";
const job = createJob("profile");

/** Sliders for the parameters, and what they do to the smile, the density and the Greeks. */
export function ModelView(): JSX.Element {
  const { maturity } = state.value;
  const maturityField = (
    <NumberField
      label="Maturity"
      unit="years"
      value={maturity}
      step={0.01}
      slider={{ min: 0.02, max: 5, name: "Maturity" }}
      onChange={(years) => update({ maturity: years })}
    />
  );
  return (
    <WithModelPanel extra={maturityField}>
      <Presets />
      {model.value.kind === "rough-heston" ? <WorkerCharts /> : <LiveCharts />}
    </WithModelPanel>
  );
}

function Presets(): JSX.Element {
  const chosen = PRESETS.find(
    ({ parameters }) => JSON.stringify(parameters) === JSON.stringify(model.value.parameters),
  );
  function choose({ parameters, market, maturity }: Preset): void {
    adopt({ kind: "heston", parameters }, market, "");
    update({ maturity });
  }
  return (
    <div class="presets">
      <div class="row">
        {PRESETS.map((preset) => (
          <button
            key={preset.name}
            type="button"
            class="chip"
            aria-pressed={preset === chosen}
            onClick={() => choose(preset)}
          >
            {preset.name}
          </button>
        ))}
      </div>
      <p class="note">
        {chosen?.lesson ??
          "Correlation ρ tilts the smile, vol of variance σ bends it, and mean reversion κ sets how soon both fade."}
      </p>
    </div>
  );
}

function LiveCharts(): JSX.Element {
  const { market, maturity } = state.value;
  const profile = useMemo(
    () => attempt(() => profileOf(model.value, market, maturity)),
    [model.value, market, maturity],
  );
  const grid = useMemo(() => attempt(() => volGridOf(model.value)), [model.value]);
  if (profile instanceof HestonError) return <Problem title={CANNOT_DRAW} message={profile.message} />;
  if (grid instanceof HestonError) return <Problem title={CANNOT_DRAW} message={grid.message} />;
  return <Charts profile={profile} grid={grid} />;
}

/** Rough Heston solves an equation for each point of its characteristic function, so it is drawn from a worker. */
function WorkerCharts(): JSX.Element {
  const input = { model: state.value.model, market: state.value.market, maturity: state.value.maturity };
  const { latest, isStale } = useJob(job, input);
  return (
    <>
      <JobStatus
        job={job}
        running="Solving"
        done="This model is slower, so its charts follow when a slider rests."
        restart={() => job.start(input)}
      />
      <div class={isStale ? "stack stale" : "stack"} aria-busy={isStale}>
        {latest.profile && latest.grid && <Charts profile={latest.profile} grid={latest.grid} />}
      </div>
    </>
  );
}

function Charts({ profile, grid }: { profile: Profile; grid: VolGrid }): JSX.Element {
  const surface = useMemo(() => surfaceChart(grid, 268), [grid]);
  const { smile, density, difference, greeks } = profileCharts(profile, model.value.kind);
  return (
    <>
      <Stats stats={summary(profile, model.value)} />
      <div class="pair">
        {[smile, surface, density, difference].map((chart, index) => (
          <Figure key={index} chart={chart} />
        ))}
      </div>
      <div class="row spread">
        <h2>Greeks</h2>
        <Legend entries={smile.legend} />
      </div>
      <div class="fours">
        {greeks.map((chart) => (
          <Figure key={chart.title} chart={chart} />
        ))}
      </div>
    </>
  );
}

function summary(
  { atmVol, matchedVol, skewness, excessKurtosis, forward }: Profile,
  { kind, parameters }: Model,
): Stat[] {
  const stats = [
    { label: "At-the-money vol", value: formatPercent(atmVol), note: `forward ${formatNumber(forward, 5)}` },
    { label: "Matched vol", value: formatPercent(matchedVol), note: "same variance of ln S" },
    { label: "Skewness", value: formatFixed(skewness), note: "of ln S" },
    { label: "Excess kurtosis", value: formatFixed(excessKurtosis), note: "of ln S" },
  ];
  if (kind !== "heston" && kind !== "bates") return stats;
  const ratio = fellerRatio(parameters as HestonParameters);
  return [
    ...stats,
    {
      label: "Feller ratio 2κθ/σ²",
      value: formatNumber(ratio, 3),
      note: ratio < 1 ? "variance touches zero" : "variance stays positive",
    },
  ];
}
