import {
  checkChoice,
  checkKeys,
  checkMarket,
  checkNumber,
  HestonError,
  type OptionType,
  type Rate,
} from "@heston/core";
import type { ExerciseStyle } from "./chain";
import { COLUMN_NAMES, type ColumnName } from "./layouts/vocabulary";

/** How to read the cells of a file. Each is inferred where the file determines it. */
export interface TableSettings {
  /** Named in messages. For a chain, a date in it may supply the quote date or the expiry. */
  fileName?: string;
  /** The one sheet of a workbook to read. */
  sheet?: string;
  /** The code page, such as `shift_jis`, of text that is not Unicode; `windows-1252` by default. */
  encoding?: string;
  /** Whether `1,875` is 1875 (`point`) or 1.875 (`comma`). */
  decimal?: "point" | "comma";
  /** How to read `01/02/2024`. */
  dateOrder?: "day-first" | "month-first";
}

/** What a file may leave unsaid. Each is inferred where the file determines it. */
export interface ChainSettings extends TableSettings {
  /** `YYYY-MM-DD`, perhaps with the exchange's time of day. It picks one of several dates, or replaces the only one. */
  quoteDate?: string;
  /** Replaces the file's spot. */
  spot?: number;
  /** Continuously compounded, as a fraction. Used where neither the file nor put-call parity gives the discount. */
  rate?: Rate;
  /** For FX, the foreign rate. Used where neither the file nor put-call parity gives the forward. */
  dividendYield?: Rate;
  exercise?: ExerciseStyle;
  /** A date, a tenor such as `6M`, or years, for a table that names no expiry. */
  expiry?: string | number;
  /** For a table of prices that does not say whether they are calls or puts. */
  type?: OptionType;
  /** Picks one of several underlyings. */
  underlying?: string;
  /** Keeps one root, such as `SPXW`. By default each expiry keeps its root with the most quotes. */
  root?: string;
  /** The file's header for each column that is not recognised, such as `{ strike: "Basis", callBid: "Geld C" }`. */
  columns?: Partial<Record<ColumnName, string>>;
  /** What the strikes are: prices, prices times 1000, or ratios (or percentages) of the spot or the forward. */
  strikeUnit?: "price" | "thousandths" | "spot-moneyness" | "forward-moneyness";
  /** Whether prices are in the strike's currency, or in units of the underlying, as for Bitcoin. */
  priceUnit?: "currency" | "underlying";
  /** What vols without a percent sign are. */
  volUnit?: "fraction" | "percent";
  /** What maturities given as bare numbers count. */
  maturityUnit?: "days" | "months" | "years";
  /** For quotes by delta. By default `spot` up to a year and `forward` beyond; `-adjusted` includes the premium. */
  deltaConvention?: "spot" | "forward" | "spot-adjusted" | "forward-adjusted";
  /** For quotes by delta: the at-the-money strike. `delta-neutral` by default. */
  atmConvention?: "delta-neutral" | "forward" | "spot";
  /** Whether a butterfly is the smile's own (`smile`, the default) or a broker's one-vol strangle (`market`). */
  butterflyConvention?: "smile" | "market";
}

const CHOICES: Partial<Record<keyof ChainSettings, readonly string[]>> = {
  decimal: ["point", "comma"],
  dateOrder: ["day-first", "month-first"],
  exercise: ["european", "american"],
  type: ["call", "put"],
  strikeUnit: ["price", "thousandths", "spot-moneyness", "forward-moneyness"],
  priceUnit: ["currency", "underlying"],
  volUnit: ["fraction", "percent"],
  maturityUnit: ["days", "months", "years"],
  deltaConvention: ["spot", "forward", "spot-adjusted", "forward-adjusted"],
  atmConvention: ["delta-neutral", "forward", "spot"],
  butterflyConvention: ["smile", "market"],
};
const TEXTS = ["fileName", "sheet", "encoding", "quoteDate", "underlying", "root"] as const;

/** The keys of `TableSettings`. */
export const TABLE_KEYS = ["fileName", "sheet", "encoding", "decimal", "dateOrder"] as const;

/** Throws unless the settings that are present are valid, and are among `keys` (by default, a chain's). */
export function checkSettings(settings: ChainSettings, keys?: readonly string[]): void {
  const others = ["spot", "rate", "dividendYield", "expiry", "columns"];
  checkKeys("settings", settings, keys ?? [...TEXTS, ...others, ...Object.keys(CHOICES)]);
  for (const [name, choices] of Object.entries(CHOICES)) {
    const value = settings[name as keyof ChainSettings];
    if (value !== undefined) checkChoice(name, value, choices);
  }
  for (const name of TEXTS) checkText(name, settings[name]);
  if (settings.spot !== undefined) checkNumber("spot", settings.spot, { above: 0 });
  checkMarket({ spot: 1, rate: settings.rate, dividendYield: settings.dividendYield });
  for (const name of ["rate", "dividendYield"] as const) {
    const rate = settings[name];
    if (typeof rate === "number" && Math.abs(rate) >= 1) {
      throw new HestonError("invalid-argument", `${name} is ${rate}, but must be a fraction: 0.05 is 5%.`);
    }
  }
  if (settings.columns !== undefined) checkColumns(settings.columns, COLUMN_NAMES);
}

/** Throws unless `columns` maps some of `names` to headers. */
export function checkColumns(columns: object, names: readonly string[]): void {
  checkKeys("columns", columns, names);
  for (const [name, header] of Object.entries(columns)) checkText(`columns.${name}`, header);
}

function checkText(name: string, value: unknown): void {
  if (value === undefined || typeof value === "string") return;
  throw new HestonError("invalid-argument", `${name} must be a string, but its type is ${typeof value}.`);
}
