import { type ModelFile, parseModelFile } from "@heston/calibration";
import { modelFromJSON } from "@heston/charfn";
import { naming } from "../io/failure";
import { type Input, jsonOf, textOf } from "../io/read";

/** A model, with whatever else its file holds. */
export type StoredModel = Pick<ModelFile, "model"> & Partial<ModelFile>;

/** Reads a model file, or the bare `{ kind, parameters }` that is a model's own JSON. */
export function modelIn(input: Input): Promise<StoredModel> {
  return naming(input.label, () => {
    const json = jsonOf(input) as object | undefined;
    return json && "parameters" in json && "kind" in json
      ? { model: modelFromJSON(json) }
      : parseModelFile(json ?? textOf(input));
  });
}
