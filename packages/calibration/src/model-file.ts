import { type Model, modelFromJSON } from "@heston/charfn";
import { checkChoice, checkKeys, checkMarket, checkNumber, HestonError, type Market, type Rate } from "@heston/core";
import type { CalibrationResult } from "./result";
import { demand } from "./settings";

/** What a model file says about the quotes, beyond their market. */
export interface ModelFileDetails {
  /** The day of the quotes, as YYYY-MM-DD. Maturities count from it. */
  quoteDate?: string;
  underlying?: string;
  /** The exercise style that the quotes were taken to have. */
  exercise?: "european" | "american";
}

/** How well the model in a file fitted its quotes. */
export interface FitSummary {
  quotes: number;
  expiries: number;
  /** The unweighted RMS vol error, as a fraction. */
  rmse: number;
  converged: boolean;
  warnings: string[];
  insideSpread?: number;
  /** By parameter name: 0 if it was not free, and null if the quotes did not determine it. */
  standardErrors?: Record<string, number | null>;
}

/** A model with the market that it prices in. Its JSON is the file. */
export interface ModelFile extends ModelFileDetails {
  format: "heston-model";
  version: 1;
  model: Model;
  market: Market;
  /** Marks a real-world model, estimated from a history: the spot's expected return a year, as a fraction. */
  drift?: number;
  /** Missing in a file that was written by hand. */
  fit?: FitSummary;
}

/** How to read a model file. */
export interface ModelFileSettings {
  /** Factories from `defineModel`, for kinds of your own. */
  factories?: Parameters<typeof modelFromJSON>[1];
}

type Fields = Record<string, unknown>;

const FORMAT = "heston-model";
const VERSION = 1;
const MAX_CHARACTERS = 2 ** 24;

/** The model file of a fit. It holds no timing or timestamp. */
export function toModelFile(fit: CalibrationResult, details: ModelFileDetails = {}): ModelFile & { fit: FitSummary } {
  demand(Array.isArray(fit?.parameters), "toModelFile needs the result of calibrate.");
  checkKeys("details", details, ["quoteDate", "underlying", "exercise"]);
  const { rmse, converged, warnings, insideSpread } = fit;
  const standardErrors = Object.fromEntries(
    fit.parameters.map(({ name, standardError }) => [name, standardError < Infinity ? standardError : null]),
  );
  const counts = { quotes: fit.quotes.length, expiries: fit.expiries.length };
  return {
    ...assemble(details as Fields, fit.model, fit.market),
    fit: checkFit({ ...counts, rmse, converged, warnings, insideSpread, standardErrors }),
  };
}

/** The text of a model file. Fields have one order and numbers keep every bit, so equal files are equal bytes. */
export function stringifyModelFile(file: ModelFile): string {
  demand(typeof file?.model?.kind === "string", "stringifyModelFile needs a model file; make one with toModelFile.");
  const fit = file.fit && checkFit(file.fit);
  return `${JSON.stringify({ ...assemble({ ...file }, file.model, file.market), fit }, null, 2)}\n`;
}

/** Reads and validates a model file, from its text or from its parsed JSON. Fields that it does not know are left out. */
export function parseModelFile(source: string | object, settings: ModelFileSettings = {}): ModelFile {
  checkKeys("settings", settings, ["factories"]);
  const json = typeof source === "string" ? parseJson(source) : source;
  if (!isObject(json) || json.format !== FORMAT) {
    throw new HestonError(
      "unreadable-file",
      `This is not a model file, which has "format": "${FORMAT}"; make one with heston calibrate --out.`,
    );
  }
  if (typeof json.version === "number" && json.version > VERSION) {
    throw new HestonError(
      "unsupported",
      `The model file has version ${json.version}, and this release reads up to ${VERSION}; upgrade it.`,
    );
  }
  try {
    checkNumber("version", json.version, { min: 1, max: VERSION, integer: true });
    const file = assemble(json, modelFromJSON(json.model, settings.factories), json.market as Market);
    return json.fit === undefined || json.fit === null ? file : { ...file, fit: checkFit(json.fit) };
  } catch (error) {
    if (!(error instanceof HestonError)) throw error;
    throw new HestonError("unreadable-file", `The model file is not valid: ${error.message}`, { cause: error });
  }
}

