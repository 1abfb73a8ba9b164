import type { Cell } from "../file/sheet";
import { DAY_MILLISECONDS, dayNumber, MINUTES_PER_DAY } from "./calendar";

/** Which comes first in `01/02/2024`. */
export type DateOrder = "day-first" | "month-first";

/** A date as written, with its time of day and zone if it has them. */
export interface Stamp {
  /** Days since 1970-01-01. */
  day: number;
  /** Minutes since midnight. Midnight itself counts as no time, since dates are so often stored that way. */
  minutes?: number;
  /** Minutes ahead of UTC, or `new-york` for a US zone, whose time has been moved to New York's. */
  zone?: number | "new-york";
}

/** A date found in a text, with what stands before and after it. */
export interface FoundDate {
  stamp: Stamp;
  before: string;
  after: string;
}

/** Supplies the order for a date that reads both ways. */
export type OrderFor = (text: string) => DateOrder;

const MAX_TEXT_LENGTH = 300;
// English, then what differs in German, French, Spanish, Italian, Dutch and Portuguese.
const MONTHS = [
  "jan(?:uary|uar|v|vier)?|ene|gen",
  "feb(?:ruary|ruar)?|f[eé]v(?:r|rier)?",
  "mar(?:ch|s)?|m[aä]rz|mär|mrz|mrt",
  "apr(?:il)?|avr(?:il)?|abr",
  "may|mai|mag|mei",
  "jun[ei]?|juin|giu",
  "jul[yi]?|juil(?:let)?|lug",
  "aug(?:ust)?|ao[uû]t|ago",
  "sep(?:t|tember|tembre)?|set",
  "o[ck]t(?:ober|obre)?|ott|out",
  "nov(?:ember|embre)?",
  "de[cz](?:ember)?|déc(?:embre)?|dic",
];
const MONTH = `(?<![a-z])(?<name>${/* @__PURE__ */ MONTHS.join("|")})(?![a-z])\\.?`;
const DAY = "(?<day>\\d{1,2})(?:st|nd|rd|th)?";
const YEAR = "'?(?<year>(?:19|20|21)\\d\\d|\\d\\d)(?!\\d|:\\d\\d(?::| ?[ap]m))";
const SPELLINGS = /* @__PURE__ */ [
  "(?<year>\\d{4})(?<mark>[-/._]|年)(?<month>\\d{1,2})(?:\\k<mark>|月)(?<day>\\d{1,2})日?(?!\\d)",
  `(?<first>\\d{1,2})(?<mark>[-/._])(?<second>\\d{1,2})\\k<mark>${YEAR}`,
  `(?<year>\\d{4})[-/ ]${MONTH}[-/ ]${DAY}(?!\\d)`,
  `${MONTH}[-/ _]{0,2}${DAY}(?:, ?|[-/ _]{1,2}|(?='))${YEAR}`,
  `${DAY}\\.?[-/ _]?${MONTH},?[-/ _]?${YEAR}`,
  "(?<year>(?:19|20)\\d\\d)(?<month>[01]\\d)(?<day>[0-3]\\d)(?!\\d|[.,]\\d*[1-9])",
].map((spelling) => new RegExp(`(?<!\\d|\\d[.,/])${spelling}`, "i"));
const TIME =
  /^(?:T|[ ,]+(?:at |@ ?)?|-)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.?m\b\.?)? ?(Z\b|(?:UTC|GMT)?[-+]\d\d(?::?\d\d)?|UTC|GMT|[ECMP][SD]?T\b|US\/Eastern)?/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?$/i;
/** Day 0 of a spreadsheet is 1899-12-30. */
const SPREADSHEET_EPOCH = -25_569;

/** The first date in a text, in any common spelling. */
export function findDate(raw: string, orderFor: OrderFor): FoundDate | undefined {
  if (!/\d/.test(raw)) return undefined;
  const text = raw.slice(0, MAX_TEXT_LENGTH).normalize("NFKC");
  const matches = SPELLINGS.map((spelling) => spelling.exec(text)).filter((match) => match !== null);
  for (const match of matches.sort((a, b) => a.index - b.index)) {
    const rest = text.slice(match.index + match[0].length);
    const time = TIME.exec(rest);
    // Only Americans write a US zone after a date.
    const day = dayOf(match, /^[ECMP]/i.test(time?.[5] ?? "") ? () => "month-first" : orderFor);
    if (Number.isNaN(day)) continue;
    const stamp = time ? withTime(day, time) : { day };
    return { stamp, before: text.slice(0, match.index).trim(), after: rest.slice(time?.[0].length).trim() };
  }
  return undefined;
}

