// The flags that say how to read a market file, and which of its quotes to keep.
import { type ChainSettings, type SurfaceSettings, type TableSettings, yearFraction } from "@heston/quotes";
import type { Command, Option } from "commander";
import { addFlags, flag, given, number, pairs, parseNumber } from "./values";

export const tableFlags = (): Option[] => [
  flag("--sheet <name>", "the one sheet of a workbook to read"),
  flag("--encoding <name>", "the code page of text that is not Unicode, such as shift_jis"),
  flag("--decimal <mark>", "the decimal mark", ["point", "comma"]),
  flag("--date-order <order>", "how to read 01/02/2024", ["day-first", "month-first"]),
];

export const columnsFlag = (example: string): Option =>
  flag("--columns <map>", `the file's headers for columns that are not recognised: ${example}`, pairs(String));

export const volUnitFlag = (): Option =>
  flag("--vol-unit <unit>", "what vols without a percent sign are", ["fraction", "percent"]);

const marketFlags = (): Option[] => [
  flag("--date <date>", "the quote date, YYYY-MM-DD; it picks one of several, or replaces the file's"),
  flag("--spot <price>", "the underlying's price", number),
  flag("--rate <rate>", "the continuous rate, 0.05 or 5%, where the quotes do not give it", number),
  flag("--dividend-yield <rate>", "the continuous dividend yield, or for FX the foreign rate", number),
  flag("--exercise <style>", "the quotes' exercise style", ["european", "american"]),
  flag(
    "--expiry <when>",
    "the expiry of a table that names none: a date, 6M or years",
    (text) => parseNumber(text) ?? text,
  ),
  flag("--type <type>", "what prices are of, where the file does not say", ["call", "put"]),
  flag("--underlying <name>", "one of several underlyings"),
  flag("--root <symbol>", "one of several roots, such as SPXW"),
];

const layoutFlags = (): Option[] => [
  columnsFlag("strike=Basis,callBid=Geld"),
  ...tableFlags(),
  flag("--strike-unit <unit>", "what strikes are", ["price", "thousandths", "spot-moneyness", "forward-moneyness"]),
  flag("--price-unit <unit>", "what prices are in; underlying for coins", ["currency", "underlying"]),
  volUnitFlag(),
  flag("--maturity-unit <unit>", "what bare maturities count", ["days", "months", "years"]),
  flag("--delta-convention <name>", "for FX deltas", ["spot", "forward", "spot-adjusted", "forward-adjusted"]),
  flag("--atm-convention <name>", "for FX at-the-money vols", ["delta-neutral", "forward", "spot"]),
  flag("--butterfly-convention <name>", "for FX butterflies", ["smile", "market"]),
];

const filterFlags = (): Option[] => [
  flag("--min-maturity <time>", "leave out shorter expiries: years or a tenor such as 1W; 0 keeps all"),
  flag("--max-maturity <time>", "leave out longer expiries: years or a tenor such as 2Y"),
  flag("--min-delta <delta>", "leave out options with a smaller delta; 0 keeps all", number),
  flag("--max-spread <spread>", "leave out quotes whose bid and ask are further apart", number),
  flag("--keep-arbitrage", "keep quotes that make a call spread or a butterfly an arbitrage"),
];

export function addReadingFlags(command: Command): void {
  addFlags(command, "What the file may leave unsaid", marketFlags());
  addFlags(command, "How to read the file (inferred where the file determines it)", layoutFlags());
  addFlags(command, "Which quotes to keep", filterFlags());
}

export function tableSettings(values: object): TableSettings {
  return given(tableFlags(), values);
}

export function chainSettings(values: object): ChainSettings {
  const { date, ...settings } = given<ChainSettings & { date?: string }>([...marketFlags(), ...layoutFlags()], values);
  return date === undefined ? settings : { ...settings, quoteDate: date };
}

export function surfaceSettings(values: object): SurfaceSettings {
  type Filters = Pick<SurfaceSettings, "minDelta" | "maxSpread"> & {
    minMaturity?: string;
    maxMaturity?: string;
    keepArbitrage?: true;
  };
  const { minMaturity, maxMaturity, keepArbitrage, ...settings } = given<Filters>(filterFlags(), values);
  return {
    ...settings,
    ...(minMaturity !== undefined && { minMaturity: yearFraction(minMaturity) }),
    ...(maxMaturity !== undefined && { maxMaturity: yearFraction(maxMaturity) }),
    ...(keepArbitrage && { dropArbitrage: false }),
  };
}
