// The current model and its market, beside the Model, Price and Methods views.
import type { CalibrationKind } from "@heston/calibration";
import { modelName, parameterName } from "@heston/charts";
import { HestonError, zeroRate } from "@heston/core";
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { ChoiceField, FileButton, NumberField } from "../controls/fields";
import { MODEL_KINDS, type ModelJSON } from "../state/state";
import { adopt, model, state, update } from "../state/store";
import { convertModel } from "./presets";

/** The range and step of each slider: where markets are, not all that the model allows. */
const SLIDERS: Record<string, [min: number, max: number, step: number]> = {
  v0: [0.001, 0.3, 0.001],
  kappa: [0, 10, 0.05],
  theta: [0.001, 0.3, 0.001],
  sigma: [0, 2.5, 0.01],
  rho: [-1, 1, 0.01],
  jumpIntensity: [0, 3, 0.01],
  jumpLogMean: [-0.5, 0.5, 0.01],
  jumpLogStdDev: [0.01, 0.5, 0.01],
  hurst: [0.02, 0.5, 0.01],
};
const MAX_MODEL_FILE_BYTES = 2 ** 20;

const setModel = ({ kind, parameters }: ModelJSON): void => update({ model: { kind, parameters }, origin: "" });

/** A view's contents with the model's controls at their side. `extra` goes under the parameters. */
export function WithModelPanel({
  extra,
  children,
}: {
  extra?: ComponentChildren;
  children: ComponentChildren;
}): JSX.Element {
  const { origin } = state.value;
  return (
    <div class="split">
      <aside class={extra ? "card panel live" : "card panel"} aria-label="Model and market">
        <ChoiceField<CalibrationKind>
          label="Model"
          value={model.value.kind as CalibrationKind}
          choices={MODEL_KINDS}
          nameOf={modelName}
          onChange={(kind) => setModel(convertModel(state.value.model, kind))}
        />
        {origin && <p class="origin">{origin}</p>}
        <Parameters />
        {extra}
        <MarketFields />
        <OpenModelFile />
      </aside>
      <div class="stack">{children}</div>
    </div>
  );
}

function Parameters(): JSX.Element {
  const parameters = model.value.freeParameters();
  const names = parameters.map(({ name }) => parameterName(name, model.value));
  const set = (index: number, value: number): void =>
    setModel(model.value.withFreeParameters(parameters.map((other, i) => (i === index ? value : other.value))));
  return (
    <>
      {parameters.flatMap(({ name, value }, index) => {
        const { key, symbol, meaning, group } = names[index];
        const [min, max, step] = SLIDERS[key];
        return [
          group && group !== names[index - 1]?.group && <h3 key={group}>{group}</h3>,
          <NumberField
            key={name}
            label={
              <>
                <span class="symbol">{symbol}</span>
                {meaning}
              </>
            }
            value={value}
            step={step}
            slider={{ min, max, name: group ? `${meaning}, ${group}` : meaning }}
            onChange={(next) => set(index, next)}
          />,
        ];
      })}
    </>
  );
}

function MarketFields(): JSX.Element {
  const { market } = state.value;
  const rate = (key: "rate" | "dividendYield", label: string): JSX.Element => (
    <NumberField
      label={label}
      unit="%"
      step={0.25}
      value={typeof market[key] === "object" ? Number(zeroRate(market[key], 1).toFixed(4)) : (market[key] ?? 0)}
      onChange={(value) => update({ market: { ...market, [key]: value } })}
    />
  );
  const hasCurve = typeof market.rate === "object" || typeof market.dividendYield === "object";
  return (
    <>
      <h3>Market</h3>
      <div class="fields thirds">
        <NumberField label="Spot" value={market.spot} onChange={(spot) => update({ market: { ...market, spot } })} />
        {rate("rate", "Rate")}
        {rate("dividendYield", "Yield")}
      </div>
      {hasCurve && <p class="note">Rates are curves, shown at one year. Typing one makes it flat.</p>}
    </>
  );
}

function OpenModelFile(): JSX.Element {
  const [problem, setProblem] = useState("");
  async function open([file]: File[]): Promise<void> {
    try {
      if (file.size > MAX_MODEL_FILE_BYTES)
        throw new HestonError(
          "limit-exceeded",
          "This is over 1 MB, too large for a model file. Option chains go in Calibrate.",
        );
      const { parseModelFile } = await import("@heston/calibration");
      const opened = parseModelFile(await file.text());
      adopt(opened.model, opened.market, `From ${file.name}`);
      setProblem("");
    } catch (error) {
      setProblem((error as Error).message);
    }
  }
  return (
    <>
      <FileButton label="Open a model file" onFiles={open} />
      {problem && (
        <p class="invalid" role="alert">
          {problem}
        </p>
      )}
    </>
  );
}
