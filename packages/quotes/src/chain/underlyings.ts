import { DAY_MILLISECONDS, dayNumber } from "../cells/calendar";
import type { Run } from "../layouts/run";

/** Whose calendar and clock a chain keeps. */
export type Venue = "us" | "crypto" | "other";

const US_INDICES = /^(SPX|XSP|NDX|XND|NQX|RUT|MRUT|DJX|VIX|XEO|MXEA|MXEF|NANOS|SPESG)$/;
const OTHER_INDICES =
  /^(.*(NIFTY|SENSEX|BANKEX|STOXX|KOSPI|NIKKEI).*|O?DAX|GDAXI|SX5E|OESX|ESTX50|O?SMI|FTSE|UKX|CAC|FCHI|AEX|IBEX|FTMIB|OMXS?30|NKY|N225|TOPIX|HSI|HSCEI|XJO|AS51|TXO|IBOV|SXO)$/;
const COINS = /^(BTC|XBT|ETH|SOL|XRP|BNB)([-_]?USD[CT]?)?$/;
const CURRENCY = "(USD|EUR|JPY|GBP|CHF|AUD|CAD|NZD|SEK|NOK|CNH|CNY|MXN|BRL|ZAR|TRY|PLN|INR|KRW|SGD|HKD|XAU|XAG)";
const CURRENCY_PAIR = /* @__PURE__ */ new RegExp(`^${CURRENCY}/?${CURRENCY}$`);
const ALIASES = /* @__PURE__ */ new Map([
  ...["SPXW", "SPXPM", "SPXQ", "GSPC"].map((root) => [root, "SPX"] as const),
  ...["RUTW", "RUTQ"].map((root) => [root, "RUT"] as const),
  ["NDXP", "NDX"],
  ["VIXW", "VIX"],
]);

/** One spelling of a ticker or a root: `^SPX`, `$SPX.X` and `SPXW` are `SPX`. */
export function underlyingName(ticker: string): string {
  const bare = ticker
    .normalize("NFKC")
    .toUpperCase()
    .replace(/^[\^$_.]|^I:/, "")
    .replace(/(\.X| INDEX|( US)? EQUITY|\.)$/, "");
  return ALIASES.get(bare) ?? bare;
}

/** A root with a digit after it, such as `AAPL1`, delivers something other than the shares since a corporate action. */
export function isAdjustedRoot({ root, venue }: Run): boolean {
  return venue === "us" && /[A-Z]\d$/.test(root ?? "");
}

/** A run's underlying, from its own column or else its root. */
export function underlyingOf(run: Run): string | undefined {
  const name = run.underlying ?? (isAdjustedRoot(run) ? run.root?.slice(0, -1) : run.root);
  return name === undefined ? undefined : underlyingName(name);
}

/** What kind of thing a name stands for, as far as the name tells. */
export function assetKind(name: string): "index" | "coin" | "currency" | "stock" | undefined {
  if (US_INDICES.test(name) || OTHER_INDICES.test(name)) return "index";
  if (COINS.test(name)) return "coin";
  if (CURRENCY_PAIR.test(name)) return "currency";
  return /^[A-Z]{1,5}([./-][A-Z])?$/.test(name) ? "stock" : undefined;
}

/** The venue of one underlying's runs. */
export function venueOf(runs: readonly Run[], underlying: string = ""): Venue {
  const named = runs.find(({ venue }) => venue)?.venue;
  if (named) return named;
  if (COINS.test(underlying)) return "crypto";
  return US_INDICES.test(underlying) || runs.some(({ quoted }) => quoted?.zone === "new-york") ? "us" : "other";
}

/** Whether options settle on the opening prices of their last day, as the monthly ones on US indices do. */
export function settlesAtOpen({ morning, root = "" }: Run, day: number): boolean {
  const dayOfMonth = new Date(day * DAY_MILLISECONDS).getUTCDate();
  return (
    morning ?? (/^VIXW?$/.test(root) || (/^(SPX|NDX|RUT|DJX)$/.test(root) && dayOfMonth >= 14 && dayOfMonth <= 21))
  );
}

/** Until February 2015, US options were dated the Saturday after their last day. */
export const LAST_SATURDAY_EXPIRY = /* @__PURE__ */ dayNumber(2015, 2, 1);
