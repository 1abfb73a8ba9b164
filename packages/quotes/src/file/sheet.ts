/** The contents of a file. A string is its text, already decoded. */
export type FileContents = Uint8Array | ArrayBuffer | string;

/** A cell as the file has it: text, or a number where the format tells numbers from text. An empty cell is "". */
export type Cell = string | number;

/** A row of cells. */
export type Row = Cell[];

/** The grid that every kind of file is decoded to. Row `i` is the file's row `i + 1`. */
export interface Sheet {
  /** The name of a workbook's sheet. */
  name?: string;
  /** The separator of delimited text. */
  separator?: string;
  rows: Row[];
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
