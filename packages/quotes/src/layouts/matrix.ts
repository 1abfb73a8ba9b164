import type { OptionType } from "@heston/core";
import { isNothing, isNumeric, isPercent } from "../cells/numbers";
import { type Cell, isBlank, isTotal, type Row, type Rows, rowsIn, textOf } from "../file/sheet";
import { listOf, quoted, rounded, unreadable } from "../findings";
import { count, extent, median } from "../statistics";
import { gridOf, marketColumns, transposed } from "./grid";
import { inferTypes } from "./option-types";
import { entriesOf, entryOf, type Run, type Source } from "./run";
import { isDateOrTenor, isMaturity, maturityReader, volReader } from "./units";
import { meaningsOf, type Role, sideOf } from "./vocabulary";

const MAX_TITLE_ROWS = 50;
const MIN_STRIKES = 3;
const ROW_NUMBERS = /^(unnamed.*|index|)$/i;
const AXIS_ROLES: readonly Role[] = ["years", "days", "expiry", "strike", "moneyness"];
const MATURITY_WORDS = /matur|expir|tenor|term\b|\bdays?\b|\byears?\b|\bmonths?\b|^t$|dte|ttm/i;
const STRIKE_WORDS = /strike|moneyness|^k$|^k\/[sf]$/i;

/** A matrix of vols (or prices), with strikes or moneyness along one side and maturities along the other. */
export function readMatrix(sheetRows: Rows, source: Source): Run[] | undefined {
  const rows = rowsIn(sheetRows);
  const [first, second, ...more] = rows.flatMap((row, at) => (typeInTitle(row) ? at : []));
  if (second === undefined || more.length > 0 || second - first < 3) return readOne(rows, source);
  // A matrix of calls, and one of puts, each under its title.
  const halves = [rows.slice(0, second), rows.slice(second)].map((half, i) => {
    const runs = readOne(half, source);
    const type = typeInTitle(rows[i === 0 ? first : second]);
    for (const entry of entriesOf(runs ?? [])) entry.type ??= type;
    return runs;
  });
  if (!halves.every((runs) => runs !== undefined)) return undefined;
  const [upper, lower] = halves.map((runs) => entriesOf(runs).some(({ price }) => price >= 0));
  if (upper === lower) return halves.flat();
  throw unreadable(
    "One matrix looks like prices and the other like vols; give --vol-unit for vols, or list prices one to a row.",
  );
}

function typeInTitle(row: Row): OptionType | undefined {
  const word = row.some(isNumeric) ? undefined : /^\W{0,20}(call|put)s?\b\D*$/i.exec(row.join(" ").trim());
  return word ? sideOf(word[1]) : undefined;
}

function readOne(rows: Row[], source: Source): Run[] | undefined {
  for (let at = 0; at < Math.min(rows.length - 1, MAX_TITLE_ROWS); at++) {
    const header = rows[at].map(withoutMaturityPrefix);
    const labels = count(header, (cell) => isAxisLabel(cell, source));
    const others = count(header, (cell) => !isBlank(cell) && !isAxisLabel(cell, source));
    if (labels < 2 || others > Math.min(labels, 5)) continue;
    const { grid: whole, remarks } = gridOf(rows.with(at, header), at);
    const grid = withOneLabelColumn(whole, source);
    const upright = grid.length > 1 ? orient(grid, source) : undefined;
    const runs = upright && readUpright(upright, [grid[0], ...remarks], source);
    if (!runs) continue;
    source.remarks.push(...remarks);
    return runs;
  }
  return undefined;
}

/** "T=0.5" is 0.5, and "IV_30d" is 30d. */
function withoutMaturityPrefix(cell: Cell): Cell {
  if (typeof cell === "number") return cell;
  return cell.replace(/^\s*(t ?= ?(?=[\d.])|(iv|vol)[ _]?(?=\d+ ?[dwmy]))/i, "");
}

