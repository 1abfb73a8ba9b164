import { isNumeric } from "../cells/numbers";
import { isBlank, type Row } from "../file/sheet";
import { checkLimit } from "../limits";
import { count } from "../statistics";
import { MAX_REMARKS } from "./remarks";
import type { Run, Source } from "./run";
import { maturityReader, rateReader } from "./units";
import { meaningsOf, type Role } from "./vocabulary";

/** The rectangle under the header in row `at`, without empty rows and columns, and the lines around it. */
export function gridOf(rows: Row[], at: number): { grid: Row[]; remarks: Row[] } {
  const isData = (row: Row): boolean => count(row, (cell) => !isBlank(cell)) > 1 && row.some(isNumeric);
  const body = rows.slice(at + 1).filter(isData);
  const remarks = rows.filter((row, i) => (i < at || (i > at && !isData(row))) && !row.every(isBlank));
  // R leaves the corner out of the header.
  const header =
    body.length > 0 && body.every((row) => row.length === rows[at].length + 1 && !isBlank(row.at(-1)))
      ? ["", ...rows[at]]
      : rows[at];
  checkLimit("cells", header.length * body.length);
  const used = header.flatMap((_, i) => (body.some((row) => !isBlank(row[i])) ? [i] : []));
  const grid = [header, ...body].map((row) => used.map((i) => row[i] ?? ""));
  return { grid: used.length > 0 ? grid : [], remarks: remarks.slice(0, MAX_REMARKS) };
}

/** A rectangle with its rows as columns. */
export function transposed(grid: Row[]): Row[] {
  return grid[0].map((_, i) => grid.map((row) => row[i]));
}

/** A reader of the columns that may stand beside a matrix: the spot, forward, rates, date and expiry. */
export function marketColumns(header: Row, rows: Row[], source: Source): (row: Row) => Partial<Run> {
  const { formats } = source;
  const roles: Role[] = ["spot", "forward", "discount", "rate", "dividendYield", "quoteDate", "expiry"];
  const readers = header.flatMap((name, index): ((row: Row) => Partial<Run>)[] => {
    const role = meaningsOf(name).find((meaning) => roles.includes(meaning.role) && meaning.rank < 3)?.role;
    const cells = rows.map((row) => row[index]);
    if (index === 0 || !role || (role === "spot" && !/spot|^s0?$|underlying/i.test(`${name}`))) return [];
    if (role === "quoteDate") return [(row: Row) => ({ quoted: formats.date(row[index]) })];
    if (role === "expiry") {
      const maturity = maturityReader(name, cells, source);
      return [(row: Row) => maturity(row[index]) ?? {}];
    }
    const isRate = role === "rate" || role === "dividendYield";
    const read = isRate ? rateReader(name, cells, source) : formats.number;
    return [(row: Row) => (read(row[index]) > (isRate ? -1 : 0) ? { [role]: read(row[index]) } : {})];
  });
  return (row) => Object.assign({}, ...readers.map((read) => read(row)));
}
