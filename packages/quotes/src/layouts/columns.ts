import type { OptionType } from "@heston/core";
import { isNothing, isNumeric, isPercent } from "../cells/numbers";
import { parseShortDate } from "../cells/short-dates";
import { symbolReader } from "../cells/symbols";
import { type Cell, isBlank, type Row, textOf } from "../file/sheet";
import { quoted } from "../findings";
import { count, extent, median } from "../statistics";
import { bareStrike, exerciseOf, typeAfterStrike, typeOf } from "./contract-cells";
import { MAPPED, VALUE_ROLES, type Vocabulary } from "./header";
import type { Source } from "./run";
import { isDateOrTenor, isMaturity } from "./units";
import { keyOf, LEG_ROLES, type Meaning, type Role, sideOf } from "./vocabulary";

/** A column whose header and cells both fit a role. */
export interface Column extends Meaning {
  index: number;
  header: Cell;
  /** A sample of the cells that hold something. */
  cells: Cell[];
}

/** Where one option of a row stands. A row has one leg, or a call's and a put's side by side. */
export interface Leg {
  side?: OptionType;
  columns: Partial<Record<Role, Column>>;
}

/** A column fits a role if this share of its cells do. */
const FITTING_SHARE = 0.6;
const GUESSED_RANK = 20;
const SHORT_DATE_RANK = 60;
const MAX_SHIFTED_COLUMNS = 100;

/** The legs of a table's rows, from its header and a sample of its `rows`; none if it holds no quotes. */
export function recogniseLegs(header: Row, rows: readonly Row[], vocabulary: Vocabulary, source: Source): Leg[] {
  const columns = alignedColumns(header, rows, vocabulary, source);
  const best = (role: Role, side?: OptionType): Column[] => {
    const fitting = columns.filter((column) => column.role === role && column.side === side);
    const rank = Math.min(...fitting.map((column) => column.rank));
    return fitting.filter((column) => column.rank === rank);
  };
  const sides = (["call", "put"] as const).filter((side) => VALUE_ROLES.some((role) => best(role, side).length > 0));
  const repeated = VALUE_ROLES.filter((role) => best(role).length > 1 && sameName(best(role)));
  const sideBySide =
    sides.length === 0 && repeated.length > 0 && best("type").length !== 1 && best("symbol").length !== 1;
  if (!sideBySide && sides.length === 0 && repeated.length > 0) {
    source.findings.warnings.push(
      `Several columns are headed ${quoted(best(repeated[0])[0].header)}; the first is used.`,
    );
  }
  const legSides = sides.length > 0 ? sides : sideBySide ? [undefined, undefined] : [undefined];
  const legs = legSides.map((side, position): Leg => {
    const chosen = columns.map(({ role }) => {
      const shared = best(role);
      // "Calls" and "Puts" may head the symbols alone, in the order of the legs.
      const sided = [...best(role, "call"), ...best(role, "put")].sort((a, b) => a.index - b.index);
      const own = side ? best(role, side)[0] : sideBySide && sided.length === 2 ? sided[position] : undefined;
      if (legSides.length === 1) return own ?? shared[0];
      // Of a name that repeats, the first half belongs to the first leg. A lone price belongs to neither.
      if (shared.length > 1 && sameName(shared)) return own ?? shared[position * (shared.length >> 1)];
      return own ?? (role !== "vol" && (role === "type" || LEG_ROLES.includes(role)) ? undefined : shared[0]);
    });
    return { side, columns: Object.fromEntries(chosen.flatMap((column) => (column ? [[column.role, column]] : []))) };
  });
  if (legs.length === 1) relabelQuotedVols(legs[0], source);
  return legs.filter(({ columns: { strike, symbol, moneyness, delta }, columns: all }) => {
    return (strike ?? symbol ?? moneyness ?? (all.vol && delta)) && VALUE_ROLES.some((role) => all[role]);
  });
}

