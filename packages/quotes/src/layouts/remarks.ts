import { findDate, type OrderFor, type Stamp } from "../cells/dates";
import { decimalEvidence, isNumeric, isPercent, parseNumber } from "../cells/numbers";
import { type Cell, isBlank, type Row, textOf } from "../file/sheet";
import type { Source } from "./run";
import { keyOf } from "./vocabulary";

/** What a label beside a table, or a key around one in JSON, can give. */
export type Fact = keyof typeof LABELS;

/** A date in a title or a name, with what the words before it say that it is. */
export interface DateHint {
  stamp: Stamp;
  label: "quoteDate" | "expiry" | "saved" | undefined;
  /** Where it stands, for a note. */
  place: "title" | "sheet's name" | "file's name";
  /** Whether its month is spelled out, as exchanges write expiries. */
  spelled: boolean;
}

/** The most lines around a table that are searched for facts. */
export const MAX_REMARKS = 200;

/** Each fact's labels, as patterns over `keyOf`, from the surest to the loosest. */
const LABELS = {
  spot: [
    "spot(price|rate|ref|level)?|s0|(underlying|index|stock)(last|price|value|level)|currentprice|regularmarketprice",
    "last(price|sale|trade)?|latestindexvalue|underlying|mark|price|close",
  ],
  quoteDate: [
    "lasttradetime|regularmarkettime|quotetime",
    "(quote|trade|valuation|pricing|value|reference|asof)date|as(of|on)|date|lasttrade",
    "timestamp|updated",
    "time|ts",
  ],
  expiry: ["exp(ir(y|ation|es))?(date|group)?|maturity(date)?|tenor", "t|tau|tt[me]|timeto(maturity|expiry)"],
  days: ["dte|days(to(maturity|expiry|expiration))?"],
  underlying: ["underlying(symbol|ticker)?|ticker|symbol|(currency)?pair"],
  forward: ["(forward|fwd)(price)?"],
  rate: ["(interest|riskfree|domestic)rate|rate|r|rd"],
  dividendYield: ["(dividend|div)yield|foreignrate|q"],
  exercise: ["exercise(style)?|style"],
};

let patterns: { fact: Fact; rank: number; pattern: RegExp }[] | undefined;

/** The facts that a label may give, each with its rank: the lower, the surer. */
export function factsOf(label: Cell): { fact: Fact; rank: number }[] {
  patterns ??= Object.entries(LABELS).flatMap(([fact, spellings]) =>
    spellings.map((spelling, rank) => ({ fact: fact as Fact, rank, pattern: new RegExp(`^(?:${spelling})$`) })),
  );
  const key = keyOf(label);
  return patterns.filter(({ pattern }) => pattern.test(key));
}

/** The values that the remarks give for a fact, the surest first. */
export function labelledValues(remarks: Row[], wanted: Fact): Cell[] {
  const found: { value: Cell; rank: number }[] = [];
  remarks.forEach((row, r) => {
    row.forEach((cell, c) => {
      const [, label, value] = /^([^:=]{1,40})[:=]\s*(\S.*)$/.exec(textOf(cell)) ?? [];
      const rank = factsOf(label ?? cell).find(({ fact }) => fact === wanted)?.rank;
      if (rank === undefined) return;
      // A label's value follows its colon, or stands to its right, or below it in a small table.
      const inTable = row.length > 2 && !row.some((other) => /\d\.\d|^\d/.test(textOf(other)));
      const beside = inTable || isBlank(row[c + 1]) ? [remarks[r + 1]?.[c], row[c + 1]] : [row[c + 1]];
      for (const text of value ? [value] : beside) if (!isBlank(text)) found.push({ value: text, rank });
    });
  });
  return found.sort((a, b) => a.rank - b.rank).map(({ value }) => value);
}

/** The number that a value starts with, as in "$214.75 (as of June 3)"; a fraction if it has a percent sign. */
export function leadingNumber(value: Cell, { formats }: Source): number {
  const text = isNumeric(value) ? value : (/^[^\d-]{0,30}?(-?\d[\d.,]*%?)(?![\d/:-])/.exec(textOf(value))?.[1] ?? "");
  const mark = decimalEvidence(text);
  const number = mark === "point" || mark === "comma" ? parseNumber(text, mark) : formats.number(text);
  return isPercent(text) ? number / 100 : number;
}

/** The dates in a sheet's remarks, its name and its file's name. */
export function dateHints(source: Source): DateHint[] {
  const { remarks, formats, sheetName, fileName } = source;
  // Dates in a small table about the stock, such as its dividend date, follow no words of their own.
  const lines = remarks.filter((row) => row.filter(isNumeric).length < 4).map((row) => row.map(textOf).join(", "));
  const baseName = (fileName ?? "").replace(/^.*[\\/]/, "").replace(/\.[a-z]\w{1,4}$/i, "");
  // In a name, a date that reads both ways is no evidence.
  const certain = (text: string, place: DateHint["place"]): DateHint[] => {
    const [dayFirst, monthFirst] = (["day-first", "month-first"] as const).map((order) =>
      hintsIn(text, place, () => source.settings.dateOrder ?? order),
    );
    return dayFirst.filter((hint, i) => hint.stamp.day === monthFirst[i]?.stamp.day);
  };
  return [
    ...lines.flatMap((line) => hintsIn(line, "title", formats.orderFor)),
    ...certain(sheetName ?? "", "sheet's name"),
    ...certain(baseName, "file's name"),
  ];
}

const MAX_DATES_IN_A_LINE = 3;

/** The dates in one line of text. */
export function hintsIn(line: string, place: DateHint["place"], orderFor: OrderFor): DateHint[] {
  const hints: DateHint[] = [];
  let rest = line;
  for (let i = 0; i < MAX_DATES_IN_A_LINE; i++) {
    const found = findDate(rest, orderFor);
    if (!found) break;
    const { stamp, before, after } = found;
    const words = before
      .slice(-24)
      .toLowerCase()
      .replace(/\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*\W*$/, "");
    const spelled = /[a-z]{3}/i.test(rest.slice(before.length, rest.length - after.length)) && !stamp.minutes;
    if (!/(div|earnings|settle)[^,]*\W*$/.test(words))
      hints.push({ stamp, label: labelOf(words, after), place, spelled });
    rest = after;
  }
  return hints;
}

function labelOf(before: string, after: string): DateHint["label"] {
  if (/(exp(ir\w+)?|maturity|verfall\w*)([\W_]+(date|on))?[\W_]*$/.test(before)) return "expiry";
  if (/(export|download|generat|creat|sav|print|retriev)\w*([\W_]+(date|time|on|at))?[\W_]*$/.test(before))
    return "saved";
  if (/(date|as[\W_]*o[fn]|datum|stand)[\W_]*$/.test(before)) return "quoteDate";
  return /^[\W_]*exp(ir|\b)/i.test(after) && !/\d/.test(after) ? "expiry" : undefined;
}
