// The rows of a batch's table. A row's last cell, its key, says which work it stands for.
import type { ModelFile } from "@heston/calibration";
import { MODEL_PARAMETERS, parameterValues } from "../flags/model";
import { kebabCase } from "../flags/values";
import { csvLine } from "../io/csv-line";
import type { Fit } from "../jobs/job";

/** Chain `index` of the `count` in a file, fitted with some settings. */
export interface Key {
  settings: string;
  digest: string;
  index: number;
  count: number;
}

export const TEXT_COLUMNS = [
  "file",
  "underlying",
  "quote_date",
  "exercise",
  "model",
  "model_file",
  "warnings",
  "error",
  "key",
];

export function headerOf(kind: string): string[] {
  return [
    ...["file", "underlying", "quote_date", "spot", "exercise", "model"],
    ...MODEL_PARAMETERS[kind].map((name) => kebabCase(name).replaceAll("-", "_")),
    ...["rmse", "inside_spread", "quotes", "expiries", "converged", "model_file", "warnings", "error", "key"],
  ];
}

/** A parameter with a value for each factor or piece has them all in one cell, with spaces between. */
export function rowOf(kind: string, path: string, outcome: Fit, modelName: string | undefined, key: Key): string {
  const file: Partial<ModelFile> = JSON.parse(outcome.modelFile ?? "{}");
  const { model, market, exercise, fit } = file;
  const values = model ? parameterValues(model) : {};
  const parameters = MODEL_PARAMETERS[kind].map((name) =>
    values[name]?.length === 1 ? values[name][0] : values[name]?.join(" "),
  );
  return csvLine([
    ...[path, outcome.underlying, outcome.quoteDate, market?.spot, exercise, model?.kind],
    ...parameters,
    ...[
      fit?.rmse,
      fit?.insideSpread,
      fit?.quotes,
      fit?.expiries,
      fit?.converged,
      modelName,
      fit?.warnings.join(" "),
      outcome.error,
    ],
    `v1:${key.settings}:${key.digest}:${key.index + 1}/${key.count}`,
  ]);
}

export function keyOf(row: string): Key | undefined {
  const [, settings, digest, number, count] = /,v1:(\w+):(\w+):(\d+)\/(\d+)$/.exec(row.slice(-80)) ?? [];
  return digest ? { settings, digest, index: Number(number) - 1, count: Number(count) } : undefined;
}
