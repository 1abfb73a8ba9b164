// Which of a book's columns mean what.
import { HestonError } from "@heston/core";
import type { Table } from "@heston/quotes";
import { canonical } from "./contract";
import { KINDS, TERMS, type TermName, type WrittenTerms } from "./terms";

export type BookColumn = TermName | "kind" | "days" | "quantity" | "multiplier" | "side";

export const BOOK_COLUMNS = ["kind", ...Object.keys(TERMS), "days", "quantity", "multiplier", "side"] as BookColumn[];

/** Other headers for a column, in lower case without spaces or punctuation. Its own name always comes first. */
const SPELLINGS: Partial<Record<BookColumn, string[]>> = {
  kind: ["style", "exercise", "exercisestyle", "exercisetype", "optionstyle"],
  type: ["optiontype", "callput", "putcall", "cp", "pc", "cpflag", "right"],
  strike: ["strikeprice", "exerciseprice", "k"],
  maturity: [
    "expiry",
    "expiration",
    "expirydate",
    "expirationdate",
    "maturitydate",
    "exdate",
    "tenor",
    "years",
    "maturityyears",
    "t",
  ],
  days: ["dte", "daystoexpiry", "daystoexpiration", "daystomaturity", "maturitydays", "expirydays"],
  quantity: ["qty", "position", "pos", "contracts", "lots", "units", "size", "notional"],
  multiplier: ["contractsize", "lotsize", "contractmultiplier"],
  side: ["buysell", "longshort", "bs"],
  barrier: ["barrierlevel"],
  exerciseTimes: ["exercisedates"],
  fixings: ["fixingdates"],
};

/** Headers that have another common meaning, and so are taken only if a cell shows that they have this one. */
const BY_CONTENT: [column: BookColumn, headers: string[], words: string[]][] = [
  ["side", ["direction", "position", "action"], ["buy", "sell", "long", "short"]],
  ["type", ["side", "kind"], ["call", "put"]],
  ["kind", ["product", "instrument", "contract", "contracttype", "producttype", "type"], Object.keys(KINDS)],
  ["underlying", ["underlying"], ["price", "return"]],
];

const SAMPLED_ROWS = 1000;

const squashed = (header: string): string => header.toLowerCase().replace(/[^\p{L}\d]/gu, "");

/** The index of each column that the book has. It says which columns it leaves unread, as they may have been meant. */
export function recogniseColumns(
  table: Table,
  given: Record<string, string>,
  defaults: WrittenTerms,
): { indices: Partial<Record<BookColumn, number>>; notes: string[]; warnings: string[] } {
  const { header, rows } = table;
  const names = header.map(squashed);
  const sample = rows.slice(0, SAMPLED_ROWS);
  const indices: Partial<Record<BookColumn, number>> = {};
  const free = (j: number): boolean => j >= 0 && !Object.values(indices).includes(j);
  const take = (column: BookColumn, j: number | undefined): void => {
    if (j !== undefined && free(j)) indices[column] ??= j;
  };

  for (const [column, name] of Object.entries(given)) {
    const j = header.includes(name) ? header.indexOf(name) : names.indexOf(squashed(name));
    if (j < 0)
      throw new HestonError(
        "invalid-argument",
        `--columns names "${name}", but the book's columns are ${header.join(", ")}.`,
      );
    take(column as BookColumn, j);
  }
  for (const [column, headers, words] of BY_CONTENT) {
    if (names.includes(column) && !headers.includes(column)) continue;
    const shows = (j: number): boolean => free(j) && sample.some((row) => words.includes(canonical(row[j])));
    take(column, headers.map((name) => names.indexOf(name)).find(shows));
  }
  for (const column of BOOK_COLUMNS.filter((name) => name !== "underlying")) {
    take(column, [squashed(column), ...(SPELLINGS[column] ?? [])].map((name) => names.indexOf(name)).find(free));
  }
  if (indices.maturity === undefined && indices.days === undefined && defaults.maturity === undefined) {
    throw new HestonError(
      "missing-input",
      `The book has no maturity column among ${header.join(", ")}; name it with --columns maturity=HEADER, or give --maturity.`,
    );
  }

  const unread = header.filter((name, j) => name !== "" && free(j));
  const notes = [
    ...(indices.quantity === undefined ? ["There is no quantity column, so each row is one contract."] : []),
    ...(unread.length > 0 ? [`These columns are copied, not read: ${unread.join(", ")}.`] : []),
  ];
  const tickers = ["underlying", "ticker"].map((name) => names.indexOf(name)).find(free);
  const several = tickers !== undefined && new Set(rows.map((row) => row[tickers] ?? rows[0][tickers])).size > 1;
  return {
    indices,
    notes,
    warnings: several ? ["The book has several underlyings, and all are priced with the one model and spot."] : [],
  };
}
