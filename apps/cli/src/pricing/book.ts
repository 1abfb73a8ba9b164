import type { BookSettings, BookTotals, Position } from "@heston/book";
import { type Contract, HestonError } from "@heston/core";
import type { PriceFlags } from "../commands/price";
import { methodSettings } from "../flags/method";
import type { Setup } from "../flags/model";
import { tableSettings } from "../flags/reading";
import { type Book, readBook } from "../inputs/book";
import { scenariosFrom } from "../inputs/scenarios";
import type { WrittenTerms } from "../inputs/terms";
import { naming } from "../io/failure";
import { interruptible } from "../io/interrupt";
import { withProgress } from "../io/progress";
import type { Input } from "../io/read";
import { inform, print, printJson, warn } from "../io/terminal";
import { writeWhole } from "../io/write";
import { inLanes, type Runner, withRunner } from "../jobs/runner";
import { bookCsv, bookJson, bookTable, failures, type PricedBook, totalsSummary } from "../views/book";
import { counted } from "../views/numbers";
import { errorLine, GREEKS } from "./result-columns";

/** European options in one job. It is fixed, because a price's last digits depend on the other strikes of its chain. */
const CHAIN_ROWS = 2500;

interface Part {
  rows: number[];
  positions: Position[];
}

/** Prices a book, and prints or writes it. The exit code is 1 if any row failed. */
export async function priceBookFile(
  setup: Setup,
  input: Input,
  defaults: WrittenTerms,
  flags: PriceFlags,
): Promise<void> {
  const { quoteDate } = setup;
  const { out, json, columns } = flags;
  const scenarios = await scenariosFrom(flags.scenarios, quoteDate);
  const settings = { ...methodSettings(flags), greeks: flags.greeks ?? true, scenarios };
  const book = await naming(input.label, () =>
    readBook(input, { ...tableSettings(flags), columns, quoteDate, defaults }),
  );
  for (const note of book.notes) inform(`- ${note}`);
  warn(book.warnings);

  const priced = await interruptible(
    (signal) =>
      withProgress("rows", (update) =>
        withRunner(flags, signal, (runner) => priceRows(setup, book, settings, runner, update)),
      ),
    "Interrupted; nothing was written.",
  );
  const toFile = out !== undefined && out !== "-";
  if (toFile) await writeWhole(out, bookCsv(priced));
  if (json) printJson(bookJson(priced));
  else if (toFile) print(totalsSummary(priced));
  else if (process.stdout.isTTY && out === undefined) print([...bookTable(priced), "", ...totalsSummary(priced)]);
  else await writeWhole("-", bookCsv(priced));

  if (toFile) inform(`Wrote ${out}.`);
  if (priced.warned > 0) warn([`The warning column has something to say about ${counted(priced.warned, "row")}.`]);
  for (const line of failures(priced)) inform(`error: ${line}`);
  if (priced.failed > 0) process.exitCode = 1;
}

async function priceRows(
  { model, market }: Setup,
  book: Book,
  settings: BookSettings,
  { lanes, run }: Runner,
  update: (done: number, total: number) => void,
): Promise<PricedBook> {
  const lines = new Array<string>(book.text.length);
  const subtotals: BookTotals[] = [];
  let [done, failed, warned, parts] = [0, 0, 0, 0];
  const refuse = (row: number, error: HestonError): void => {
    lines[row] = errorLine(error.message, settings);
    done++;
    failed++;
  };
  const inChain = ({ kind, maturity }: Contract): boolean =>
    kind === "european" &&
    (settings.method ?? "inversion") === "inversion" &&
    !market.dividends?.some(({ time }) => time <= maturity);
  await inLanes(partsOf(book, inChain, refuse), lanes, async ({ rows, positions }) => {
    const part = parts++;
    const result = await run({ task: "price", model, market, positions, settings });
    for (const [k, row] of rows.entries()) lines[row] = result.lines[k];
    subtotals[part] = result.totals;
    failed += result.failed;
    warned += result.warned;
    done += rows.length;
    update(done, lines.length);
  });
  return { book, settings, lines, failed, warned, totals: sumOf(subtotals, settings) };
}

/** The jobs of a book: European options by maturity, many to a job, and each other contract alone. */
function* partsOf(
  book: Book,
  inChain: (contract: Contract) => boolean,
  refuse: (row: number, error: HestonError) => void,
): Generator<Part> {
  const byMaturity = new Map<unknown, number[]>();
  for (let row = 0; row < book.text.length; row++) {
    const maturity = book.maturityAt(row);
    if (!byMaturity.get(maturity)?.push(row)) byMaturity.set(maturity, [row]);
  }
  let chains: Part = { rows: [], positions: [] };
  for (const row of [...byMaturity.values()].flat()) {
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
