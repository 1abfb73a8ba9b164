import { fellerRatio, type HestonParameters, type Model } from "@heston/charfn";
import { formatFixed, formatNumber, formatPercent, Legend, type Stat, Stats } from "@heston/charts";
import { HestonError } from "@heston/core";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { attempt } from "../attempt";
import { NumberField } from "../controls/fields";
import { Figure } from "../controls/figure";
import { Problem } from "../controls/notices";
import { adopt, model, state, update } from "../state/store";
import { modelSurface, type Profile, profileCharts, profileOf } from "./charts";
import { WithModelPanel } from "./panel";
import { PRESETS, type Preset } from "./presets";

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
      <Charts />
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

function Charts(): JSX.Element {
  const { market, maturity } = state.value;
  const profile = useMemo(
    () => attempt(() => profileOf(model.value, market, maturity)),
    [model.value, market, maturity],
  );
  const surface = useMemo(() => modelSurface(model.value), [model.value]);
  if (profile instanceof HestonError) return <Problem title="This model cannot be drawn" message={profile.message} />;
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
