// Times as people write them, in years from the quote date.
import { checkNumber, HestonError } from "@heston/core";
import { yearFraction } from "@heston/quotes";
import { parseNumber } from "../flags/values";

/** A larger bare number is days far more often than it is years. */
const MAX_YEARS = 100;
const SPREADSHEET_EPOCH = Date.UTC(1899, 11, 30);
const DAY_MILLISECONDS = 86_400_000;
const MAX_FIXINGS = 100_000;
const PER_YEAR: Record<string, number> = { daily: 252, weekly: 52, monthly: 12, quarterly: 4, yearly: 1 };

/** The years to a number of years, a tenor such as 6M, or a date (ACT/365). */
export function yearsTo(time: unknown, quoteDate: string | undefined): number {
  if (typeof time === "number" && time <= MAX_YEARS) return time;
  const text = String(time)
    .trim()
    .replace(/^((?:19|20)\d\d)(\d\d)(\d\d)$/, "$1-$2-$3");
  const years = parseNumber(text);
  if (years !== undefined) {
    if (years <= MAX_YEARS) return years;
    // A spreadsheet's number for a day of this century is too large to be a count of days.
    const date = new Date(SPREADSHEET_EPOCH + years * DAY_MILLISECONDS);
    if (Number.isInteger(years) && years > 365 * MAX_YEARS && date.getUTCFullYear() < 2100)
      return yearFraction(date.toISOString().slice(0, 10), quoteDate);
    throw new HestonError(
      "invalid-argument",
      `A time of ${years} years is past the limit of ${MAX_YEARS}; for days, write ${years}D.`,
    );
  }
  return yearFraction(text, quoteDate);
}

/** The times in a list, or a count or frequency of them at equal steps that end at maturity. */
export function schedule(times: unknown, maturity: number, quoteDate: string | undefined): number[] | "continuous" {
  if (Array.isArray(times)) return times.map((time) => yearsTo(time, quoteDate));
  const text = String(times).trim().toLowerCase();
  if (text === "continuous") return text;
  if (!/^\d{1,7}$/.test(text) && !Object.hasOwn(PER_YEAR, text))
    return schedule(text.toUpperCase().split(/[\s,;|]+/), maturity, quoteDate);
  const size = Object.hasOwn(PER_YEAR, text) ? Math.max(Math.round(PER_YEAR[text] * maturity), 1) : Number(text);
  const length = checkNumber("The number of dates", size, { min: 1, max: MAX_FIXINGS });
  return Array.from({ length }, (_, i) => (i + 1 < length ? (maturity * (i + 1)) / length : maturity));
}

export function checkDate(date: string): string {
  const time = /^\d{4}-\d\d-\d\d$/.test(date) ? Date.parse(date) : Number.NaN;
  if (Number.isFinite(time) && new Date(time).toISOString().startsWith(date)) return date;
  throw new HestonError(
    "invalid-argument",
    `--date is "${date}", but must be a day of the calendar, written as YYYY-MM-DD.`,
  );
}
