import { isNumeric } from "../cells/numbers";
import { isBlank, isTotal, type Row, type Rows, rowsIn, textOf } from "../file/sheet";
import { listOf } from "../findings";
import { count, groupBy, longest, sample, sampleIndices } from "../statistics";
import { type Leg, recogniseLegs } from "./columns";
import { isTextRow, namesQuotes, type Vocabulary, vocabularyFor, withRowAbove } from "./header";
import { type Heading, legReader } from "./list-rows";
import { spotOfMoneyness } from "./moneyness";
import { inferTypes } from "./option-types";
import { hintsIn, MAX_REMARKS } from "./remarks";
import type { Run, Source } from "./run";

/** A header, and the rows from there to the next. */
interface Block {
  header: Row;
  /** The index of its first row, and the one after its last. */
  start: number;
  end: number;
}

const SAMPLED_ROWS = 60;
const NEARBY_ROWS = 4;
/** A caption has no more numbers than a count of days and a multiplier. */
const MAX_CAPTION_NUMBERS = 2;

/** The layout of most files: a quote a row, or a call and a put side by side, under one header or one per expiry. */
export function readList(rows: Rows, source: Source): Run[] | undefined {
  const vocabulary = vocabularyFor(source.settings.columns);
  const blocks = findBlocks(rows, vocabulary);
  // Tables with the same header are recognised together, since one alone may hold too little to go by.
  const layouts = new Map<string, { legs: Leg[]; spot?: number }>();
  for (const [key, alike] of groupBy(blocks, ({ header }) => header.join("\n"))) {
    const full = alike
      .flatMap((block) => sampleRows(rows, block, 10 * SAMPLED_ROWS))
      .filter((row) => row.some(isNumeric));
    const examples = sample(full, SAMPLED_ROWS);
    const legs = examples.length > 0 ? recogniseLegs(alike[0].header, examples, vocabulary, source) : [];
    layouts.set(key, { legs, spot: legs[0] && spotOfMoneyness(legs[0], examples, source) });
  }
  if (![...layouts.values()].some(({ legs }) => legs.length > 0)) return undefined;

  const runs: Run[][] = [];
  const unread: number[] = [];
  let heading: Heading = {};
  const remark = (row: Row): void => {
    if (row.every(isBlank)) return;
    if (source.remarks.length < MAX_REMARKS) source.remarks.push(row);
    heading = headingAfter(row, heading);
  };
  rowsIn(rows, 0, blocks[0].start - 1).forEach(remark);
  for (const block of blocks) {
    const { header, start, end } = block;
    const { legs, spot } = layouts.get(header.join("\n")) ?? { legs: [] };
    const readers = legs.map((leg) => legReader(leg, legs.length > 1, source));
    const fitsWidth = widthTest(header, sampleRows(rows, block, SAMPLED_ROWS));
    if (legs.length === 0) remark(header);
    for (let i = start; i < end; i++) {
      const row = rows.at(i) as Row;
      const holds = readers[0]?.holds(row) || readers[1]?.holds(row);
      if (holds && fitsWidth(row)) for (const reader of readers) reader.add(row, heading);
      else if (holds || (legs.length > 0 && count(row, isNumeric) > MAX_CAPTION_NUMBERS && !isTotal(row))) {
        source.unreadable += legs.length;
        unread.push(i + 1);
      } else remark(row);
    }
    const legRuns = readers.map((reader) => reader.runs);
    if (legs.length > 0) inferTypes(legRuns, source);
    if (spot) for (const run of legRuns.flat()) run.spot = spot;
    runs.push(...legRuns.map((list) => fillExpiries(list, legs[0])));
  }
  if (unread.length > 0) {
    source.findings.warnings.push(
      `Rows with no strike, or with the wrong number of cells, are left out: ${listOf(unread, 5)}.`,
    );
  }
  return runs.flat();
}

function findBlocks(rows: Rows, vocabulary: Vocabulary): Block[] {
  const found: { header: Row; at: number }[] = [];
  const known = (names: Row): number => count(names, (name) => vocabulary(name).length > 0);
  for (let at = 0; at < rows.length; at++) {
    const row = rows.plainlyNumeric?.(at) ? undefined : rows.at(at);
    if (!isTextRow(row)) continue;
    const previous = found.at(-1);
    const between = previous && at - previous.at <= NEARBY_ROWS && rowsIn(rows, previous.at, at);
    const follows = previous && between && !between.some((other) => other.some(isNumeric));
    const [last, lastButOne] = rowsIn(rows, at - 2, at).reverse();
    const above = follows ? previous.header : last?.every(isBlank) ? lastButOne : last;
    const header = withRowAbove(row, above, vocabulary);
    // Under a header, a row is its second half only if it names more than the first.
    if (follows && known(header) <= known(above)) continue;
    if (!namesQuotes(header, vocabulary, rowsIn(rows, at + 1, at + 1 + NEARBY_ROWS).flat())) continue;
    found.splice(follows ? -1 : found.length, 1, { header, at });
  }
  return found.map(({ header, at }, i) => ({ header, start: at + 1, end: found[i + 1]?.at ?? rows.length }));
}

function sampleRows(rows: Rows, { start, end }: Block, size: number): Row[] {
  return sampleIndices(end - start, size).map((i) => rows.at(start + i) as Row);
}

/** A row that is wider or narrower than nearly all the rest has a stray separator, or was cut short. */
function widthTest(header: Row, sampled: Row[]): (row: Row) => boolean {
  const examples = sampled.filter((row) => row.length > 1);
  const usual = longest(groupBy(examples, (row) => row.length).values());
  const width = usual[0]?.length ?? 0;
  const regular = usual.length >= 0.75 * examples.length;
  const most = regular ? width : Math.max(width, header.length);
  return (row) => row.length === width || (row.length > width ? row.slice(most).every(isBlank) : !regular);
}

function headingAfter(row: Row, heading: Heading): Heading {
  const line = row.map(textOf).join(" ");
  const [call, put] = [/\bcalls?\b/i.test(line), /\bputs?\b/i.test(line)];
  const dated = hintsIn(line, "title", () => "month-first").some(({ label }) => label !== "saved");
  if (!dated && !call && !put) return heading;
  const type = call === put ? (call ? undefined : heading.type) : call ? "call" : "put";
  return { caption: dated ? row : heading.caption, type };
}

/** Merged cells and pivot tables name each expiry once, in its first row. */
function fillExpiries(runs: Run[], { columns }: Leg): Run[] {
  const dated = (run: Run): boolean => (run.expiry ?? run.years ?? run.shortExpiry) !== undefined;
  const named = runs.filter(dated);
  if (!columns.expiry || named.length === runs.length || named.some((run) => run.entries.length > 1)) return runs;
  if (2 * named.length > runs.reduce((sum, run) => sum + run.entries.length, 0)) return runs;
  runs.forEach((run, i) => {
    if (i === 0 || dated(run)) return;
    const { expiry, years, shortExpiry } = runs[i - 1];
    Object.assign(run, { expiry, years, shortExpiry });
  });
  return runs;
}
