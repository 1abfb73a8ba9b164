// From a book's file to its positions.
import type { Position } from "@heston/book";
import { type Contract, checkChoice, checkContract, checkKeys, checkNumber, HestonError } from "@heston/core";
import { FILE_LIMITS, readTable, type Table, type TableSettings } from "@heston/quotes";
import { type Input, jsonOf } from "../io/read";
import { counted } from "../views/numbers";
import { BOOK_COLUMNS, type BookColumn, recogniseColumns } from "./book-columns";
import { canonical, contractFrom, kindOf } from "./contract";
import { KINDS, type TermName, type WrittenTerms } from "./terms";

export interface Book extends Pick<Table, "header" | "text" | "lines" | "notes" | "warnings"> {
  /** Reads a row. Rows are read as they are needed, so that the first ones are priced while the rest wait. */
  positionAt(row: number): Position | HestonError;
  /** The same for rows whose options can share a chain. */
  maturityAt(row: number): unknown;
}

interface BookSettings extends TableSettings {
  columns?: Record<string, string>;
  quoteDate?: string;
  /** Terms for the rows that lack them. */
  defaults: WrittenTerms;
}

type Cells = Partial<Record<BookColumn, unknown>>;
type Row = Table["rows"][number];

/** The columns that say how much of a contract is held, and are not among its terms. */
const HOLDING = ["quantity", "multiplier", "side"];
/** Enough for the calls and the puts of one maturity, in two styles. */
const RECENT_ROWS = 4;
const SIGNS: Record<string, number> = { buy: 1, long: 1, b: 1, bought: 1, sell: -1, short: -1, s: -1, sold: -1 };

export async function readBook(
  input: Input,
  { columns = {}, quoteDate, defaults, ...settings }: BookSettings,
): Promise<Book> {
  checkKeys("--columns", columns, BOOK_COLUMNS);
  const json = jsonOf(input);
  const table = Array.isArray(json)
    ? tableOfJson(json)
    : await readTable(input.bytes, { ...settings, fileName: input.fileName });
  if (table.rows.length === 0) throw new HestonError("unreadable-file", "The book has no rows.");
  const { indices, notes, warnings } = recogniseColumns(table, columns, defaults);
  const { quantity } = indices;
  const blanks = quantity === undefined ? 0 : table.rows.filter((row) => row[quantity] === null).length;
  if (blanks > 0) warnings.push(`The quantity is empty in ${counted(blanks, "row")}, and is taken to be 1.`);
  const contractAt = contractReader(indices, defaults, quoteDate);
  const positionAt = (row: number): Position | HestonError => {
    const fault = table.errors[row];
    if (fault) return new HestonError("unreadable-file", fault);
    const cells = table.rows[row];
    const cell = (column: BookColumn): unknown => cells[indices[column] ?? -1] ?? undefined;
    try {
      return { contract: contractAt(cells), quantity: quantityOf(cell("quantity"), cell("multiplier"), cell("side")) };
    } catch (error) {
      if (error instanceof HestonError) return error;
      throw error;
    }
  };
  return {
    header: table.header,
    text: table.text,
    lines: table.lines,
    notes: [...table.notes, ...notes],
    warnings: [...table.warnings, ...warnings],
    positionAt,
    maturityAt: (row) => table.rows[row][indices.maturity ?? indices.days ?? -1],
  };
}

/** Reads a row's contract. A row that differs from one just before it only in its strike borrows that one's terms. */
function contractReader(
  indices: Partial<Record<BookColumn, number>>,
  defaults: WrittenTerms,
  quoteDate: string | undefined,
): (cells: Row) => Contract {
  const columns = Object.entries(indices).filter(([name]) => !HOLDING.includes(name));
  const shared = columns.flatMap(([name, j]) => (name === "strike" ? [] : j));
  let recent: { cells: Row; contract: Contract }[] = [];
  return (cells) => {
    const strike = cells[indices.strike ?? -1];
    const hasStrike = typeof strike === "number" && strike > 0;
    const like = hasStrike && recent.find((other) => shared.every((j) => other.cells[j] === cells[j]));
    if (like) {
      const contract = { ...like.contract, strike };
      checkContract(contract);
      return contract;
    }
    const contract = contractOf(
      Object.fromEntries(columns.map(([name, j]) => [name, cells[j] ?? undefined])),
      defaults,
      quoteDate,
    );
    if (hasStrike) recent = [{ cells, contract }, ...recent.slice(0, RECENT_ROWS - 1)];
    return contract;
  };
}

function contractOf({ days, ...written }: Cells, defaults: WrittenTerms, quoteDate: string | undefined): Contract {
  const terms: WrittenTerms = written;
  if (days !== undefined) terms.maturity ??= checkNumber("days", days, { min: 0 }) / 365;
  terms.kind ??= defaults.kind;
  const [required, optional] = KINDS[kindOf({ ...defaults, ...terms })];
  for (const name of Object.keys(defaults) as TermName[]) {
    if (required.includes(name) || optional.includes(name)) terms[name] ??= defaults[name];
  }
  // Spreadsheets are often filled with zeros where a column does not apply.
  for (const name in terms) {
    const term = name as TermName;
    if (terms[term] === 0 && !required.includes(term) && !optional.includes(term)) terms[term] = undefined;
  }
  return contractFrom(terms, quoteDate);
}

function quantityOf(quantity: unknown = 1, multiplier: unknown = 1, side?: unknown): number {
  const size = checkNumber("quantity", quantity) * checkNumber("multiplier", multiplier, { above: 0 });
  if (side === undefined) return size;
  const sign = SIGNS[checkChoice("side", canonical(side), Object.keys(SIGNS))];
  if (sign > 0 && size < 0)
    throw new HestonError("invalid-argument", "The side is a buy and the quantity is negative; change one.");
  return sign * Math.abs(size);
}

/** A JSON book is a list of `{ contract, quantity }`, or of contracts with their quantities among their fields. */
function tableOfJson(items: unknown[]): Table {
  const records = items.map((item): Record<string, unknown> => {
    const { contract, ...rest } = Object(item);
    const { accrued, ...fields } = typeof contract === "object" ? { ...rest, ...contract } : Object(item);
    return accrued ? { ...fields, accruedTime: accrued.time, accruedVariance: accrued.variance } : fields;
  });
  const header = [...new Set(records.flatMap(Object.keys))];
  checkNumber("The number of different fields", header.length, { max: FILE_LIMITS.columns });
  checkNumber("The number of cells", header.length * records.length, { max: FILE_LIMITS.cells });
  const rows = records.map((record) => header.map((name) => record[name] ?? null)) as Table["rows"];
  const asText = (cell: unknown): string =>
    typeof cell === "object" ? (Array.isArray(cell) ? cell.join(" ") : cell ? JSON.stringify(cell) : "") : String(cell);
  return {
    header,
    rows,
    text: rows.map((row) => row.map(asText)),
    lines: rows.map((_, i) => i + 1),
    errors: [],
    notes: [],
    warnings: [],
  };
}
