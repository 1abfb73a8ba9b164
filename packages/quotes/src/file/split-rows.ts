import Papa from "papaparse";
import { unreadable } from "../findings";
import { checkLimit, FILE_LIMITS } from "../limits";
import type { Rows } from "./sheet";

const TITLE_CHARACTERS = 2000;

/**
 * The rows of delimited text. Throws if a quotation mark is left open. Most long files have quotation marks in their
 * titles only. Their other lines are split on demand, since holding every cell costs more than splitting a few twice.
 */
export function splitRows(text: string, separator: string): Rows {
  const unquotedFrom = text.indexOf("\n", TITLE_CHARACTERS) + 1;
  if (unquotedFrom === 0 || text.includes('"', unquotedFrom)) return splitQuoted(text, separator);
  const head = splitQuoted(text.slice(0, unquotedFrom), separator).slice(0, -1);
  const lines = text.slice(unquotedFrom).split("\n");
  const split = lineSplitter(separator);
  // Only a long line can be too wide.
  for (const line of lines) if (line.length >= FILE_LIMITS.columns) checkLimit("columns", split(line).length);
  const mark = `\\u${separator.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const numberCell = new RegExp(`${mark}\\d{1,9}(?:[.,]\\d{1,20})?${mark}`);
  return {
    length: head.length + lines.length,
    at: (index) => (index < head.length ? head[index] : split(lines[index - head.length])),
    plainlyNumeric: (index) => index >= head.length && numberCell.test(lines[index - head.length]),
  };
}

function splitQuoted(text: string, delimiter: string): string[][] {
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: "\n" });
  // A stray quote swallows the rows after it, which would otherwise be lost without a word.
  const swallowed = errors.find(({ code, row }) => code === "MissingQuotes" || data[row ?? 0]?.join().includes("\n"));
  if (swallowed) {
    throw unreadable(`Row ${(swallowed.row ?? 0) + 1} opens a quotation mark that it does not close; mend that row.`);
  }
  for (const row of data) checkLimit("columns", row.length);
  return data;
}

/** Splits a line at each separator, in about three quarters of the time of `String.split`. */
function lineSplitter(separator: string): (line: string) => string[] {
  // Each row is a copy of this one's start, as an array that is pushed to takes twice the room.
  const cells: string[] = [];
  return (line) => {
    let width = 0;
    let start = 0;
    for (let end = line.indexOf(separator); end >= 0; end = line.indexOf(separator, start)) {
      cells[width++] = line.slice(start, end);
      start = end + 1;
    }
    cells[width++] = line.slice(start);
    return cells.slice(0, width);
  };
}