/** Of several columns before the matrix, such as a row number, a date and a tenor, the one that labels rows goes first. */
function withOneLabelColumn(grid: Row[], source: Source): Row[] {
  const first = grid[0]?.findIndex((cell) => isAxisLabel(cell, source)) ?? 0;
  const roles = (grid[0] ?? []).slice(0, Math.max(first, 0)).map((name) => meaningsOf(name).map(({ role }) => role));
  const at = AXIS_ROLES.map((role) => roles.findIndex((own) => own.includes(role))).find((index) => index >= 0);
  if (first < 2 || at === undefined) return grid;
  const isRival = (i: number): boolean =>
    i < first &&
    (ROW_NUMBERS.test(textOf(grid[0][i])) || roles[i].some((role) => role !== "expiry" && AXIS_ROLES.includes(role)));
  const order = [at, ...[...grid[0].keys()].filter((i) => i !== at && !isRival(i))];
  return grid.map((row) => order.map((i) => row[i]));
}

function isAxisLabel(cell: Cell, source: Source): boolean {
  return isStrikeLabel(cell) || isMaturity(cell, source);
}

function isStrikeLabel(cell: Cell | undefined): boolean {
  return isNumeric(strikeText(cell)) || /^atmf?$/i.test(textOf(cell));
}

/** "K=4500", "Strike 4500" and R's "X4500" are 4500. */
function strikeText(cell: Cell | undefined): Cell | undefined {
  return typeof cell === "string" ? cell.replace(/^\s*(k|x|strike)[ =_]*(?=\d)/i, "") : cell;
}

/** The grid with maturities down the first column and strikes across, or nothing if it is no such matrix. */
function orient(whole: Row[], source: Source): Row[] | undefined {
  const grid = withLabelsFirst(whole, source);
  if (source.formats.number(grid[0][0]) > 0) return undefined;
  const [across, down] = [grid[0].slice(1), grid.slice(1).map((row) => row[0])];
  const spelled = (axis: Row): boolean => {
    const dates = (cell: Cell): unknown => source.formats.number(cell) > 1e6 && source.formats.date(cell);
    return count(axis, (cell) => isDateOrTenor(cell, source.formats) || dates(cell)) > axis.length / 2;
  };
  if (spelled(down) !== spelled(across)) return spelled(down) ? grid : transposed(grid);
  if (spelled(down)) return undefined;
  if (across.some(isPercent) !== down.some(isPercent)) return across.some(isPercent) ? grid : transposed(grid);
  const [first, second] = textOf(grid[0][0]).split(/\s*[\\|]\s*|\s*\/\s*(?![sf]\b)/i);
  // Maturities span a far wider ratio than strikes. A corner such as "Strike\Days" names the rows first.
  const [acrossSpan, downSpan] = [across, down].map((axis) => {
    const [least, greatest] = extent(axis.map((cell) => source.formats.number(strikeText(cell))));
    return Math.log(greatest / least);
  });
  const bySpan = downSpan > 1.5 * acrossSpan ? "down" : acrossSpan > 1.5 * downSpan ? "across" : undefined;
  const byCorner = MATURITY_WORDS.test(first) ? "down" : STRIKE_WORDS.test(first) ? "across" : undefined;
  const serials = (axis: Row): boolean => axis.every((cell) => source.formats.date(cell));
  const bySerials = serials(down) === serials(across) ? undefined : serials(down) ? "down" : "across";
  const maturities = byCorner && (second || !bySpan || bySerials) ? byCorner : (bySerials ?? bySpan);
  if (!maturities || grid.length < 3) return undefined;
  if (maturities !== byCorner) source.findings.notes.push(`The matrix has its maturities ${maturities}.`);
  return maturities === "down" ? grid : transposed(grid);
}

/** The column of row labels has no label of its own, and usually comes first. */
function withLabelsFirst(grid: Row[], source: Source): Row[] {
  const reversed = isAxisLabel(grid[0][0], source) && !isAxisLabel(grid[0].at(-1) ?? "", source);
  return reversed ? grid.map((row) => row.toReversed()) : grid;
}

