import { type Cell, type Row, type Sheet, textOf } from "../file/sheet";
import { type Findings, need, quoted } from "../findings";
import type { TableSettings } from "../settings";
import { count, memoised } from "../statistics";
import { isWeekend } from "./calendar";
import { type DateOrder, dateOfNumber, findDate, type OrderFor, orderEvidence, parseDate, type Stamp } from "./dates";
import { type DecimalMark, decimalEvidence, parseNumber } from "./numbers";

/** How one file writes its numbers and dates. Both are decided for the whole file, never cell by cell. */
export interface Formats {
  decimal: DecimalMark;
  /** A cell's number, or NaN. */
  number(cell: Cell | undefined): number;
  /** A cell's date, spelled out or as a number. */
  date(cell: Cell | undefined): Stamp | undefined;
  /** The file's order of day and month. Where the file does not settle it, asking records a missing input. */
  orderFor: OrderFor;
}

const ENOUGH_VOTES = 200;
/** A few cells that disagree are typing errors, or a title's; more mean that the file has no one format. */
const CLEAR_MAJORITY = 0.8;

/** Works out a file's formats from all of its cells. */
export function detectFormats(sheets: Sheet[], settings: TableSettings, findings: Findings): Formats {
  const decimal = settings.decimal ?? detectDecimal(sheets, findings);
  let order = settings.dateOrder;
  const orderFor: OrderFor = (text) => {
    order ??= detectOrder(sheets, text, findings);
    return order;
  };
  const number = (cell: Cell | undefined): number => parseNumber(cell, decimal);
  const date = memoised((cell: Cell | undefined) => {
    const value = number(cell);
    return Number.isNaN(value) ? parseDate(textOf(cell), orderFor) : dateOfNumber(value);
  });
  return { decimal, number, date, orderFor };
}

/** Up to a few hundred cells for each verdict of `judge`. It stops early once a verdict but `either` has that many. */
function poll<Verdict extends string>(
  sheets: Sheet[],
  judge: (cell: Cell) => Verdict | "either" | undefined,
): (verdict: Verdict | "either") => Row {
  const votes = new Map<string, Set<Cell>>();
  const result = (verdict: string): Row => [...(votes.get(verdict) ?? [])];
  for (const { rows } of sheets) {
    for (let i = 0; i < rows.length; i++) {
      for (const cell of rows.at(i) as Row) {
        const verdict = judge(cell);
        if (!verdict) continue;
        const cells = votes.get(verdict) ?? new Set();
        if (cells.size < ENOUGH_VOTES) votes.set(verdict, cells.add(cell));
        else if (verdict !== "either") return result;
      }
    }
  }
  return result;
}

function detectDecimal(sheets: Sheet[], findings: Findings): DecimalMark {
  const votes = poll(sheets, decimalEvidence);
  const [points, commas, unclear] = [votes("point"), votes("comma"), votes("either")];
  const total = points.length + commas.length;
  if (total > 0 && points.length >= CLEAR_MAJORITY * total) return "point";
  if (total > 0 && commas.length >= CLEAR_MAJORITY * total) {
    findings.notes.push(`Numbers have decimal commas, as in ${quoted(commas[0])}.`);
    return "comma";
  }
  // Spreadsheets that write decimal commas never separate cells with commas.
  const separator = sheets[0]?.separator ?? ",";
  const onlyPoints = unclear.every((cell) => !String(cell).includes(",")) && separator !== ";";
  if (total === 0 && (unclear.length === 0 || separator === "," || onlyPoints)) return "point";
  const reason =
    total > 0
      ? `the file has both decimal points (${quoted(points[0])}) and decimal commas (${quoted(commas[0])})`
      : `${quoted(unclear[0])} may have a decimal mark or a thousands mark`;
  need(findings, "decimal", reason, ["point", "comma"]);
  return "point";
}

function detectOrder(sheets: Sheet[], example: string, findings: Findings): DateOrder {
  const votes = poll(sheets, orderEvidence);
  const orders = ["day-first", "month-first"] as const;
  const proven = orders.filter((order) => votes(order).length > 0);
  const decide = (order: DateOrder, why: string): DateOrder => {
    findings.notes.push(`Dates are ${order.replace("-", " ")}, ${why}.`);
    return order;
  };
  if (proven.length === 1) return decide(proven[0], `as ${quoted(votes(proven[0])[0])} shows`);
  if (proven.length === 0) {
    if (example.includes(".")) return decide("day-first", "as they are written with dots");
    const [dayFirst, monthFirst] = orders.map((order) =>
      count(votes("either"), (cell) => isWeekend(findDate(String(cell), () => order)?.stamp.day ?? 0)),
    );
    if (Math.min(dayFirst, monthFirst) === 0 && Math.max(dayFirst, monthFirst) >= 3) {
      return decide(dayFirst === 0 ? "day-first" : "month-first", "as only then do they all fall on weekdays");
    }
  }
  need(findings, "dateOrder", `the date ${quoted(example)} reads both day first and month first`, [...orders]);
  return "month-first";
}