function parseJson(text: string): unknown {
  if (text.length > MAX_CHARACTERS) {
    throw new HestonError(
      "limit-exceeded",
      `A model file has at most ${MAX_CHARACTERS} characters, and this has more.`,
    );
  }
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (cause) {
    const message = "The model file is not JSON, or is cut short; make one with heston calibrate --out.";
    throw new HestonError("unreadable-file", message, { cause });
  }
}

/** Validates all but the fit, and puts the fields in their order. */
function assemble({ quoteDate, underlying, exercise, drift }: Fields, model: Model, market: Market): ModelFile {
  const file: Pick<ModelFile, "format" | "version"> & ModelFileDetails = { format: FORMAT, version: VERSION };
  if (quoteDate !== undefined && quoteDate !== null) file.quoteDate = checkDate(quoteDate);
  if (underlying !== undefined && underlying !== null) {
    demand(typeof underlying === "string", "underlying must be text.");
    file.underlying = underlying;
  }
  if (exercise !== undefined && exercise !== null) {
    file.exercise = checkChoice("exercise", exercise, ["european", "american"]);
  }
  const realWorld = drift === undefined || drift === null ? {} : { drift: checkNumber("drift", drift) };
  return { ...file, model, market: copyMarket(market), ...realWorld };
}

function checkDate(date: unknown): string {
  const time = typeof date === "string" && /^\d{4}-\d\d-\d\d$/.test(date) ? Date.parse(date) : Number.NaN;
  const isDay = Number.isFinite(time) && new Date(time).toISOString().startsWith(date as string);
  demand(isDay, "quoteDate must be a day of the calendar, written as YYYY-MM-DD.");
  return date as string;
}

function copyMarket(market: Market): Market {
  // A misspelt rate would be read as zero, so the market alone may not have unknown fields.
  checkKeys("market", market, ["spot", "rate", "dividendYield", "dividends"]);
  checkMarket(market, { cashDividends: true });
  const copy = (rate: Rate = 0): Rate =>
    typeof rate === "number" ? rate : { maturities: [...rate.maturities], rates: [...rate.rates] };
  const { spot, rate, dividendYield, dividends = [] } = market;
  return {
    spot,
    rate: copy(rate),
    dividendYield: copy(dividendYield),
    ...(dividends.length > 0 && { dividends: dividends.map(({ time, amount }) => ({ time, amount })) }),
  };
}

function checkFit(fit: unknown): FitSummary {
  demand(isObject(fit), "fit must be an object.");
  const { converged, warnings, insideSpread, standardErrors } = fit;
  demand(typeof converged === "boolean", "fit.converged must be true or false.");
  demand(
    Array.isArray(warnings) && warnings.every((warning) => typeof warning === "string"),
    "fit.warnings must be a list of texts.",
  );
  const summary: FitSummary = {
    quotes: checkNumber("fit.quotes", fit.quotes, { min: 0, integer: true }),
    expiries: checkNumber("fit.expiries", fit.expiries, { min: 0, integer: true }),
    rmse: checkNumber("fit.rmse", fit.rmse, { min: 0 }),
    converged,
    warnings: [...warnings],
  };
  if (insideSpread !== undefined)
    summary.insideSpread = checkNumber("fit.insideSpread", insideSpread, { min: 0, max: 1 });
  if (standardErrors !== undefined) {
    demand(isObject(standardErrors), "fit.standardErrors must be an object.");
    const check = (error: unknown): number | null =>
      error === null ? null : checkNumber("Each of fit.standardErrors", error, { min: 0 });
    summary.standardErrors = Object.fromEntries(Object.entries(standardErrors).map(([name, e]) => [name, check(e)]));
  }
  return summary;
}

function isObject(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
