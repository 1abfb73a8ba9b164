import type { Cell } from "../file/sheet";

/** Which character ends the whole part of a number. */
export type DecimalMark = "point" | "comma";

const MAX_NUMBER_LENGTH = 48;
const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
const CURRENCY = /^(?:[$€£¥₹₿]|USD|EUR|GBP|CHF|JPY|INR) ?| ?(?:[$€£¥₹₿]|USD|EUR|GBP|CHF|JPY|INR|BTC|ETH)$/;
// Groups of two are Indian lakhs and crores.
const SPELLINGS: Record<DecimalMark, RegExp> = {
  point: /^(?:(?:\d+|[1-9]\d{0,2}(?:[,' ]\d{2,3})*[,' ]\d{3})(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i,
  comma: /^(?:(?:\d+|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,\d*)?|,\d+)(?:e[-+]?\d+)?$/i,
};
const NOTHING = /^(?:[-–—.?*]*|#.*|n[/.]?a\.?|nan|null|none|nil|<empty>|<na>|[-+]?inf(?:inity)?)$/i;

/** A cell's number, or NaN. A percent sign is passed over: see `isPercent`. */
export function parseNumber(cell: Cell | undefined, decimal: DecimalMark): number {
  const plain = plainNumber(cell, decimal);
  return Number.isNaN(plain) && cell && typeof cell === "string" ? parseSpelled(cell, decimal) : plain;
}

/** The number of a cell that is just a few digits, a mark and a minus, as nearly all are; NaN for any other. */
export function plainNumber(cell: Cell | undefined, decimal: DecimalMark): number {
  if (typeof cell === "number") return Number.isFinite(cell) ? cell : NaN;
  // Up to 15 digits, one division gives the correctly rounded value.
  if (!cell || cell.length > 15) return NaN;
  const mark = decimal === "point" ? 46 : 44;
  const start = cell.charCodeAt(0) === 45 ? 1 : 0;
  let digits = 0;
  let markAt = -1;
  for (let i = start; i < cell.length; i++) {
    const code = cell.charCodeAt(i);
    if (code >= 48 && code <= 57) digits = 10 * digits + (code - 48);
    else if (code === mark && markAt < 0) markAt = i;
    else return NaN;
  }
  if (cell.length === (markAt < 0 ? start : start + 1)) return NaN;
  const size = markAt < 0 ? digits : digits / POWERS_OF_TEN[cell.length - 1 - markAt];
  return start > 0 ? -size : size;
}

function parseSpelled(cell: string, decimal: DecimalMark): number {
  if (cell.length > MAX_NUMBER_LENGTH || /[a-z]{4}|[a-z] [a-z]|\d[/:]/i.test(cell)) return NaN;
  if (decimal === "point" && /^ *-?\d+(\.\d+)? *$/.test(cell)) return Number(cell);
  const { sign, digits } = splitSign(cell);
  if (!SPELLINGS[decimal].test(digits)) return NaN;
  const plain = decimal === "point" ? digits.replace(/[,' ]/g, "") : digits.replace(/[.' ]/g, "").replace(",", ".");
  const value = sign * Number(plain);
  return Number.isFinite(value) ? value : NaN;
}

/** Takes off the sign in any of its spellings, a currency and a percent sign. */
function splitSign(cell: string): { sign: number; digits: string } {
  const text = cell.normalize("NFKC").replace(/[−–]/g, "-").replaceAll("’", "'").trim().replace(CURRENCY, "");
  const negative = /^-(.*)$|^\((.*)\)$|^(.*)-$/.exec(text);
  const unsigned = negative ? (negative[1] ?? negative[2] ?? negative[3]) : text.replace(/^\+/, "");
  return { sign: negative ? -1 : 1, digits: unsigned.replace(CURRENCY, "").replace(/ ?%$/, "") };
}

/** The decimal mark under which a cell is a number: `either` if its value depends on the choice, as `1,875` does. */
export function decimalEvidence(cell: Cell): DecimalMark | "either" | undefined {
  if (typeof cell === "number" || cell.length > MAX_NUMBER_LENGTH || !/[.,]\d/.test(cell)) return undefined;
  // Thousands come in threes, so a lone mark before any other count of digits needs no second reading.
  const mark = cell.includes(",") ? "comma" : "point";
  if (!/[.,]\d{3}$/.test(cell) && !Number.isNaN(plainNumber(cell, mark))) return mark;
  const [point, comma] = [parseNumber(cell, "point"), parseNumber(cell, "comma")].map(Number.isFinite);
  if (point === comma) return point ? "either" : undefined;
  return point ? "point" : "comma";
}

/** Whether a cell is a number under either decimal mark. */
export function isNumeric(cell: Cell | undefined): boolean {
  return !Number.isNaN(parseNumber(cell, "point")) || !Number.isNaN(parseNumber(cell, "comma"));
}

/** Whether a cell carries a percent sign. */
export function isPercent(cell: Cell | undefined): boolean {
  return typeof cell === "string" && (cell.includes("%") || cell.includes("％"));
}

/** Whether a cell is empty, or one of the ways of writing "no value". */
export function isNothing(cell: Cell | undefined): boolean {
  return cell === undefined || (typeof cell === "string" && NOTHING.test(cell.trim()));
}
