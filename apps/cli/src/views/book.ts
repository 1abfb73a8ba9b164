import type { BookSettings } from "@heston/book";
import type { Book } from "../inputs/book";
import { cellsOf } from "../io/csv-line";
import type { Page, Tally } from "../pricing/price-rows";
import { GREEKS, resultHeader, TEXT_COLUMNS } from "../pricing/result-columns";
import { count, counted, figure } from "./numbers";
import { labelled, table } from "./table";

export interface PricedBook extends Tally {
  book: Book;
  settings: BookSettings;
  /** Each row's added columns, as CSV; none if they have been written and are needed no more. */
  lines: string[];
  /** What is wrong with the first few rows that failed. */
  failures: string[];
}

const MAX_TABLE_ROWS = 200;
const MAX_LISTED_FAILURES = 5;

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

export function totalsSummary({ book, settings, totals, failed }: PricedBook): string[] {
  const { value, greeks, scenarios } = totals;
  const changes = (settings.scenarios ?? []).map(({ name = "" }, s) => [
    name,
    (value + scenarios[s]).toFixed(2),
    scenarios[s].toFixed(2),
  ]);
  return [
    `Totals of ${counted(book.text.length - failed, "position")}`,
    ...labelled([
      ["value", figure(value, 10)],
      ...Object.entries(greeks ?? {}).map(([name, greek]) => [name, figure(greek, 7)]),
    ]),
    ...(changes.length > 0 ? ["", ...table(["scenario", "value", "change"], changes)] : []),
  ];
}

/** What is wrong with the first few rows of a page that failed. */
export function failuresIn(book: Book, { from, lines }: Page): string[] {
  const found: string[] = [];
  for (let i = 0; i < lines.length && found.length < MAX_LISTED_FAILURES; i++) {
    if (!lines[i].endsWith(",")) found.push(`row ${book.lines[from + i]}: ${cellsOf(lines[i]).at(-1)}`);
  }
  return found;
}

/** The first few rows that failed, and how many did. */
export function failureSummary({ book, failures, failed }: PricedBook): string[] {
  if (failed === 0) return [];
  return [
    ...failures.slice(0, MAX_LISTED_FAILURES),
    `${count(failed)} of ${counted(book.text.length, "row")} could not be priced, and the totals leave ${failed === 1 ? "it" : "them"} out.`,
  ];
}
