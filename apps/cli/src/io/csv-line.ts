// The command's own tables keep each row on one line, so that they can be appended to, and cut at any line.
import { type CsvCell, toCsv } from "@heston/quotes";
import { asText } from "./terminal";

/** A row of CSV, without its line break. */
export function csvLine(cells: readonly CsvCell[]): string {
  return toCsv([cells.map((cell) => (typeof cell === "string" ? asText(cell) : cell))]).slice(0, -1);
}

/** The cells of a line from `csvLine`. */
export function cellsOf(line: string): string[] {
  return Array.from(
    `${line},`.matchAll(/"((?:[^"]|"")*)",|([^,]*),/gy),
    ([, quoted, plain]) => plain ?? quoted.replaceAll('""', '"'),
  );
}
