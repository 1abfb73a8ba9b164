// A priced book as CSV: the input's columns as they were typed, then ours, and a last row of totals.
import type { BookSettings } from "@heston/book";
import { toCsv } from "@heston/quotes";
import type { Book } from "../inputs/book";
import { csvLine } from "../io/csv-line";
import { asData } from "../io/terminal";
import type { Page, Tally } from "../pricing/price-rows";
import { resultHeader, totalsLine } from "../pricing/result-columns";
import { counted } from "./numbers";

/** A longer string would be given fresh pages of memory, which cost more than filling them. */
const ROWS_PER_PIECE = 350;

export function csvHeader(book: Book, settings: BookSettings): string {
  const taken = new Set(book.header.map((name) => name.toLowerCase()));
  const header = resultHeader(settings).map((name) => (taken.has(name) ? `model_${name}` : name));
  return `${csvLine([...book.header, ...header])}\n`;
}

export function* csvRows(book: Book, { from, lines }: Page): Generator<string> {
  for (let start = 0; start < lines.length; start += ROWS_PER_PIECE) {
    const parts: string[] = [];
    for (let i = start; i < Math.min(start + ROWS_PER_PIECE, lines.length); i++) {
      parts.push(asData(toCsv([book.text[from + i]]).slice(0, -1)), ",", lines[i], "\n");
    }
    yield parts.join("");
  }
}

export function csvTotals(book: Book, settings: BookSettings, { totals, failed }: Tally): string {
  const note = failed > 0 ? `Without the ${counted(failed, "row")} that failed.` : "";
  return `TOTAL${",".repeat(book.header.length)}${totalsLine(totals, settings, note)}\n`;
}
