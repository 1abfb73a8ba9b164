import { checkModel, type Model, modelFromJSON } from "@heston/charfn";
import { checkChoice, checkKeys, checkNumber, HestonError, type NumberRange } from "@heston/core";

/** The models that `calibrate` fits by name, with no first guess. */
export const CALIBRATION_KINDS = ["heston", "bates", "double-heston", "piecewise-heston", "rough-heston"] as const;

/** The name of a model that `calibrate` fits with no first guess. It is the fitted model's `kind`. */
export type CalibrationKind = (typeof CALIBRATION_KINDS)[number];

/** A model, or the `{ kind, parameters }` that it becomes in JSON. */
export type ModelOrJSON = Model | { kind: string; parameters: object };

/** How to fit. All but the callbacks is plain data. With none, it is the least-squares fit of Heston to every vol. */
export interface CalibrationSettings {
  /** A kind by name, or any model to start from. The default is the kind of `previous`, or else `"heston"`. */
  model?: CalibrationKind | ModelOrJSON;
  /** For `"piecewise-heston"`, the end of each piece in years. By default up to four pieces end at expiries. */
  pieces?: number[];
  /**
   * The error of a quote, model minus market: in vol (the default), in the out-of-the-money option's price as a
   * fraction of the spot, or in that price as a fraction of itself.
   */
  errors?: "vol" | "price" | "relative-price";
  /**
   * Multiplies each quote's own `weight`. `"spread"` divides errors by the bid-ask spread. `"vega"` weights squared vol
   * errors by vega, and divides price errors by it. `"expiry"` gives each expiry the same say. `"equal"` by default.
   */
  weights?: "equal" | "spread" | "vega" | "expiry";
  /** `"squared"` by default. Past `lossScale`, an error pulls no harder under `"huber"`, and less under `"cauchy"`. */
  loss?: "squared" | "huber" | "cauchy";
  /** Where a robust loss departs from the square, in the units of `errors`. By default it comes from the errors. */
  lossScale?: number;
  /** Parameters to hold, by name: `kappa` (in every factor or piece) or `factors.1.kappa`. */
  fixed?: Record<string, number>;
  /** Bounds that replace the default ones, named as in `fixed`. */
  bounds?: Record<string, { min?: number; max?: number }>;
  /** Keeps 2κθ ≥ σ² in every factor and piece. False by default. */
  feller?: boolean;
  /** Yesterday's model, which the fit starts from and is pulled toward. */
  previous?: ModelOrJSON;
  /** Moving one parameter from `previous` by a factor of e (ρ by 1) costs as much as this RMS error. 0.01 by default. */
  pull?: number;
  /** Leaves out quotes that expire sooner, in years. */
  minMaturity?: number;
  /** Leaves out quotes that expire later, in years. */
  maxMaturity?: number;
  /** Leaves out quotes whose out-of-the-money Black delta is smaller than this in size. */
  minDelta?: number;
  /** How many starting points to try. The default suits the model. */
  starts?: number;
  /** Seeds the random starting points. 1 by default. */
  seed?: number;
  /** The fit ends when a step could lower the cost by less than this share of it. 1e-9 by default. */
  tolerance?: number;
  /** The most steps from each start. 200 by default. */
  maxIterations?: number;
  /** Checked after each step; once it has fired, `calibrate` throws an `aborted` error. */
  signal?: AbortSignal;
  /** Called after each step, with the stages finished: one for each start, and one for the whole surface. */
  onProgress?: (progress: { done: number; total: number }) => void;
}

const CHOICES = {
  errors: ["vol", "price", "relative-price"],
  weights: ["equal", "spread", "vega", "expiry"],
  loss: ["squared", "huber", "cauchy"],
} as const;

const RANGES = {
  lossScale: { min: 1e-100, max: 1e100 },
  pull: { min: 0, max: 1e6 },
  minMaturity: { min: 0 },
  maxMaturity: { above: 0 },
  minDelta: { min: 0, below: 0.5 },
  starts: { min: 1, max: 1000, integer: true },
  seed: { min: 0, max: Number.MAX_SAFE_INTEGER, integer: true },
  tolerance: { above: 0, below: 1 },
  maxIterations: { min: 0, max: 10_000, integer: true },
} as const satisfies Record<string, NumberRange>;

const OTHER_KEYS = ["model", "pieces", "fixed", "bounds", "feller", "previous", "signal", "onProgress"];

/** Checks all that can be checked without the model and the surface. */
export function checkSettings(settings: CalibrationSettings): void {
  checkKeys("settings", settings, [...OTHER_KEYS, ...Object.keys(CHOICES), ...Object.keys(RANGES)]);
  for (const [name, choices] of Object.entries(CHOICES)) {
    const value = settings[name as keyof typeof CHOICES];
    if (value !== undefined) checkChoice(name, value, choices);
  }
  for (const [name, range] of Object.entries(RANGES)) {
    const value = settings[name as keyof typeof RANGES];
    if (value !== undefined && !(name === "maxMaturity" && value === Infinity)) checkNumber(name, value, range);
  }
  const { model, feller, onProgress, pull, previous, loss = "squared", lossScale } = settings;
  if (model !== undefined && typeof model !== "object") checkChoice("model", model, CALIBRATION_KINDS);
  demand(feller === undefined || typeof feller === "boolean", "feller must be true or false.");
  demand(onProgress === undefined || typeof onProgress === "function", "onProgress must be a function.");
  demand(pull === undefined || previous !== undefined, "pull needs a model to pull toward; give it as previous.");
  demand(lossScale === undefined || loss !== "squared", 'lossScale needs a robust loss: "huber" or "cauchy".');
  demand(
    settings.pieces === undefined || (model === "piecewise-heston" && previous === undefined),
    'pieces goes with model "piecewise-heston"; a previous or starting model brings its own pieces.',
  );
}

/** Throws an `invalid-argument` error unless `condition` holds. */
export function demand(condition: boolean, message: string): asserts condition {
  if (!condition) throw new HestonError("invalid-argument", message);
}

export function asModel(value: ModelOrJSON): Model {
  if (typeof (value as Model)?.freeParameters !== "function") return modelFromJSON(value);
  checkModel(value as Model);
  return value as Model;
}
