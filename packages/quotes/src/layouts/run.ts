import type { OptionType } from "@heston/core";
import type { Stamp } from "../cells/dates";
import type { Formats } from "../cells/formats";
import type { ShortDate } from "../cells/short-dates";
import type { SymbolSeries } from "../cells/symbols";
import type { ExerciseStyle } from "../chain";
import type { Row, Rows } from "../file/sheet";
import type { Findings } from "../findings";
import type { ChainSettings } from "../settings";
import { extent } from "../statistics";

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
  // The rest are rare, and are left out where absent to keep long files small.
  bidVol?: number;
  askVol?: number;
  /** When it last traded. */
  traded?: Stamp;
  pillar?: Pillar;
}

/** Neighbouring quotes that share their expiry, time and underlying. Every layout is read to a list of these. */
export interface Run {
  source: Source;
  entries: Entry[];
  expiry?: Stamp;
  /** The maturity, where the file gives it as a number or a tenor. */
  years?: number;
  /** An expiry without its year or its day, until the quote date completes it. */
  shortExpiry?: ShortDate;
  quoted?: Stamp;
  underlying?: string;
  root?: string;
  venue?: SymbolSeries["venue"];
  exchange?: string;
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
export type Layout = (rows: Rows, source: Source) => Run[] | undefined;

/** An entry with the given fields, and nothing else. */
export function entryOf(fields: Partial<Entry>): Entry {
  return { type: undefined, strike: NaN, bid: NaN, ask: NaN, price: NaN, vol: NaN, ...fields };
}

/** An entry's vol, or else the mean of its bid and ask vols; NaN if it has neither. */
export function volOf({ vol, bidVol = NaN, askVol = NaN }: Entry): number {
  return vol > 0 ? vol : bidVol > 0 && askVol > 0 ? (bidVol + askVol) / 2 : NaN;
}

/** All the entries of `runs`. */
export function entriesOf(runs: readonly Pick<Run, "entries">[]): Entry[] {
  const entries = new Array<Entry>(entryCount(runs));
  let next = 0;
  for (const run of runs) for (let i = 0; i < run.entries.length; i++) entries[next++] = run.entries[i];
  return entries;
}

/** How many entries `runs` have. */
export function entryCount(runs: readonly Pick<Run, "entries">[]): number {
  return runs.reduce((sum, { entries }) => sum + entries.length, 0);
}

/** The lowest and the highest strike in `runs`. */
export function strikeRange(runs: readonly Run[]): [number, number] {
  return extent(runs.flatMap(({ entries }) => extent(entries.map(({ strike }) => strike))).filter(Number.isFinite));
}

/** A key that is equal for runs of one expiry. */
export function expiryKey({ expiry, years, shortExpiry }: Run): string {
  return expiry ? `${expiry.day}` : `${years ?? shortExpiry?.text} years`;
}
