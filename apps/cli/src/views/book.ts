import type { BookSettings, BookTotals } from "@heston/book";
import { toCsv } from "@heston/quotes";
import type { Book } from "../inputs/book";
import { cellsOf, csvLine } from "../io/csv-line";
import { asData } from "../io/terminal";
import { GREEKS, resultHeader, TEXT_COLUMNS, totalsLine } from "../pricing/result-columns";
import { count, counted, figure } from "./numbers";
import { labelled, table } from "./table";

export interface PricedBook {
  book: Book;
  settings: BookSettings;
  /** Each row's added columns, as CSV. */
  lines: string[];
  totals: BookTotals;
  failed: number;
  warned: number;
}

const ROWS_PER_PIECE = 5000;
const MAX_TABLE_ROWS = 200;
const MAX_LISTED_FAILURES = 5;

/** The input's columns as they were typed, then ours, and a last row of totals. */
export function* bookCsv({ book, settings, lines, totals, failed }: PricedBook): Generator<string> {
  const taken = new Set(book.header.map((name) => name.toLowerCase()));
  const header = resultHeader(settings).map((name) => (taken.has(name) ? `model_${name}` : name));
  yield `${csvLine([...book.header, ...header])}\n`;
  for (let from = 0; from < lines.length; from += ROWS_PER_PIECE) {
    const rows = book.text.slice(from, from + ROWS_PER_PIECE);
    yield rows.map((cells, i) => `${asData(toCsv([cells]).slice(0, -1))},${lines[from + i]}\n`).join("");
  }
  const note = failed > 0 ? `Without the ${counted(failed, "row")} that failed.` : "";
  yield `TOTAL${",".repeat(book.header.length)}${totalsLine(totals, settings, note)}\n`;
}

export function bookJson({ book, settings, lines, totals, failed }: PricedBook): object {
  const header = resultHeader(settings);
  const positions = lines.map((line, row) => {
    const position: Record<string, unknown> = {
      input: Object.fromEntries(book.header.map((name, j) => [name, book.text[row][j]])),
    };
    const scenarios: number[] = [];
    for (const [j, cell] of cellsOf(line).entries()) {
      if (cell === "") continue;
      if (header[j].startsWith("pnl ")) scenarios.push(Number(cell));
      else
        position[header[j].replace(/_(.)/g, (_, letter) => letter.toUpperCase())] = TEXT_COLUMNS.includes(header[j])
          ? cell
          : Number(cell);
    }
    return scenarios.length > 0 ? { ...position, scenarios } : position;
  });
  const { value, greeks, scenarios } = totals;
  return { positions, totals: { value, ...greeks, scenarios }, scenarios: settings.scenarios, failed };
}

/** The main columns of the first rows, for a terminal. */
export function bookTable({ book, settings, lines }: PricedBook): string[] {
  const header = resultHeader(settings);
  const shown = ["years", "method", "price", ...GREEKS, "value"].filter((name) => header.includes(name));
  const rows = lines.slice(0, MAX_TABLE_ROWS).map((line, row) => {
    const cells = cellsOf(line);
    const ours = shown
      .map((name) => cells[header.indexOf(name)])
      .map((cell, j) =>
        cell === "" || shown[j] === "method" ? cell : figure(Number(cell), shown[j] === "value" ? 8 : 5),
      );
    return [...book.text[row], ...ours, cells.at(-1) ? "error" : cells.at(-2) ? "warning" : ""];
  });
  const more = lines.length - rows.length;
  return [
    ...table([...book.header, ...shown, ""], rows),
    ...(more > 0 ? [`… and ${count(more)} more; --out writes them all.`] : []),
  ];
}

export function totalsSummary({ settings, lines, totals, failed }: PricedBook): string[] {
  const { value, greeks, scenarios } = totals;
  const changes = (settings.scenarios ?? []).map(({ name = "" }, s) => [
    name,
    (value + scenarios[s]).toFixed(2),
    scenarios[s].toFixed(2),
  ]);
  return [
    `Totals of ${counted(lines.length - failed, "position")}`,
    ...labelled([
      ["value", figure(value, 10)],
      ...Object.entries(greeks ?? {}).map(([name, greek]) => [name, figure(greek, 7)]),
    ]),
    ...(changes.length > 0 ? ["", ...table(["scenario", "value", "change"], changes)] : []),
  ];
}

/** The first few rows that failed, and how many did. */
export function failures({ book, lines, failed }: PricedBook): string[] {
  if (failed === 0) return [];
  const listed = lines.flatMap((line, row) => (line.endsWith(",") ? [] : [row])).slice(0, MAX_LISTED_FAILURES);
  return [
    ...listed.map((row) => `row ${book.lines[row]}: ${cellsOf(lines[row]).at(-1)}`),
    `${count(failed)} of ${counted(lines.length, "row")} could not be priced, and the totals leave ${failed === 1 ? "it" : "them"} out.`,
  ];
}