/** The date that a text spells out, perhaps with a weekday before it and a short remark after it. */
export function parseDate(text: string, orderFor: OrderFor): Stamp | undefined {
  const found = findDate(text, orderFor);
  const alone = found && (!found.before || WEEKDAY.test(found.before)) && /^($|[(:]|\D{1,12}$|\.0+$)/.test(found.after);
  return alone ? found.stamp : undefined;
}

/** The date that a number stands for: `YYYYMMDD`, a spreadsheet's serial, or Unix time from seconds to nanoseconds. */
export function dateOfNumber(value: number): Stamp | undefined {
  if (Number.isInteger(value) && value > 19e6 && value < 22e6) {
    const day = dayNumber(Math.floor(value / 1e4), Math.floor(value / 100) % 100, value % 100);
    return Number.isNaN(day) ? undefined : { day };
  }
  if (value >= 25_000 && value < 80_000) return stampOf(value + SPREADSHEET_EPOCH);
  const perMillisecond = [1e-3, 1, 1e3, 1e6].find((unit) => value / unit > 1e11 && value / unit < 5e12);
  return perMillisecond ? stampOf(value / perMillisecond / DAY_MILLISECONDS, 0) : undefined;
}

/** The order that a numeric date such as `13/02/2024` proves, or `either` if it reads both ways. */
export function orderEvidence(cell: Cell): DateOrder | "either" | undefined {
  const groups =
    typeof cell === "string" && cell.length >= 6 && SPELLINGS[1].exec(cell.slice(0, MAX_TEXT_LENGTH))?.groups;
  if (!groups) return undefined;
  const [first, second] = [Number(groups.first), Number(groups.second)];
  if (Math.min(first, second) > 12 || Math.max(first, second) > 31) return undefined;
  return first > 12 ? "day-first" : second > 12 ? "month-first" : "either";
}

const MONTH_NAMES = /* @__PURE__ */ MONTHS.map((spellings) => new RegExp(`^(?:${spellings})$`, "i"));

/** The month, from 1 to 12, that a name or its abbreviation stands for; 0 if none. */
export function monthNumber(name: string): number {
  return MONTH_NAMES.findIndex((pattern) => pattern.test(name)) + 1;
}

/** The stamp at a number of days, with their fraction, since 1970-01-01. */
export function stampOf(days: number, zone?: Stamp["zone"]): Stamp {
  const seconds = Math.round(days * 86_400);
  const day = Math.floor(seconds / 86_400);
  const minutes = (seconds - day * 86_400) / 60;
  return minutes === 0 ? { day } : { day, minutes, zone };
}

function dayOf(match: RegExpExecArray, orderFor: OrderFor): number {
  const { year, month, name, day, first, second, mark } = match.groups as Record<string, string | undefined>;
  if (first === undefined) return dayNumber(Number(year), name ? monthNumber(name) : Number(month), Number(day));
  const dayFirst = dayNumber(Number(year), Number(second), Number(first));
  const monthFirst = dayNumber(Number(year), Number(first), Number(second));
  if (Number.isNaN(monthFirst) || dayFirst === monthFirst) return dayFirst;
  if (Number.isNaN(dayFirst)) return monthFirst;
  return orderFor(mark === "." ? match[0] : match[0].replaceAll("_", "-")) === "day-first" ? dayFirst : monthFirst;
}

function withTime(day: number, [, hours, minutes, seconds, half, zone]: RegExpExecArray): Stamp {
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
  const time = 60 * hour + Number(minutes) + Number(seconds ?? 0) / 60;
  if (time === 0 || time >= MINUTES_PER_DAY) return { day };
  if (!zone) return { day, minutes: time };
  const hoursBehindNewYork = /^US/i.test(zone) ? 0 : "ECMP".indexOf(zone[0].toUpperCase());
  if (hoursBehindNewYork >= 0) return stampOf(day + (time + 60 * hoursBehindNewYork) / MINUTES_PER_DAY, "new-york");
  const [, sign, offsetHours, offsetMinutes] = /([-+])(\d\d):?(\d\d)?/.exec(zone) ?? [];
  const offset = 60 * Number(offsetHours ?? 0) + Number(offsetMinutes ?? 0);
  return { day, minutes: time, zone: sign === "-" ? -offset : offset };
}
