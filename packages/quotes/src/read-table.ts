import { isoDate } from "./cells/calendar";
import { parseDate } from "./cells/dates";
import type { Formats } from "./cells/formats";
import { isNothing, isPercent, plainNumber } from "./cells/numbers";
import { readPlainTable } from "./file/plain-table";
import { type Cell, type FileContents, textOf } from "./file/sheet";
import { checkComplete } from "./findings";
import { checkSettings, TABLE_KEYS, type TableSettings } from "./settings";

/** A table whose cells have been read by the file's own number and date formats. */
export interface Table {
  /** The column names, trimmed. */
  header: string[];
  /** Numbers (`5%` is 0.05), dates as `YYYY-MM-DD`, other text trimmed, and `null` for an empty cell or a dash. */
  rows: (number | string | null)[][];
  /** The same cells as they were typed, trimmed, for columns such as an id `007`. */
  text: string[][];
  /** Each row's number in the file, from 1, for messages. */
  lines: number[];
  /** For each row, why its cells cannot be trusted (it has more than the header), or `undefined` if they can. */
  errors: (string | undefined)[];
  /** What was inferred, a sentence each. */
  notes: string[];
  warnings: string[];
}

/**
 * Reads the table in a CSV (any separator and encoding), JSON or .xlsx file, past any titles and empty rows.
 * Numbers or dates that read two ways give a `MissingInputError`.
 */
export async function readTable(contents: FileContents, settings: TableSettings = {}): Promise<Table> {
  checkSettings(settings, TABLE_KEYS);
  const { header, rows, lines, errors, formats, findings } = await readPlainTable(contents, settings);
  // Words, tenors and dates recur down a column, and are slow to tell from numbers.
  const words = new Map<Cell, string | null>();
  const value = (cell: Cell): number | string | null => {
    const plain = plainNumber(cell, formats.decimal);
    if (!Number.isNaN(plain)) return plain;
    const known = words.get(cell);
    if (known !== undefined) return known;
    const number = formats.number(cell);
    if (!Number.isNaN(number)) return isPercent(cell) ? Number((number / 100).toPrecision(15)) : number;
    const word = wordOf(textOf(cell), formats);
    words.set(cell, word);
    return word;
  };
  const values = rows.map((row) => row.map(value));
  checkComplete(findings);
  const { notes, warnings } = findings;
  return {
    header: header.map(textOf),
    rows: values,
    text: rows.map((row) => (row.every(isTrimmed) ? row : row.map(textOf))),
    lines,
    errors,
    notes,
    warnings,
  };
}

function wordOf(text: string, formats: Formats): string | null {
  const date = parseDate(text, formats.orderFor);
  // "n/a" and "#REF!" stay text, so that a caller refuses them and does not take a default.
  return date ? isoDate(date.day) : isNothing(text) && !/[a-z]/i.test(text) ? null : text;
}

function isTrimmed(cell: Cell): cell is string {
  return cell === textOf(cell);
}
