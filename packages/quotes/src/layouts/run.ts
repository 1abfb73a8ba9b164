import type { OptionType } from "@heston/core";
import type { Stamp } from "../cells/dates";
import type { Formats } from "../cells/formats";
import type { SymbolSeries } from "../cells/symbols";
import type { ExerciseStyle } from "../chain";
import type { Row } from "../file/sheet";
import type { Findings } from "../findings";
import type { ChainSettings } from "../settings";

/** A point of a smile that is quoted by delta. */
export interface Pillar {
  /** Positive for a call, negative for a put, and zero at the money. */
  delta: number;
  /** The quotes that its vol was made from, where those were a risk reversal and a butterfly. */
  strangle?: { atm: number; butterfly: number };
}

/** A quote as a layout reads it. Vols are fractions, and an absent number is NaN. */
export interface Entry {
  type: OptionType | undefined;
  strike: number;
  bid: number;
  ask: number;
  price: number;
  vol: number;
  bidVol: number;
  askVol: number;
  /** When it last traded. */
  traded: Stamp | undefined;
  pillar?: Pillar;
}

/** Neighbouring quotes that share their expiry, time and underlying. Every layout is read to a list of these. */
export interface Run {
  source: Source;
  entries: Entry[];
  expiry?: Stamp;
  /** The maturity, where the file gives it as a number or a tenor. */
  years?: number;
  quoted?: Stamp;
  underlying?: string;
  root?: string;
  venue?: SymbolSeries["venue"];
  exercise?: ExerciseStyle;
  /** Whether it settles at the open. */
  morning?: boolean;
  spot?: number;
  forward?: number;
  rate?: number;
  dividendYield?: number;
  discount?: number;
  /** The nearest line above it that holds a date. */
  caption?: Row;
}

/** One sheet of one file while it is read: what a layout needs, and what it finds besides quotes. */
export interface Source {
  fileName?: string;
  sheetName?: string;
  settings: ChainSettings;
  formats: Formats;
  findings: Findings;
  /** What was found of the whole file, such as its number and date formats. */
  fileFindings: Findings;
  /** Titles, captions and footers. */
  remarks: Row[];
  /** How many quotes stood in rows that could not be read. */
  unreadable: number;
  /** What the table says its strikes are. `unstated` is for a matrix whose axis has no label. */
  strikeUnit?: ChainSettings["strikeUnit"] | "unstated";
  /** Whether `price` holds last trades, which may be old. */
  lastPrices?: boolean;
}

/** Reads the rows of a sheet, or returns nothing if they are not in its layout. */
export type Layout = (rows: Row[], source: Source) => Run[] | undefined;

/** An entry with the given fields, and nothing else. */
export function entryOf(fields: Partial<Entry>): Entry {
  const absent = { strike: NaN, bid: NaN, ask: NaN, price: NaN, vol: NaN, bidVol: NaN, askVol: NaN };
  return { type: undefined, ...absent, traded: undefined, ...fields };
}

/** All the entries of `runs`. */
export function entriesOf(runs: readonly Pick<Run, "entries">[]): Entry[] {
  const entries: Entry[] = [];
  for (const run of runs) for (const entry of run.entries) entries.push(entry);
  return entries;
}

/** A key that is equal for runs of one expiry. */
export function expiryKey({ expiry, years }: Run): string {
  return expiry ? `${expiry.day}` : `${years} years`;
}
