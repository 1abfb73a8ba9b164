import { CALIBRATION_KINDS, type CalibrationSettings } from "@heston/calibration";
import { yearFraction } from "@heston/quotes";
import type { Command, Option } from "commander";
import { modelIn } from "../inputs/model-file";
import { readInput } from "../io/read";
import { addFlags, flag, given, list, number, pairs, reject } from "./values";

type FitFlags = Omit<CalibrationSettings, "previous" | "pieces"> & { previous?: string; pieces?: string[] };

const fitFlags = (): Option[] => [
  flag("--model <kind>", "the model to fit; heston by default", CALIBRATION_KINDS),
  flag("--pieces <times>", "the end of each piece of piecewise-heston: 3M,1Y,3Y", list),
  flag("--errors <kind>", "what errors are measured in; vol by default", ["vol", "price", "relative-price"]),
  flag("--weights <kind>", "how quotes are weighted; equal by default", ["equal", "spread", "vega", "expiry"]),
  flag("--loss <kind>", "huber and cauchy resist outliers; squared by default", ["squared", "huber", "cauchy"]),
  flag("--loss-scale <error>", "where a robust loss departs from the square", number),
  flag("--fixed <values>", "parameters to hold: kappa=2,rho=-0.7", pairs(number)),
  flag("--bounds <ranges>", "bounds, either end optional: rho=-0.9:0,sigma=:2", pairs(range)),
  flag("--feller", "keep 2·kappa·theta at or above sigma²"),
  flag("--previous <model.json>", "yesterday's model, to start from and be pulled toward"),
  flag("--pull <error>", "the strength of that pull; 0.01 by default", number),
  flag("--starts <count>", "how many starting points to try", number),
  flag("--seed <number>", "seeds the random starting points", number),
  flag("--tolerance <share>", "stop when a step would lower the cost by less than this share", number),
  flag("--max-iterations <count>", "the most steps from each start", number),
];

export function addFitFlags(command: Command): void {
  addFlags(command, "How to fit", fitFlags());
}

/** The settings of `calibrate`, as plain data. */
export async function fitSettings(values: object): Promise<CalibrationSettings> {
  const { previous, pieces, ...settings } = given<FitFlags>(fitFlags(), values);
  const start = previous === undefined ? undefined : (await modelIn(await readInput(previous))).model;
  return {
    ...settings,
    ...(pieces && { pieces: pieces.map((end) => yearFraction(end)) }),
    ...(start && { previous: { kind: start.kind, parameters: start.parameters } }),
  };
}

function range(text: string): { min?: number; max?: number } {
  const ends = text.split(":");
  if (ends.length !== 2) reject("A range is min:max, such as rho=-0.9:0.");
  return { ...(ends[0] !== "" && { min: number(ends[0]) }), ...(ends[1] !== "" && { max: number(ends[1]) }) };
}
