import { checkMarket, discountFactor, forwardPrice, type Surface } from "@heston/core";

/** A cell to write. `null`, `undefined` and NaN become empty cells. */
export type CsvCell = string | number | boolean | null | undefined;

/**
 * Comma-separated text, a line for each row. Numbers keep every digit. Text that a spreadsheet would run as a
 * formula gets an apostrophe before it, so that it stays text.
 */
export function toCsv(rows: readonly (readonly CsvCell[])[]): string {
  return rows.map((row) => `${row.map(formatCell).join(",")}\n`).join("");
}

function formatCell(cell: CsvCell): string {
  if (typeof cell !== "string") return cell === null || cell === undefined || Number.isNaN(cell) ? "" : String(cell);
  const formula = /^(\s*[-=+@＝＋－＠]|[\t\r])/.test(cell) && !/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?%?$/i.test(cell);
  const text = formula ? `'${cell}` : cell;
  return /[",;\t\n\r]|^ | $/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * A surface as CSV, one quote a row, with its expiry's forward and discount factor. Maturities are in years and
 * vols are fractions. `readChain` reads it back to the same quotes and market.
 */
export function surfaceToCsv(surface: Surface & { underlying?: string; quoteDate?: string }): string {
  const { market, quotes, underlying, quoteDate } = surface;
  checkMarket(market, { cashDividends: true });
  const header = [
    "underlying",
    "quote_date",
    "spot",
    "years",
    "forward",
    "discount",
    "strike",
    "vol",
    "bid_vol",
    "ask_vol",
  ];
  const rows = quotes.map(({ maturity, strike, vol, bidVol, askVol }) => {
    const [forward, discount] = [forwardPrice(market, maturity), discountFactor(market, maturity)];
    return [underlying, quoteDate, market.spot, maturity, forward, discount, strike, vol, bidVol, askVol];
  });
  const used = header.map((_, i) => rows.length === 0 || rows.some((row) => row[i] !== undefined));
  return toCsv([header, ...rows].map((row) => row.filter((_, i) => used[i])));
}
