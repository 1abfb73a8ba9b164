import { type CalibrationKind, type CalibrationResult, stringifyModelFile, toModelFile } from "@heston/calibration";
import { modelFromJSON } from "@heston/charfn";
import { FitSections, formatFixed, formatPercent, modelKey, renderReport, subjectOf, Table } from "@heston/charts";
import type { SurfaceResult } from "@heston/quotes";
import { computed } from "@preact/signals";
import { max } from "d3-array";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { Figure } from "../controls/figure";
import { show, state } from "../state/store";
import { adoptFit, changeFit, fitting, source } from "./session";

// Narrow signals, so that progress messages do not draw fifty charts again.
const surfaceSignal = computed(() => fitting.state.value.latest.surface);
const portableFits = computed(() => fitting.state.value.latest.fits);
const kinds = computed(() => state.value.calibrate.models);
const fitsSignal = computed(() =>
  kinds.value.flatMap((kind): CalibrationResult[] => {
    const fit = portableFits.value?.find(({ model }) => model.kind === kind);
    return fit ? [{ ...fit, model: modelFromJSON(fit.model) }] : [];
  }),
);

/** The report's charts and tables, the comparison of models, and the downloads. */
export function Results(): JSX.Element | null {
  const [surface, fits] = [surfaceSignal.value, fitsSignal.value];
  const sections = useMemo(
    () => surface && fits.length > 0 && <FitSections surface={surface} fits={fits} Figure={Figure} />,
    [surface, fits],
  );
  if (!surface || fits.length === 0) return null;
  const [result] = fits;
  const fileNames = source.value?.files.map((file) => file.name) ?? [];
  function priceWithIt(): void {
    adoptFit(result.model.kind as CalibrationKind);
    show("price");
  }
  return (
    <>
      <div class="row spread title">
        <h1>{subjectOf(surface)}</h1>
        <div class="row">
          <button
            type="button"
            onClick={() => download("model.json", "application/json", modelFileText(surface, result))}
          >
            Download model
          </button>
          <button
            type="button"
            onClick={() => download("report.html", "text/html", renderReport({ surface, result, fileNames }, document))}
          >
            Download report
          </button>
          <button type="button" class="primary" onClick={priceWithIt}>
            Price with it
          </button>
        </div>
      </div>
      {fits.length > 1 && <Comparison fits={fits} />}
      {sections}
    </>
  );
}

function Comparison({ fits }: { fits: CalibrationResult[] }): JSX.Element {
  const rows = fits.map((fit, index) => {
    const { label, color } = modelKey(fit);
    const kind = fit.model.kind as CalibrationKind;
    const choose = (): void => changeFit({ models: [kind, ...kinds.value.filter((other) => other !== kind)] });
    return [
      <label key={kind} class="check">
        <input type="radio" name="described" checked={index === 0} onChange={choose} />
        <i class="key line" style={{ color }} /> {label}
      </label>,
      fit.parameters.length,
      formatFixed(100 * fit.rmse, 3),
      formatFixed(100 * (max(fit.expiries, (expiry) => expiry.maxError) ?? NaN)),
      formatPercent(fit.insideSpread, 0),
      fit.warnings.length,
    ];
  });
  const byParameters = rows.toSorted((a, b) => Number(a[1]) - Number(b[1]));
  const header = ["Model", "Parameters", "RMSE", "Largest error", "Inside bid–ask", "Warnings on the fit"];
  return (
    <Table
      title="Models compared"
      note="Errors are in vol points. Choose the model to describe below, to download and to price with."
      header={header}
      rows={byParameters}
    />
  );
}

function modelFileText({ quoteDate, underlying, exercise, warnings }: SurfaceResult, fit: CalibrationResult): string {
  return stringifyModelFile(
    toModelFile({ ...fit, warnings: [...warnings, ...fit.warnings] }, { quoteDate, underlying, exercise }),
  );
}

function download(name: string, type: string, text: string): void {
  const link = Object.assign(document.createElement("a"), {
    download: name,
    href: URL.createObjectURL(new Blob([text], { type })),
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
