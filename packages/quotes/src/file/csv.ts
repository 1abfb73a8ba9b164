import Papa from "papaparse";
import { checkLimit } from "../limits";
import type { Sheet } from "./sheet";
import { splitRows } from "./split-rows";

const SEPARATORS = [",", ";", "\t", "|"];
const PROBED_CHARACTERS = 16_000;
const PROBED_ROWS = 60;
const PLAIN_NUMBER = /^\s*[-+]?[\d.,]+%?\s*$/;

/** The grid of delimited text, whose separator is found from the text itself. */
export function parseDelimited(text: string): Sheet {
  const declared = /^"?sep=(.)"?[^\n]*/i.exec(text);
  const body = declared ? text.slice(declared[0].length) : text;
  const separator = declared?.[1] ?? findSeparator(body.slice(0, PROBED_CHARACTERS));
  const delimiter = separator ?? "\t";
  const delimited = separator ? unpadQuotes(body) : body.replace(/^ +/gm, "").replace(/ +/g, "\t");
  checkSize(delimited, delimiter);
  return { separator: delimiter, rows: splitRows(delimited, delimiter) };
}

/** The separator that frees the most numbers. Counting fields alone would take decimal commas for separators. */
function findSeparator(start: string): string | undefined {
  let best: { separator?: string; score: number } = { score: 0 };
  for (const delimiter of SEPARATORS.filter((separator) => start.includes(separator))) {
    const { data } = Papa.parse<string[]>(unpadQuotes(start), { delimiter, newline: "\n" });
    const cells = data
      .filter((row) => row.length > 1)
      .slice(0, PROBED_ROWS)
      .flat();
    const worth = (cell: string): number => (PLAIN_NUMBER.test(cell) ? 1 : /[;\t|]/.test(cell) ? 0 : 0.2);
    const score = cells.reduce((sum, cell) => sum + worth(cell), 0);
    if (score > best.score) best = { separator: delimiter, score };
  }
  const spaced = start.split("\n", PROBED_ROWS).flatMap((line) => (line.trim().includes(" ") ? line.split(" ") : []));
  const spacedNumbers = spaced.filter((word) => /^[-+]?[\d.]+(,\d+)?%?$/.test(word)).length;
  return spacedNumbers > 2 * best.score + 2 ? undefined : (best.separator ?? ",");
}

/** In `a, "1,234"` the space would hide the quotation mark from the parser. */
function unpadQuotes(text: string): string {
  return text.includes(' "') ? text.replace(/([,;|\t]) "(?=[^,;|\t\n])/g, '$1"') : text;
}

function checkSize(text: string, separator: string): void {
  checkLimit("rows", occurrences(text, "\n") - 1);
  if (text.length > 2 ** 24) checkLimit("cells", occurrences(text, separator));
}

function occurrences(text: string, character: string): number {
  let found = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) found++;
  return found;
}
