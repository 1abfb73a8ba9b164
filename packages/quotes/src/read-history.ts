import { isoDate } from "./cells/calendar";
import { isNothing, isNumeric } from "./cells/numbers";
import { type PlainTable, readPlainTable } from "./file/plain-table";
import { type FileContents, textOf } from "./file/sheet";
import { checkComplete, listOf, need, quoted, unreadable } from "./findings";
import { sameHeader } from "./layouts/header";
import { volReader } from "./layouts/units";
import { keyOf } from "./layouts/vocabulary";
import { checkColumns, checkSettings, TABLE_KEYS, type TableSettings } from "./settings";
import { count, sample } from "./statistics";

/** How to read a price history. Each is inferred where the file determines it. */
export interface HistorySettings extends TableSettings {
  /** The file's header for each column that is not recognised. */
  columns?: { date?: string; close?: string; vol?: string };
  /** What vols without a percent sign are. */
  volUnit?: "fraction" | "percent";
}

/** Closing prices, oldest first. Plain data, safe to store as JSON. */
export interface PriceHistory {
  /** `YYYY-MM-DD`, increasing. */
  dates: string[];
  closes: number[];
  /** A vol index such as the VIX on each date, as a fraction, where the file has one. */
  vols?: number[];
  /** What was inferred, a sentence each. */
  notes: string[];
  warnings: string[];
}

/** Headers from the surest to the loosest. */
const DATES = [/^(date|datum|fecha|day|(trade|trading|observation)date)$/, /date|time|^$/];
const VOLS = [/vi?x|vdax|vstoxx|v2x|dvol|volatility|^(imp(lied)?|atm)?i?vol$|^iv\d*$|^(atm)iv$/];
const CLOSES = [/^adj(usted)?close/, /^(close|closing|schluss)|close$/, /^(px)?last|price|^(spot|level|value|settle)$/];
const NOT_CLOSES = /open|high|low|volume|^vol$|change|return|dividend|split|^(unnamed\d*|index|id|)$/;
const SAMPLED_ROWS = 100;

/** Reads dates, closes and, if there is one, a vol index from a CSV, JSON or .xlsx file, in any order of dates. */
export async function readHistory(contents: FileContents, settings: HistorySettings = {}): Promise<PriceHistory> {
  const { columns: _, ...rest } = settings ?? {};
  checkSettings(rest, [...TABLE_KEYS, "volUnit"]);
  checkColumns(settings?.columns ?? {}, ["date", "close", "vol"]);
  const table = await readPlainTable(contents, rest);
  const { header, rows, lines, errors, formats, findings } = table;
  const { date, close, vol } = findColumns(table, settings.columns ?? {});
  const volCells = sample(rows, SAMPLED_ROWS)
    .map((row) => row[vol])
    .filter((cell) => !isNothing(cell));
  const readVol = vol < 0 ? () => 1 : volReader(header[vol], volCells, { settings: rest, formats, findings });
  const read = rows.map((row, i) => {
    return {
      line: lines[i],
      day: formats.date(row[date])?.day ?? NaN,
      close: errors[i] ? NaN : formats.number(row[close]),
      vol: readVol(row[vol]),
    };
  });
  checkComplete(findings);

  const whole = (row: (typeof read)[number]): boolean => Number.isFinite(row.day) && row.close > 0 && row.vol > 0;
  const gaps = read.filter((row) => !whole(row)).map(({ line }) => line);
  if (gaps.length > 0)
    findings.warnings.push(
      `Rows without a date, a close${vol < 0 ? "" : " or a vol"} are left out: ${listOf(gaps, 5)}.`,
    );
  const sorted = read.filter(whole).sort((a, b) => a.day - b.day);
  const days = sorted.filter((row, i) => {
    const before = sorted[i - 1];
    if (before?.day !== row.day || before.close === row.close) return before?.day !== row.day;
    throw unreadable(
      `Rows ${before.line} and ${row.line} give different closes for ${isoDate(row.day)}; keep one series, with a row a day.`,
    );
  });
  if (days.length < 2) throw unreadable("The file has fewer than two dates with a close; a history needs more.");
  findings.notes.push(
    `Closes are from ${quoted(header[close])}${vol < 0 ? "" : `, and vols from ${quoted(header[vol])}`}.`,
  );
  return {
    dates: days.map(({ day }) => isoDate(day)),
    closes: days.map((row) => row.close),
    ...(vol >= 0 && { vols: days.map((row) => row.vol) }),
    notes: findings.notes,
    warnings: findings.warnings,
  };
}

/** The index of each column; −1 for a vol that is not there. */
function findColumns(
  { header, rows, formats, findings }: PlainTable,
  given: NonNullable<HistorySettings["columns"]>,
): { date: number; close: number; vol: number } {
  const examples = sample(rows, SAMPLED_ROWS);
  const where = (test: (cell: string | number) => unknown): number[] =>
    [...header.keys()].filter((i) => count(examples, (row) => test(row[i])) > examples.length / 2);
  const named = (among: number[], spellings: RegExp[]): number[] =>
    spellings.map((name) => among.filter((i) => name.test(keyOf(header[i])))).find((found) => found.length > 0) ?? [];
  const one = (name: keyof typeof given, candidates: number[], optional: boolean = false): number => {
    const wanted = given[name];
    const found = wanted === undefined ? candidates : [...header.keys()].filter((i) => sameHeader(wanted, header[i]));
    if (found.length > 1 || (found.length === 0 && (!optional || wanted !== undefined))) {
      const problem = found.length > 1 ? "several columns may be" : "no column is recognised as";
      need(
        findings,
        "columns",
        `${problem} the ${name} (the headers are ${listOf(header.map(textOf), 40)}; name it as in ${name}=Header)`,
      );
    }
    return found[0] ?? -1;
  };
  const spelled = where((cell) => !isNumeric(cell) && formats.date(cell));
  const dates = named(where(formats.date), DATES);
  const date = one("date", (dates.length > 0 ? dates : spelled).slice(0, 1));
  const numeric = where(isNumeric).filter((i) => i !== date);
  // Beside opens and highs, "Vol" is the volume.
  const fractional = where((cell) => formats.number(cell) < 500);
  const vols = named(
    numeric.filter((i) => fractional.includes(i)),
    VOLS,
  );
  const vol = one("vol", vols.length > 1 && named(vols, CLOSES).length > 0 ? named(vols, CLOSES) : vols, true);
  const others = numeric.filter((i) => i !== vol && !vols.includes(i) && !NOT_CLOSES.test(keyOf(header[i])));
  const close = one("close", named(others, [...CLOSES, /./]));
  return { date, close, vol };
}
