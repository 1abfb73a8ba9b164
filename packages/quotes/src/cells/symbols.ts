import type { OptionType } from "@heston/core";
import type { Cell } from "../file/sheet";
import { dayNumber } from "./calendar";
import { monthNumber } from "./dates";

/** What an option's symbol says of its expiry. Symbols that differ only in strike and type share one of these. */
export interface SymbolSeries {
  root: string;
  /** Days since 1970-01-01. */
  day: number;
  /** Where symbols of this form are listed. */
  venue?: "us" | "crypto";
  /** The code of the one exchange that the quote is from. */
  exchange?: string;
}

/** The contract that a symbol names. */
export interface OptionSymbol {
  series: SymbolSeries;
  type: OptionType;
  strike: number;
}

const MAX_SYMBOL_LENGTH = 64;
const OCC = /^(?:O:|US\.|[.-])?([A-Z][A-Z\d.]{0,5}?)[ _-]*(\d{6})([CP])(\d+(?:\.\d+)?)$/;
const STRIKE = "(?<strike>\\d+(?:[.D]\\d+)?)";
const TYPE = "(?<type>CALL|PUT|[CP]E?)";
const YMD = "(?<year>(?:20)?\\d\\d)-?(?<month>\\d\\d)-?(?<day>\\d\\d)";
const DMY = "(?<day>\\d{1,2}) ?(?<name>[A-Z]{3}) ?(?<year>(?:20)?\\d\\d)";
const MDY = "(?<month>\\d\\d?)/(?<day>\\d\\d?)/(?<year>(?:20)?\\d\\d)";
const ROOT = "(?<root>[A-Z][A-Z\\d.]{0,9})";
const COIN = "(?<root>[A-Z]{2,6}(?:[_-]USD[CT]?)?)";

/** Other forms, each with an example. */
const FORMS = /* @__PURE__ */ (
  [
    [`${COIN}-${DMY}-${STRIKE}-${TYPE}(?:-USD[CT])?`, "crypto"], // BTC-27SEP24-75000-C
    [`${COIN}-${YMD}-${STRIKE}-${TYPE}`, "crypto"], // BTC-USD-240927-75000-C
    [`${TYPE}-${COIN}-${STRIKE}-(?<day>\\d\\d)(?<month>\\d\\d)(?<year>\\d\\d)`, "crypto"], // C-BTC-75000-270924
    [`\\$?${ROOT}\\|${YMD}\\|${STRIKE}(?<weekly>W)?${TYPE}`, "us"], // $SPX|20240927|4500.00WC
    [`${ROOT}_(?<month>\\d\\d)(?<day>\\d\\d)(?<year>\\d\\d)${TYPE}${STRIKE}`, "us"], // SPY_092724C450
    [`${ROOT}(?: US)? ${MDY} ${TYPE} ?${STRIKE}(?: INDEX| EQUITY)?`], // SPX 09/27/24 C4500 Index
    [`${ROOT} ${MDY} ${STRIKE} ${TYPE}`], // SPY 09/27/2024 450.00 C
    [`${ROOT} (?:${DMY}) ${STRIKE} ${TYPE}`], // SPY 27SEP24 450 C
    [`${ROOT} ${YMD} ${STRIKE} ${TYPE}`], // SPY 20240927 450 C
    [
      `${ROOT}(?: \\(\\w+\\))? (?<name>[A-Z]{3}) ?(?<day>\\d\\d?)(?: ?'|,? )(?<year>(?:20)?\\d\\d) \\$?${STRIKE} ${TYPE}(?: [@(].*)?`,
    ], // SPY Sep27'24 450 CALL @SMART
    [
      `(?:.*\\()?(?<root>[A-Z]{1,5}\\d?)(?<year>\\d\\d)(?<day>\\d\\d)(?<code>[A-X])${STRIKE}(?:-(?<exchange>\\w))?\\)`,
      "us",
    ], // 24 Sep 450.00 (SPY2427I450-E)
  ] as [string, SymbolSeries["venue"]?][]
).map(([form, venue]) => ({ pattern: new RegExp(`^${form}$`), venue }));

/** A reader of option symbols: OCC's (`SPXW220610C03900000`), crypto exchanges' and brokers' descriptions. */
export function symbolReader(): (cell: Cell | undefined) => OptionSymbol | undefined {
  const known = new Map<string, SymbolSeries>();
  const byPrefix = new Map<string, SymbolSeries>();
  let prefix = "";

  function seriesOf(
    root: string,
    day: number,
    venue: SymbolSeries["venue"],
    exchange?: string,
  ): SymbolSeries | undefined {
    if (Number.isNaN(day)) return undefined;
    const key = `${root} ${day} ${exchange}`;
    const series = known.get(key) ?? { root, day, venue, exchange };
    known.set(key, series);
    return series;
  }

  function parse(cell: string): OptionSymbol | undefined {
    const text = cell.normalize("NFKC").trim().toUpperCase().replace(/\.$/, "");
    const occ = OCC.exec(text);
    if (occ) {
      const [, root, date, type, digits] = occ;
      const [year, month, day] = [0, 2, 4].map((at) => Number(date.slice(at, at + 2)));
      const series = seriesOf(root, dayNumber(year, month, day), "us");
      const padded = /^\d{8}$/.test(digits);
      if (series && padded) byPrefix.set(text.slice(0, -9), series);
      if (series) return { series, type: type === "C" ? "call" : "put", strike: Number(digits) / (padded ? 1000 : 1) };
    }
    for (const { pattern, venue } of FORMS) {
      const parts = pattern.exec(text.replace(/ +/g, " "))?.groups;
      if (!parts) continue;
      // OPRA's letters A to L are the months of calls, and M to X those of puts.
      const code = parts.code ? parts.code.charCodeAt(0) - 65 : undefined;
      const month = code !== undefined ? (code % 12) + 1 : parts.name ? monthNumber(parts.name) : Number(parts.month);
      const isCall = code === undefined ? parts.type[0] === "C" : code < 12;
      const series = seriesOf(
        parts.root + (parts.weekly ?? ""),
        dayNumber(Number(parts.year), month, Number(parts.day)),
        venue,
        parts.exchange,
      );
      const strike = Number(parts.strike.replace("D", "."));
      if (series) return { series, type: isCall ? "call" : "put", strike };
    }
    return undefined;
  }

  return (cell) => {
    if (typeof cell !== "string" || cell.length < 9 || cell.length > MAX_SYMBOL_LENGTH) return undefined;
    // In a long file, nearly every symbol differs from an earlier one only in its type and strike.
    if (cell.length !== prefix.length + 9 || cell.indexOf(prefix) !== 0) prefix = cell.slice(0, -9);
    const series = byPrefix.get(prefix);
    const type = cell[cell.length - 9];
    const strike = series && (type === "C" || type === "P") ? paddedStrike(cell) : NaN;
    return series && strike > 0 ? { series, type: type === "C" ? "call" : "put", strike } : parse(cell);
  };
}

/** The strike in the last eight characters of an OCC symbol, which count thousandths; NaN unless all are digits. */
function paddedStrike(symbol: string): number {
  let thousandths = 0;
  for (let i = symbol.length - 8; i < symbol.length; i++) {
    const digit = symbol.charCodeAt(i) - 48;
    thousandths = digit >= 0 && digit <= 9 ? 10 * thousandths + digit : NaN;
  }
  return thousandths / 1000;
}
