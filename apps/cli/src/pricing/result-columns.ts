// The columns that a priced book adds to its input's.
import type { BookSettings, BookTotals, ContractGreeks, FailedPosition, Position, PricedPosition } from "@heston/book";
import { csvLine } from "../io/csv-line";
import { inFlags } from "../io/failure";

export const GREEKS = ["delta", "gamma", "theta", "rho", "vega"] as const satisfies (keyof ContractGreeks)[];
export const TEXT_COLUMNS = ["method", "warning", "error"];

export function resultHeader({ greeks, scenarios = [] }: BookSettings): string[] {
  return [
    ...["years", "method", "price", "price_error", "implied_vol"],
    ...(greeks ? GREEKS : []),
    "value",
    ...(greeks ? GREEKS.map((name) => `position_${name}`) : []),
    ...scenarios.map(({ name }) => `pnl ${name}`),
    ...["warning", "error"],
  ];
}

export function resultLine(position: Position, row: PricedPosition | FailedPosition, settings: BookSettings): string {
  if (row.error) return errorLine(row.error.message, settings);
  const { contract, quantity = 1 } = position;
  const { method, price, errorEstimate, standardError, impliedVol, greeks, value, scenarios, warnings } = row;
  const unit = greeks ? GREEKS.map((name) => greeks[name]) : [];
  const figures = [
    price,
    standardError ?? errorEstimate,
    impliedVol,
    ...unit,
    value,
    ...unit.map((greek) => quantity * greek),
    ...scenarios,
  ];
  // JSON writes the same digits as `join`, without making a string of each number.
  const cells = JSON.stringify(figures).slice(1, -1).replaceAll("null", "");
  return `${contract.maturity},${method},${cells},${warnings.length > 0 ? csvLine([inFlags(warnings.join(" "))]) : ""},`;
}

export function errorLine(message: string, settings: BookSettings): string {
  return ",".repeat(resultHeader(settings).length - 1) + csvLine([inFlags(message)]);
}

export function totalsLine({ value, greeks, scenarios }: BookTotals, settings: BookSettings, note: string): string {
  const before = new Array(resultHeader(settings).indexOf("value")).fill("");
  return csvLine([...before, value, ...(greeks ? GREEKS.map((name) => greeks[name]) : []), ...scenarios, note, ""]);
}
