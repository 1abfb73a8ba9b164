import { DAYS_PER_YEAR, thirdFriday } from "../cells/calendar";
import { monthNumber, type Stamp } from "../cells/dates";
import { isNumeric, isPercent } from "../cells/numbers";
import { parseShortDate } from "../cells/short-dates";
import { parseTenor } from "../cells/tenor";
import { type Cell, textOf } from "../file/sheet";
import { need, quoted, rounded } from "../findings";
import { count, extent, median, memoised } from "../statistics";
import type { Run, Source } from "./run";

/** A maturity, as a date, as part of one, or in years. */
export type Maturity = Pick<Run, "expiry" | "shortExpiry" | "years">;

/** What the units of a column are decided with. */
export type UnitContext = Pick<Source, "settings" | "formats" | "findings">;

const PER_YEAR = { days: DAYS_PER_YEAR, months: 12, years: 1 };
/** No surface has a typical vol of 300%, and hardly any one of 3%. */
const LARGEST_FRACTION_VOL = 3;
const LARGEST_FRACTION_RATE = 0.3;
const LONGEST_YEARS = 50;

/** A reader of a column's vols as fractions. The unit is decided once, from its `header` and some of its `cells`. */
export function volReader(
  header: Cell,
  cells: readonly Cell[],
  { settings, formats, findings }: UnitContext,
  largestFraction: number = LARGEST_FRACTION_VOL,
): (cell: Cell | undefined) => number {
  const bare = cells.filter((cell) => !isPercent(cell)).map(formats.number);
  const typical = median(bare.filter((vol) => vol > 0));
  const signed = count(cells, isPercent) > cells.length / 2;
  // A workbook stores a cell shown as 20% as 0.2, whatever its header says.
  const percent = settings.volUnit
    ? settings.volUnit === "percent"
    : typical > (saysPercent(header) ? 1 : largestFraction) || (signed && !(typical < 1));
  if (!settings.volUnit && percent && !signed) findings.notes.push("Vols are in percent.");
  if (!settings.volUnit && !percent && typical > largestFraction * 0.6) {
    findings.warnings.push(
      `Vols such as ${rounded(typical)} were read as fractions; if they are in percent, give --vol-unit percent.`,
    );
  }
  return (cell) => (percent || isPercent(cell) ? formats.number(cell) / 100 : formats.number(cell));
}

/** A reader of a column's rates as fractions. */
export function rateReader(
  header: Cell,
  cells: readonly Cell[],
  { formats, findings }: UnitContext,
): (cell: Cell | undefined) => number {
  const bare = cells.filter((cell) => !isPercent(cell));
  const [, largest] = extent(bare.map((cell) => Math.abs(formats.number(cell))));
  const percent = largest > LARGEST_FRACTION_RATE || (saysPercent(header) && largest > 0.1);
  if (percent && !saysPercent(header)) findings.notes.push("Rates are in percent.");
  return (cell) => formats.number(cell) / (percent || isPercent(cell) ? 100 : 1);
}

/** Whether a cell could be a maturity, whatever its unit. */
export function isMaturity(cell: Cell, { formats }: UnitContext): boolean {
  return isNumeric(cell) || isDateOrTenor(cell, formats);
}

/** Whether a cell is a maturity that is not a bare number. */
export function isDateOrTenor(cell: Cell, formats: Source["formats"]): boolean {
  const text = textOf(cell);
  return (
    !isNumeric(cell) &&
    (parseTenor(text) >= 0 || Boolean(formats.date(cell) ?? contractMonth(text) ?? parseShortDate(text)))
  );
}

/** A reader of a column of dates, tenors or numbers. `unit` is what its header says that numbers count. */
export function maturityReader(
  header: Cell,
  cells: readonly Cell[],
  context: UnitContext,
  unit?: keyof typeof PER_YEAR,
): (cell: Cell | undefined) => Maturity | undefined {
  const { formats, findings } = context;
  const numbers = cells.map(formats.number).filter(Number.isFinite);
  const numbersAreDates =
    count(numbers, (value) => formats.date(value) ?? contractMonth(`${value}`)) > numbers.length / 2;
  const mostlyNumbers = numbers.length > cells.length / 2 && !numbersAreDates;
  const perYear = mostlyNumbers ? PER_YEAR[maturityUnit(header, numbers, context, unit)] : NaN;
  return memoised((cell) => {
    const [text, value] = [textOf(cell), formats.number(cell)];
    const years = Number.isNaN(value) ? parseTenor(text) : value / perYear;
    if (Number.isFinite(years)) return { years };
    const date = formats.date(cell);
    if (date) return { expiry: date };
    const shortExpiry = parseShortDate(text);
    if (shortExpiry) return { shortExpiry };
    const month = contractMonth(text);
    if (month) findings.notes.push("An expiry given as a month is taken to be its third Friday.");
    return month && { expiry: month };
  });
}

function maturityUnit(
  header: Cell,
  numbers: number[],
  { settings, findings }: UnitContext,
  stated: keyof typeof PER_YEAR | undefined,
): keyof typeof PER_YEAR {
  if (settings.maturityUnit) return settings.maturityUnit;
  const [, largest] = extent(numbers);
  const named =
    stated ??
    (["days", "months", "years"] as const).find((unit) => new RegExp(unit.slice(0, -1), "i").test(`${header}`));
  // "T" is years by custom only.
  const whole = numbers.every(Number.isInteger);
  const byCustom = named === "years" && !/y/i.test(`${header}`);
  if (named && !(byCustom && largest > (whole ? 10 : LONGEST_YEARS))) return named;
  // Whole numbers such as 1, 3, 6, 12, 24, 36 are as likely months as days.
  const monthLike = largest <= 120 && numbers.includes(12) && numbers.every((value) => value <= 12 || value % 3 === 0);
  const unit = whole ? (largest > 30 && !monthLike ? "days" : undefined) : largest > LONGEST_YEARS ? "days" : "years";
  const name = textOf(header) ? `The maturities under ${quoted(header)}` : "The maturities";
  if (unit) findings.notes.push(`${name} count ${unit === "days" ? "calendar days" : unit}.`);
  else need(findings, "maturityUnit", `maturities such as ${largest} have no unit`, Object.keys(PER_YEAR));
  return unit ?? "years";
}

/** `Dec 2024`, `2024-12` or `202412`. */
function contractMonth(text: string): Stamp | undefined {
  const named = /^(\p{L}{3,9})[-. ]{0,2}(20\d\d)$/u.exec(text);
  const numbered = /^(20\d\d)-?([01]\d)$/.exec(text);
  const day = named
    ? thirdFriday(+named[2], monthNumber(named[1]))
    : numbered
      ? thirdFriday(+numbered[1], +numbered[2])
      : NaN;
  return Number.isNaN(day) ? undefined : { day };
}

function saysPercent(header: Cell): boolean {
  return /%|pct|percent/i.test(String(header));
}