function readUpright([header, ...body]: Row[], titles: Row[], source: Source): Run[] | undefined {
  const { formats } = source;
  const columns = header.flatMap((cell, index) => (index > 0 && isStrikeLabel(cell) ? [index] : []));
  const rows = body.filter((row) => isMaturity(row[0], source));
  const cells = rows.flatMap((row) => columns.map((index) => row[index])).filter((cell) => !isNothing(cell));
  const labels = columns.map((index) => formats.number(strikeText(header[index])));
  const ordered = (sign: number): boolean => labels.every((label, i) => !(sign * (label - labels[i - 1]) <= 0));
  if (columns.length < MIN_STRIKES || rows.length < body.length / 2 || !(ordered(1) || ordered(-1))) return undefined;
  if (cells.length === 0 || count(cells, (cell) => formats.number(cell) >= 0) < 0.8 * cells.length) return undefined;

  const words = titles.flat().join(" ");
  const atMoney = median(labels) > 10 ? 100 : 1;
  const relative =
    /moneyness|\bk\/[sf]\b/i.test(words) || columns.some((i) => isPercent(header[i]) || /atm/i.test(`${header[i]}`));
  const ofForward = /(forward|fwd) moneyness|\bk\/f\b|\batmf\b|of (the )?forward/i.test(words);
  source.strikeUnit = ofForward
    ? "forward-moneyness"
    : relative
      ? "spot-moneyness"
      : /strike/i.test(words)
        ? undefined
        : "unstated";

  const values = rows.map((row) => columns.map((index) => formats.number(row[index])));
  const prices = !cells.some(isPercent) && !source.settings.volUnit && arePrices(values);
  const vol = prices ? undefined : volReader(header[0], cells, source);
  const named = meaningsOf(header[0]).find(({ role }) => role === "days" || role === "years")?.role as "days" | "years";
  const maturity = maturityReader(
    header[0],
    rows.map((row) => row[0]),
    source,
    named,
  );
  const market = marketColumns(header, rows, source);
  // A row may give the strike of each moneyness, and so the spot.
  const spotOf = (row: Row): number | undefined => {
    const spots = columns.map((index, i) => (atMoney * formats.number(row[index])) / labels[i]);
    const [least, greatest] = extent(spots);
    return relative && !ofForward && greatest / least - 1 < 1e-3 ? rounded(median(spots)) : undefined;
  };
  const strikeRow = body.find((row) => !isMaturity(row[0], source) && spotOf(row));
  const spot = strikeRow && spotOf(strikeRow);
  const runs = rows.map((row): Run => {
    const entries = columns.flatMap((index, i) => {
      const value = vol ? { vol: vol(row[index]) } : { price: formats.number(row[index]) };
      return isBlank(row[index]) ? [] : [entryOf({ strike: Number.isNaN(labels[i]) ? atMoney : labels[i], ...value })];
    });
    return { source, entries, spot, ...maturity(row[0]), ...market(row) };
  });
  if (prices) {
    source.findings.notes.push("The matrix holds prices, as its values change too much with the strike to be vols.");
    inferTypes([runs], source);
  }
  const strays = [
    ...header.filter(
      (cell, i) => i > 0 && !columns.includes(i) && meaningsOf(cell).length === 0 && isNumeric(rows[0][i]),
    ),
    ...body.filter((row) => !isMaturity(row[0], source) && !isTotal(row) && row !== strikeRow).map(([label]) => label),
  ];
  if (strays.length > 0) {
    source.findings.warnings.push(
      `Rows or columns of the matrix with no strike or maturity are left out: ${listOf(strays.map(quoted), 5)}.`,
    );
  }
  return runs;
}

/** No smile falls or rises all the way by so large a factor, unless it is a short one whose wing sinks with maturity. */
function arePrices(matrix: number[][]): boolean {
  const rows = matrix.map((row) => row.filter((value) => value >= 0));
  const isWide = (row: number[]): boolean => {
    const [least, greatest] = extent(row);
    return greatest > 2.5 * least;
  };
  const isMonotone = (values: number[], sign: number): boolean =>
    values.every((value, i) => !(sign * (value - values[i - 1]) < 0));
  if (!rows.every((row) => isMonotone(row, 1) || isMonotone(row, -1))) return false;
  const columns = matrix[0].map((_, j) => matrix.map((row) => row[j]));
  const growsWithTime = [1, -1].some((sign) => columns.every((column) => isMonotone(column, sign)));
  return rows.every(isWide) || (rows.some(isWide) && growsWithTime);
}
