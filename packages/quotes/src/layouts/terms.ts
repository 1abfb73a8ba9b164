import { parseDate } from "../cells/dates";
import type { SymbolSeries } from "../cells/symbols";
import { type Cell, type Row, textOf } from "../file/sheet";
import { memoised } from "../statistics";
import type { Leg } from "./columns";
import { exerciseOf } from "./contract-cells";
import type { Run, Source } from "./run";
import { maturityReader, rateReader } from "./units";
import { LEG_ROLES, type Role } from "./vocabulary";

/** Reads what the quotes of a run share. */
export interface TermsReader {
  /** Whether two rows agree in every cell that `read` looks at. */
  same(row: Row, other: Row): boolean;
  read(row: Row, series: SymbolSeries | undefined): Run;
}

const OWN_ROLES: readonly Role[] = ["strike", "moneyness", "delta", "type"];
/** Symbols from before 2015 carry the Saturday after the last trading day. */
const MAX_SYMBOL_SLIP_DAYS = 3;

/** A reader of the expiry, time, underlying and rates in a leg's columns. */
export function termsReader({ columns }: Leg, source: Source): TermsReader {
  const { formats } = source;
  const watched = Object.values(columns)
    .filter(({ role }) => !LEG_ROLES.includes(role) && !OWN_ROLES.includes(role))
    .map(({ index }) => index);
  const cell = (row: Row, role: Role): Cell | undefined => row[columns[role]?.index ?? -1];
  const text = (row: Row, role: Role): string | undefined => textOf(cell(row, role)) || undefined;
  const positive = (value: number): number | undefined => (value > 0 ? value : undefined);
  const amount = (row: Row, role: Role): number => formats.number(cell(row, role));

  const maturities = (["expiry", "years", "days"] as const).flatMap((role) => {
    const column = columns[role];
    if (!column) return [];
    const read = maturityReader(column.header, column.cells, source, role === "expiry" ? undefined : role);
    return [(row: Row) => read(row[column.index])];
  });
  const [rate, dividendYield] = [columns.rate, columns.dividendYield].map((column) => {
    const read = column && rateReader(column.header, column.cells, source);
    return (row: Row) => [read?.(row[column?.index ?? -1])].find(Number.isFinite);
  });
  const dateAndTime = memoised((both: string) => parseDate(both, formats.orderFor));

  function read(row: Row, series: SymbolSeries | undefined): Run {
    const given = maturities.map((maturity) => maturity(row));
    const listed = given.find((maturity) => maturity?.expiry)?.expiry;
    const agrees = listed && (!series || Math.abs(listed.day - series.day) <= MAX_SYMBOL_SLIP_DAYS);
    const timed = columns.time && dateAndTime(`${text(row, "quoteDate")} ${text(row, "time")}`);
    const spot = positive(amount(row, "spot")) ?? positive((amount(row, "spotBid") + amount(row, "spotAsk")) / 2);
    // Crypto exchanges call each expiry's future its underlying.
    const spotIsForward = series?.venue === "crypto" && /^underlying/i.test(textOf(columns.spot?.header));
    return {
      source,
      entries: [],
      expiry: agrees || !series ? listed : { day: series.day },
      years: given.find((maturity) => maturity?.years !== undefined)?.years,
      shortExpiry: given.find((maturity) => maturity?.shortExpiry)?.shortExpiry,
      quoted: timed ?? (columns.quoteDate && formats.date(cell(row, "quoteDate"))),
      underlying: series?.venue === "crypto" ? undefined : text(row, "underlying"),
      root: series?.root ?? text(row, "root")?.toUpperCase(),
      venue: series?.venue,
      exchange: series?.exchange,
      exercise: columns.exercise && exerciseOf(cell(row, "exercise")),
      morning: text(row, "morning") === undefined ? undefined : /^(1|a|true)/i.test(text(row, "morning") ?? ""),
      spot: spotIsForward ? undefined : spot,
      forward:
        positive(amount(row, "forward")) ?? (series?.venue === "crypto" ? positive(amount(row, "future")) : undefined),
      rate: rate(row),
      dividendYield: dividendYield(row),
      discount: positive(amount(row, "discount")),
    };
  }

  return { same: (row, other) => watched.every((index) => row[index] === other[index]), read };
}