/** Academic tables put vols under "Bid" and "Ask". They have a forward and no type, and are too even to be prices. */
function relabelQuotedVols({ columns }: Leg, { formats, findings }: Source): void {
  const { strike, forward, bid, ask, type, symbol, vol } = columns;
  if (!strike || !forward || !bid || !ask || bid.side || bid.rank === MAPPED || (type ?? symbol ?? vol)) return;
  const asks = ask.cells.map(formats.number).filter((value) => value > 0);
  const [lowest, highest] = extent(asks);
  const even = lowest > 0.02 && highest < 5 && median(asks) < 1;
  if (!even || !(median(forward.cells.map(formats.number)) > 200)) return;
  findings.notes.push(`${quoted(bid.header)} and ${quoted(ask.header)} hold vols, as they are too small to be prices.`);
  Object.assign(columns, { bidVol: { ...bid, role: "bidVol" }, askVol: { ...ask, role: "askVol" } });
  for (const role of ["bid", "ask", "price", "last"] as const) delete columns[role];
}

function sameName(columns: Column[]): boolean {
  const stem = ({ header }: Column): string => keyOf(header).replace(/(\d+|[xy])$/, "");
  return columns.every((column) => stem(column) === stem(columns[0]));
}

/** Some exports leave a column out of the rows but not the header, and R's put row names before the first. */
function alignedColumns(header: Row, rows: readonly Row[], vocabulary: Vocabulary, source: Source): Column[] {
  const { notes } = source.findings;
  const plain = fitColumns(header, rows, vocabulary, source);
  const firstUnnamed = header.findLastIndex((name) => !isBlank(name)) + 1;
  if (rows.every((row) => row.length === header.length + 1) && !rows.every((row) => isBlank(row[firstUnnamed]))) {
    const shifted = fitColumns(["", ...header], rows, vocabulary, source);
    if (shifted.misfits > plain.misfits) return plain.columns;
    notes.push("The rows start with a cell that the header does not name.");
    return shifted.columns;
  }
  // A name without a cell leaves a named column empty further on. Of shifts that fit as well, the shortest is taken.
  const gap = header.findLastIndex((name, i) => !isBlank(name) && rows.every((row) => isBlank(row[i])));
  const short = rows.every((row) => row.length < header.length);
  if (plain.misfits < (short ? 1 : 2) || header.length > MAX_SHIFTED_COLUMNS) return plain.columns;
  let best = { ...plain, missing: -1 };
  for (let missing = gap - 1; missing >= 0; missing--) {
    const shifted = fitColumns(header.toSpliced(missing, 1).toSpliced(gap, 0, ""), rows, vocabulary, source);
    if (
      shifted.misfits < plain.misfits &&
      shifted.misfits <= best.misfits &&
      shifted.columns.length > best.columns.length
    )
      best = { ...shifted, missing };
  }
  if (best.missing >= 0) {
    notes.push(
      `The rows have no cell for ${quoted(header[best.missing])}, so the columns after it are read one place to the left.`,
    );
  }
  return best.columns;
}

function fitColumns(
  header: Row,
  rows: readonly Row[],
  vocabulary: Vocabulary,
  source: Source,
): { columns: Column[]; misfits: number } {
  const columns: Column[] = [];
  let misfits = 0;
  const meanings = header.map(vocabulary);
  const hasPrices = meanings.flat().some(({ role }) => role === "bid" || role === "last" || role === "price");
  header.forEach((name, index) => {
    const cells = rows.map((row) => row[index]).filter((cell) => !isNothing(cell));
    // Any full date, even one from the JSON around a row, is better than one without its year or day.
    const rank = parseShortDate(cells[0]) ? { rank: SHORT_DATE_RANK } : {};
    const column = (meaning: Meaning): Column => ({ ...meaning, ...rank, index, header: name, cells });
    const fitting = meanings[index].map(column).filter((it) => it.rank === MAPPED || fits(it, source, hasPrices));
    // Symbols and types are plain to see under any name.
    const side = sideOf(/^(\w+)\./.exec(`${name}`)?.[1]);
    const guessed = [
      column({ role: "symbol", rank: GUESSED_RANK, side }),
      column({ role: "type", rank: GUESSED_RANK }),
    ];
    if (fitting.some(({ role }) => role === "strike") && cells.every(typeAfterStrike)) fitting.push(guessed[1]);
    if (meanings[index].length === 0) columns.push(...guessed.filter((it) => isEvident(it, source)));
    // "Calls" and "Puts" may head the expiries.
    if (sideOf(name) && cells.length > 0 && cells.every((cell) => isDateOrTenor(cell, source.formats))) {
      fitting.push(column({ role: "expiry", rank: GUESSED_RANK }));
    }
    // A price that is the same at every strike is the underlying's.
    const isSpot = fitting.some(({ role }) => role === "spot");
    columns.push(...fitting.filter(({ role }) => !isSpot || !VALUE_ROLES.includes(role)));
    if (fitting.length === 0 && meanings[index].length > 0 && (cells.length > 0 || index >= rows[0].length)) misfits++;
  });
  return { columns, misfits };
}

