import type { OptionType } from "@heston/core";
import { isNothing, isPercent, parseNumber } from "../cells/numbers";
import { type SymbolSeries, symbolReader } from "../cells/symbols";
import type { Cell, Row } from "../file/sheet";
import { quoted } from "../findings";
import { extent, median, memoised } from "../statistics";
import type { Column, Leg } from "./columns";
import { bareStrike, typeOf } from "./contract-cells";
import type { Entry, Run, Source } from "./run";
import { termsReader } from "./terms";
import { volReader } from "./units";
import { keyOf } from "./vocabulary";

/** What the lines above a row say of it. */
export interface Heading {
  caption?: Row;
  type?: OptionType;
}

/** Reads one leg of a table, row by row, into `runs`. */
export interface LegReader {
  runs: Run[];
  /** Whether a row names a contract in this leg. */
  holds(row: Row): boolean;
  add(row: Row, heading: Heading): void;
}

type NumberReader = (row: Row) => number;

/** A reader for the quotes in one leg of a table's rows. A title's "Calls" says nothing of legs `sideBySide`. */
export function legReader(leg: Leg, sideBySide: boolean, source: Source): LegReader {
  const { columns } = leg;
  const { formats } = source;
  const { decimal } = formats;
  const at = (column: Column | undefined, read?: (cell: Cell | undefined) => number): NumberReader => {
    if (!column) return () => NaN;
    const { index } = column;
    return read ? (row) => read(row[index]) : (row) => parseNumber(row[index], decimal);
  };
  const volAt = (column: Column | undefined): NumberReader => {
    // Bid and ask vols are often zero or absurd, so the mid vol, where there is one, gives them their unit.
    const model = columns.vol ?? column;
    return column && model ? at(column, volReader(model.header, model.cells, source)) : at(undefined);
  };
  const byMoneyness = !columns.strike && !columns.symbol && columns.moneyness;
  const byDelta = !columns.strike && !columns.symbol && !columns.moneyness ? columns.delta : undefined;
  const strikeColumn = columns.strike ?? (byMoneyness || undefined);
  // Only a full OCC symbol is surer than a strike column: others come cut short, or in thousandths.
  const bySymbol =
    columns.symbol && (!columns.strike || columns.symbol.cells.some((cell) => /\d{6}[CP]0\d{7}/i.test(`${cell}`)));
  const logarithmic = strikeColumn !== undefined && isLogMoneyness(strikeColumn, source);
  if (logarithmic) {
    source.strikeUnit = "forward-moneyness";
    source.findings.notes.push(`${quoted(strikeColumn.header)} is taken to be ln(strike / forward).`);
  } else if (byMoneyness) source.strikeUnit = byMoneyness.rank === 1 ? "forward-moneyness" : "spot-moneyness";
  else if (bySymbol) source.strikeUnit = "price";
  else if (strikeColumn && [strikeColumn.header, ...strikeColumn.cells].some(isPercent))
    source.strikeUnit = "spot-moneyness";
  if (!columns.price && columns.last) source.lastPrices = true;

  const lettered = strikeColumn?.cells.some((cell) => bareStrike(cell) !== cell);
  const strike = logarithmic
    ? at(strikeColumn, (cell) => Math.exp(formats.number(cell)))
    : at(strikeColumn, lettered ? (cell) => formats.number(bareStrike(cell)) : undefined);
  const [bid, ask, price] = [columns.bid, columns.ask, columns.price ?? columns.last].map((c) => at(c));
  const [vol, bidVol, askVol] = [columns.vol, columns.bidVol, columns.askVol].map(volAt);
  const deltaUnit = median(byDelta?.cells.map((cell) => Math.abs(formats.number(cell))) ?? []) > 1 ? 100 : 1;
  const delta = at(byDelta, (cell) => formats.number(cell) / deltaUnit);
  const typeIn = memoised((cell: Cell | undefined) => typeOf(cell, columns.type?.header ?? ""));
  const symbolIn = symbolReader();
  const terms = termsReader(leg, source);
  const runs: Run[] = [];
  // Two roots may alternate from row to row, so each series goes on with its own run.
  const open = new Map<SymbolSeries | undefined, { row: Row; heading: Heading; run: Run }>();

  function holds(row: Row): boolean {
    if (byDelta) return Math.abs(delta(row)) > 0 && Math.abs(delta(row)) < 1;
    return strike(row) > 0 || (columns.symbol !== undefined && symbolIn(row[columns.symbol.index]) !== undefined);
  }

  function add(row: Row, heading: Heading): void {
    const symbol = columns.symbol && symbolIn(row[columns.symbol.index]);
    const entry: Entry = {
      type:
        symbol?.type ??
        (columns.type ? typeIn(row[columns.type.index]) : (leg.side ?? (sideBySide ? undefined : heading.type))),
      strike: symbol && bySymbol ? symbol.strike : strike(row),
      bid: bid(row),
      ask: ask(row),
      price: price(row),
      vol: vol(row),
    };
    if (columns.bidVol ?? columns.askVol) Object.assign(entry, { bidVol: bidVol(row), askVol: askVol(row) });
    if (columns.traded) entry.traded = formats.date(row[columns.traded.index]);
    if (byDelta) entry.pillar = { delta: entry.type === "put" ? -Math.abs(delta(row)) : delta(row) };
    // Side by side, a strike may be listed for the call alone, or the put.
    else if (!symbol && columns.symbol && isNothing(row[columns.symbol.index]) && !hasValue(entry)) return;
    const untyped = !entry.type && (columns.type ?? columns.symbol) && !entry.pillar && (columns.bid || !columns.vol);
    if (untyped || !(entry.strike > 0 || entry.pillar)) {
      source.unreadable++;
      return;
    }
    let last = open.get(symbol?.series);
    if (!last || last.heading !== heading || !terms.same(row, last.row)) {
      const run = Object.assign(terms.read(row, symbol?.series), { caption: heading.caption });
      last = { row, heading, run };
      open.set(symbol?.series, last);
      runs.push(run);
    }
    last.run.entries.push(entry);
  }

  return { runs, holds, add };
}

/** The papers' k is the logarithm of moneyness, and their K the strike. */
function isLogMoneyness({ header, cells }: Column, { formats }: Source): boolean {
  const [least, greatest] = extent(cells.map(formats.number));
  return /^l(og|n)/.test(keyOf(header)) || (keyOf(header) === "k" && least < 0 && greatest < 3);
}

function hasValue({ bid, ask, price, vol }: Entry): boolean {
  return bid > 0 || ask > 0 || price > 0 || vol > 0;
}
