import type { BookSettings } from "@heston/book";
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
import { type Write, writingWhole } from "../io/write";
import { withRunner } from "../jobs/runner";
import { startThreadsEarly } from "../jobs/threads";
import { bookJson, bookTable, failureSummary, failuresIn, type PricedBook, totalsSummary } from "../views/book";
import { csvHeader, csvRows, csvTotals } from "../views/book-csv";
import { counted } from "../views/numbers";
import { type Page, priceRows } from "./price-rows";

/** So much of a book is sure to be work for one more thread. */
const BYTES_PER_THREAD = 100_000;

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
  if (flags.queue === undefined) startThreadsEarly(Math.floor(input.bytes.length / BYTES_PER_THREAD), flags.workers);
  const book = await naming(input.label, () =>
    readBook(input, { ...tableSettings(flags), columns, quoteDate, defaults }),
  );
  for (const note of book.notes) inform(`- ${note}`);
  warn(book.warnings);

  const asTable = !json && out === undefined && process.stdout.isTTY;
  const csvPath = json || asTable ? out : (out ?? "-");
  const priced = await (csvPath === undefined
    ? priceAll(setup, book, settings, flags)
    : writingWhole(csvPath, (write) => priceAll(setup, book, settings, flags, write)));
  const toFile = out !== undefined && out !== "-";
  if (json) printJson(bookJson(priced));
  else if (toFile) print(totalsSummary(priced));
  else if (asTable) print([...bookTable(priced), "", ...totalsSummary(priced)]);

  if (toFile) inform(`Wrote ${out}.`);
  if (priced.warned > 0) warn([`The warning column has something to say about ${counted(priced.warned, "row")}.`]);
  for (const line of failureSummary(priced)) inform(`error: ${line}`);
  if (priced.failed > 0) process.exitCode = 1;
}

/** With `write`, the CSV is written as it is priced, and its lines are kept only if JSON is wanted too. */
async function priceAll(
  setup: Setup,
  book: Book,
  settings: BookSettings,
  flags: PriceFlags,
  write?: Write,
): Promise<PricedBook> {
  const kept: string[][] = [];
  const failures: string[] = [];
  const takePage = async (page: Page): Promise<void> => {
    if (flags.json || !write) kept.push(page.lines);
    failures.push(...failuresIn(book, page));
    if (write) for (const piece of csvRows(book, page)) await write(piece);
  };
  await write?.(csvHeader(book, settings));
  const tally = await interruptible(
    (signal) =>
      withProgress("rows", (update) =>
        withRunner(flags, signal, (runner) => priceRows(setup, book, settings, runner, takePage, update)),
      ),
    "Interrupted; nothing was written.",
  );
  await write?.(csvTotals(book, settings, tally));
  return { book, settings, lines: kept.flat(), failures, ...tally };
}
