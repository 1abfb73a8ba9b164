import { checkNumber, HestonError } from "@heston/core";
import { option, quoted } from "../findings";
import { DAYS_PER_YEAR } from "./calendar";
import { parseDate, type Stamp } from "./dates";

const UNITS: [RegExp, (count: number) => number][] = [
  [/^(d|days?)$/, (days) => days / DAYS_PER_YEAR],
  [/^(w|wks?|weeks?)$/, (weeks) => (7 * weeks) / DAYS_PER_YEAR],
  [/^(m|mos?|mths?|months?)$/, (months) => months / 12],
  [/^(y|yrs?|years?)$/, (years) => years],
];

/** The years in a tenor such as `ON`, `2W`, `6 months` or `1Y6M`; NaN if the text is none. */
export function parseTenor(raw: string): number {
  if (raw.length > 24) return NaN;
  const text = raw
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\s|\.$/g, "")
    .replace(",", ".");
  if (/^(o\/?n|overnight)$/.test(text)) return 1 / DAYS_PER_YEAR;
  if (!/^((\d+(\.\d+)?|\.\d+)[a-z]+){1,3}$/.test(text)) return NaN;
  let years = 0;
  for (const [, count, unit] of text.matchAll(/([\d.]+)([a-z]+)/g)) {
    years += UNITS.find(([spelling]) => spelling.test(unit))?.[1](Number(count)) ?? NaN;
  }
  return years;
}

/** The date in a setting called `name`. Throws unless it is one, and reads only one way. */
export function parseDateSetting(name: string, text: unknown, allowed: string = "a date such as 2027-06-18"): Stamp {
  const refuse = (): never => {
    throw new HestonError("invalid-argument", `${name} is ${quoted(String(text))}, but must be ${allowed}.`);
  };
  return (typeof text === "string" && parseDate(text, refuse)) || refuse();
}

/** A maturity in a setting called `name`: its years if it is a number or a tenor, and otherwise its date. */
export function parseMaturity(name: string, maturity: string | number): number | Stamp {
  if (typeof maturity !== "string") return checkNumber(name, maturity, { min: 0 });
  const text = maturity.trim();
  const years = /^(?!\d{8}$)(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : parseTenor(text);
  if (Number.isFinite(years)) return years;
  return parseDateSetting(name, text, "years (0.5), a tenor (6M) or a date (2027-06-18)");
}

/**
 * The years to a maturity given as years (`0.5`), a tenor or a date. Days and weeks count ACT/365 and a month is a
 * twelfth of a year, so `6M` is 0.5. A date counts ACT/365 from `quoteDate` (`YYYY-MM-DD`), and may not precede it.
 */
export function yearFraction(maturity: string | number, quoteDate?: string): number {
  const parsed = parseMaturity("maturity", maturity);
  if (typeof parsed === "number") return parsed;
  if (quoteDate === undefined) {
    const message = `The maturity ${quoted(maturity)} is a date, so it needs a date to count from: give ${option("quoteDate")}, or a tenor such as 6M.`;
    throw new HestonError("missing-input", message);
  }
  const days = parsed.day - parseDateSetting("quoteDate", quoteDate).day;
  if (days >= 0) return days / DAYS_PER_YEAR;
  throw new HestonError("invalid-argument", `maturity is ${quoted(maturity)}, but must not be before ${quoteDate}.`);
}
