// Cuts a book into jobs, and hands back their results a page at a time, in the book's order.
import type { BookSettings, BookTotals, Position } from "@heston/book";
import { type Contract, HestonError } from "@heston/core";
import type { Setup } from "../flags/model";
import type { Book } from "../inputs/book";
import { inLanes, type Runner } from "../jobs/runner";
import { errorLine, GREEKS } from "./result-columns";

// These sizes do not depend on the machine, because a price's last digits depend on the other strikes of its chain.
/** European options in one job. */
const CHAIN_ROWS = 400;
/** Chains form within a page, so that a page can be written and forgotten while later ones are priced. */
const PAGE_ROWS = 4000;

/** The added columns of neighbouring rows, as a line of CSV for each. */
export interface Page {
  from: number;
  lines: string[];
}

export interface Tally {
  totals: BookTotals;
  failed: number;
  warned: number;
}

interface Part {
  rows: number[];
  positions: Position[];
}

export async function priceRows(
  { model, market }: Setup,
  book: Book,
  settings: BookSettings,
  { lanes, run }: Runner,
  takePage: (page: Page) => Promise<void>,
  update: (done: number, total: number) => void,
): Promise<Tally> {
  // Each scenario prices every chain again, which makes longer chains worth their memory.
  const pageRows = PAGE_ROWS * (1 + (settings.scenarios?.length ?? 0));
  const pages = pageCollector(book.text.length, pageRows, takePage);
  const subtotals: BookTotals[] = [];
  let [done, failed, warned, parts] = [0, 0, 0, 0];
  const refuse = (row: number, error: HestonError): void => {
    pages.put(row, errorLine(error.message, settings));
    done++;
    failed++;
  };
  const inChain = ({ kind, maturity }: Contract): boolean =>
    kind === "european" &&
    (settings.method ?? "inversion") === "inversion" &&
    !market.dividends?.some(({ time }) => time <= maturity);
  await inLanes(partsOf(book, pageRows, inChain, refuse), lanes, async ({ rows, positions }) => {
    const part = parts++;
    const result = await run({ task: "price", model, market, positions, settings });
    for (let k = 0; k < rows.length; k++) pages.put(rows[k], result.lines[k]);
    subtotals[part] = result.totals;
    failed += result.failed;
    warned += result.warned;
    done += rows.length;
    update(done, book.text.length);
    await pages.flush();
  });
  await pages.flush();
  return { failed, warned, totals: sumOf(subtotals, settings) };
}

/** Gathers lines that come in any order. `flush` hands over the pages that are full, in order and one at a time. */
function pageCollector(
  rowCount: number,
  pageRows: number,
  takePage: (page: Page) => Promise<void>,
): { put(row: number, line: string): void; flush(): Promise<void> } {
  const open = new Map<number, Page & { missing: number }>();
  let next = 0;
  let taken = Promise.resolve();
  return {
    put(row, line) {
      const from = row - (row % pageRows);
      let page = open.get(from);
      if (!page) {
        const size = Math.min(pageRows, rowCount - from);
        page = { from, lines: new Array(size), missing: size };
        open.set(from, page);
      }
      page.lines[row - from] = line;
      page.missing--;
    },
    flush() {
      for (; open.get(next)?.missing === 0; next += pageRows) {
        const page = open.get(next) as Page;
        open.delete(next);
        taken = taken.then(() => takePage(page));
      }
      return taken;
    },
  };
}

/** The jobs of a book: each page's European options by maturity, many to a job, and each other contract alone. */
function* partsOf(
  book: Book,
  pageRows: number,
  inChain: (contract: Contract) => boolean,
  refuse: (row: number, error: HestonError) => void,
): Generator<Part> {
  for (let from = 0; from < book.text.length; from += pageRows) {
    let chains: Part = { rows: [], positions: [] };
    for (const row of byMaturity(book, from, Math.min(from + pageRows, book.text.length))) {
      const position = book.positionAt(row);
      if (position instanceof HestonError) refuse(row, position);
      else if (!inChain(position.contract)) yield { rows: [row], positions: [position] };
      else {
        chains.rows.push(row);
        chains.positions.push(position);
        if (chains.rows.length < CHAIN_ROWS) continue;
        yield chains;
        chains = { rows: [], positions: [] };
      }
    }
    if (chains.rows.length > 0) yield chains;
  }
}

function byMaturity(book: Book, from: number, to: number): number[] {
  const groups = new Map<unknown, number[]>();
  for (let row = from; row < to; row++) {
    const maturity = book.maturityAt(row);
    if (!groups.get(maturity)?.push(row)) groups.set(maturity, [row]);
  }
  return [...groups.values()].flat();
}

/** Sums in the order of the jobs, not of their arrival, so that the bits do not depend on who did them. */
function sumOf(subtotals: BookTotals[], { greeks, scenarios = [] }: BookSettings): BookTotals {
  const sum = (pick: (totals: BookTotals) => number | undefined): number =>
    subtotals.reduce((total, part) => total + (pick(part) ?? 0), 0);
  const [delta, gamma, theta, rho, vega] = GREEKS.map((name) => sum((part) => part.greeks?.[name]));
  return {
    value: sum((part) => part.value),
    greeks: greeks ? { delta, gamma, theta, rho, vega } : undefined,
    scenarios: scenarios.map((_, s) => sum((part) => part.scenarios[s])),
  };
}
