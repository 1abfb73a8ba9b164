/** The contents of a file. A string is its text, already decoded. */
export type FileContents = Uint8Array | ArrayBuffer | string;

/** A cell as the file has it: text, or a number where the format tells numbers from text. An empty cell is "". */
export type Cell = string | number;

/** A row of cells. */
export type Row = Cell[];

/** A sheet's rows. An array will do, but those of a long text are made on demand, so they are never all in memory. */
export interface Rows {
  length: number;
  /** The row at an index from 0 and below `length`. */
  at(index: number): Row | undefined;
  /** Whether a row is seen to hold a number without making it. One that is not may hold one all the same. */
  plainlyNumeric?(index: number): boolean;
}

/** The grid that every kind of file is decoded to. Row `i` is the file's row `i + 1`. */
export interface Sheet {
  /** The name of a workbook's sheet. */
  name?: string;
  /** The separator of delimited text. */
  separator?: string;
  rows: Rows;
}

/** The rows from the index `from` up to `to`, as an array. */
export function rowsIn(rows: Rows, from: number = 0, to: number = Infinity): Row[] {
  const made: Row[] = [];
  for (let i = Math.max(from, 0); i < Math.min(to, rows.length); i++) made.push(rows.at(i) as Row);
  return made;
}

/** Whether any row passes `test`. */
export function someRow(rows: Rows, test: (row: Row) => boolean): boolean {
  for (let i = 0; i < rows.length; i++) if (test(rows.at(i) as Row)) return true;
  return false;
}

/** A cell's text, without surrounding space. */
export function textOf(cell: Cell | undefined): string {
  return cell === undefined ? "" : String(cell).trim();
}

/** Whether a cell is absent or holds only space. */
export function isBlank(cell: Cell | undefined): boolean {
  return cell === undefined || (typeof cell === "string" && cell.trim() === "");
}

/** Whether a row sums the ones above it. */
export function isTotal(row: Row): boolean {
  return row.some((cell) => /^(grand )?(tot(al)?s?|summe?|average)\b/i.test(textOf(cell)));
}