/** A column of exchange codes may hold C and P too, so a type under an unknown name must hold nothing else. */
function isEvident(column: Column, source: Source): boolean {
  if (column.role === "symbol") return fits(column, source, false);
  const { cells } = column;
  return (
    cells.every(sideOf) && (new Set(cells.map(sideOf)).size === 2 || cells.some((cell) => textOf(cell).length > 2))
  );
}

function fits({ role, rank, header, cells }: Column, source: Source, hasPrices: boolean): boolean {
  const { formats } = source;
  const mostly = (test: (cell: Cell) => unknown): boolean => {
    return cells.length > 0 && count(cells, test) >= FITTING_SHARE * cells.length;
  };
  const isAmount = (cell: Cell): boolean => isNumeric(cell) && !isPercent(cell);
  const loosest = Math.floor(rank) === 2;
  switch (role) {
    case "symbol":
      return mostly(symbolReader());
    case "type":
      // Of 0 and 1, either may be the call.
      return (
        mostly((cell) => typeOf(cell, header)) &&
        (keyOf(header) === "iscall" || !cells.some(isNumeric) || cells.some((cell) => Number(cell) === -1))
      );
    case "strike":
      return mostly((cell) => isNumeric(bareStrike(cell)));
    case "exercise":
      return mostly(exerciseOf);
    case "morning":
      return true;
    case "root":
    case "underlying": {
      const repeats =
        new Set(cells).size <= Math.max(1, cells.length / 2) || cells.every((cell) => !/\d/.test(`${cell}`));
      const isName = (cell: Cell): boolean =>
        textOf(cell).length <= 40 && (!isNumeric(cell) || keyOf(header) === "secid");
      return repeats && mostly(isName) && !mostly(symbolReader());
    }
    case "expiry":
      return mostly((cell) => isMaturity(cell, source));
    case "days":
    case "years":
      return mostly((cell) => isMaturity(cell, source) && !formats.date(cell));
    case "quoteDate":
    case "traded":
      return mostly(formats.date);
    case "time":
      return mostly((cell) => /^\d\d?:\d\d/.test(textOf(cell)));
    case "spot":
      // The loosest names are also an option's.
      return (
        mostly(isAmount) &&
        (!loosest || (cells.length > 3 && new Set(cells).size === 1 && formats.number(cells[0]) > 0))
      );
    case "vol":
    case "bidVol":
    case "askVol": {
      // Beside prices, "Vol" is as often the volume.
      const mayBeVolume = hasPrices && (loosest || /^(bid|ask|offer)vols?$/.test(keyOf(header)));
      return mostly(isNumeric) && (!mayBeVolume || mostly((cell) => isPercent(cell) || formats.number(cell) % 1));
    }
    case "last":
      return mostly((cell) => isAmount(cell) && formats.number(cell) < 1e7);
    case "bid":
    case "ask":
    case "price":
      return mostly(isAmount);
    default:
      return mostly(isNumeric);
  }
}
