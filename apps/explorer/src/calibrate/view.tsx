import { modelName } from "@heston/charts/names";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { CheckField, ChoiceField, FileButton } from "../controls/fields";
import { lazy } from "../controls/lazy";
import { Problem, Progress } from "../controls/notices";
import { LOSSES, MODEL_KINDS, WEIGHTS } from "../state/state";
import { show, state } from "../state/store";
import { changeFit, fitting, followLink, openExample, openFiles, openText, type Source, source } from "./session";
import { AllSettings, Questions } from "./settings-form";

const Results = lazy(async () => (await import("./results")).Results);
const WEIGHT_NAMES = { equal: "Equal", spread: "By spread", vega: "By vega", expiry: "Equal by expiry" };

/** From a dropped file to a fitted model. */
export function CalibrateView(): JSX.Element {
  const { calibrate } = state.value;
  useEffect(() => void followLink(), [calibrate]);
  if (!source.value) return <Welcome />;
  const { fits = [] } = fitting.state.value.latest;
  return (
    <div class="stack narrow">
      <Controls source={source.value} />
      <Status source={source.value} />
      {fits.length > 0 && <Results />}
    </div>
  );
}

function Welcome(): JSX.Element {
  const [text, setText] = useState("");
  const { origin, calibrate } = state.value;
  return (
    <div class="welcome stack">
      <h1>From an option chain to a model you can price with</h1>
      <p class="lead">
        Drop the file as you downloaded it. It is read and fitted in this browser, and is sent nowhere.
      </p>
      {origin && !calibrate.example && (
        <div class="notice row spread">
          <p>A link holds the model but not its file. The current model: {origin}.</p>
          <button type="button" onClick={() => show("model")}>
            See the model
          </button>
        </div>
      )}
      <div class="drop">
        <svg viewBox="0 0 160 64" width="160" height="64" aria-hidden="true">
          <path d="M8 6C36 40 70 58 104 58c20 0 34-8 48-22" />
          <path class="marks" d="M20 11v16M42 32v12M66 46v9M92 54v7M118 52v9M142 38v14" />
        </svg>
        <h2>Drop or paste a chain here</h2>
        <p class="note">
          CSV, JSON or Excel. Prices or vols, by row, side by side or as a matrix. Several files are merged.
        </p>
        <div class="row">
          <FileButton label="Choose files" class="primary" multiple onFiles={openFiles} />
          <button type="button" onClick={openExample}>
            Try the example
          </button>
        </div>
      </div>
      <details>
        <summary>Paste into a box instead</summary>
        <div class="stack">
          <textarea
            aria-label="The chain as text"
            rows={6}
            spellcheck={false}
            value={text}
            onInput={({ currentTarget }) => setText(currentTarget.value)}
          />
          <button type="button" disabled={text.trim() === ""} onClick={() => openText(text)}>
            Read this text
          </button>
        </div>
      </details>
    </div>
  );
}

function Controls({ source }: { source: Source }): JSX.Element {
  const { models, weights, loss, feller } = state.value.calibrate;
  return (
    <div class="card stack">
      <div class="row spread">
        <h2 class="file">
          {source.files.map((file) => file.name).join(", ")}{" "}
          {source.isExample && <span class="note">(made-up quotes)</span>}
        </h2>
        <FileButton label="Open other files" multiple onFiles={openFiles} />
      </div>
      <div class="row spread end">
        <fieldset class="field">
          <legend>Models to fit and compare</legend>
          <div class="row">
            {MODEL_KINDS.map((kind) => {
              const isOn = models.includes(kind);
              const next = isOn ? models.filter((other) => other !== kind) : [...models, kind];
              return (
                <button
                  key={kind}
                  type="button"
                  class="chip"
                  aria-pressed={isOn}
                  onClick={() => next.length > 0 && changeFit({ models: next })}
                >
                  {modelName(kind)}
                </button>
              );
            })}
          </div>
        </fieldset>
        <div class="row end">
          <ChoiceField
            label="Weights"
            value={weights}
            choices={WEIGHTS}
            nameOf={(name) => WEIGHT_NAMES[name]}
            onChange={(value) => changeFit({ weights: value })}
          />
          <ChoiceField label="Loss" value={loss} choices={LOSSES} onChange={(value) => changeFit({ loss: value })} />
          <CheckField label="Feller condition" checked={feller} onChange={(value) => changeFit({ feller: value })} />
        </div>
      </div>
      <AllSettings answers={source.answers} />
    </div>
  );
}

function Status({ source }: { source: Source }): JSX.Element | null {
  const { status, latest, failure } = fitting.state.value;
  if (failure?.missing) return <Questions missing={failure.missing} answers={source.answers} />;
  if (failure) {
    return (
      <Problem
        title={latest.fitting ? `${modelName(latest.fitting)} could not be fitted` : "The file could not be read"}
        message={failure.message}
      />
    );
  }
  if (status === "running") {
    return (
      <Progress
        label={latest.fitting ? `Fitting ${modelName(latest.fitting)}` : "Reading"}
        share={latest.share}
        cancel={fitting.cancel}
      />
    );
  }
  if (status !== "cancelled") return null;
  return (
    <div class="progress row spread">
      <span role="status">Cancelled.</span>
      <button type="button" onClick={() => changeFit({})}>
        Fit again
      </button>
    </div>
  );
}
