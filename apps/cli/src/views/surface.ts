import type { DropReason, SurfaceResult } from "@heston/quotes";
import { count, counted, figure, percent } from "./numbers";
import { table } from "./table";

const REASONS: Record<DropReason, string> = {
  unreadable: "unreadable rows",
  duplicate: "listed twice",
  stale: "from an earlier day",
  "other-root": "of another root",
  expired: "expired",
  maturity: "outside the maturity filter",
  "no-bid": "without a bid or an ask",
  "no-vol": "without a vol",
  crossed: "crossed",
  "in-the-money": "in the money",
  arbitrage: "open to arbitrage",
  delta: "outside the delta filter",
  wide: "quoted too wide",
  outlier: "far from their neighbours",
};

/** What was read, what was left out, and what was assumed. */
export function surfaceSummary(surface: SurfaceResult): string[] {
  const { underlying, quoteDate, market, exercise, quotes, quotesRead, expiries, notes } = surface;
  const style = exercise === "american" ? "American" : "European";
  const dropped = (Object.entries(surface.dropped) as [DropReason, number][])
    .sort(([, a], [, b]) => b - a)
    .map(([reason, times]) => `${count(times)} ${REASONS[reason]}`);
  return [
    `${underlying ?? "Options"}${quoteDate ? ` on ${quoteDate}` : ""}: spot ${figure(market.spot, 7)}, ${style} exercise`,
    `Kept ${count(quotes.length)} of ${counted(quotesRead, "quote")}, in ${counted(expiries.length, "expiry", "expiries")}.`,
    ...(dropped.length > 0 ? [`Dropped ${dropped.join("; ")}.`] : []),
    ...notes.map((note) => `- ${note}`),
  ];
}

/** Each expiry's forward and rates. */
export function expiryTable({ expiries }: SurfaceResult): string[] {
  const decimals = Math.min(Math.max(5 - Math.floor(Math.log10(expiries[0]?.forward ?? 1)), 0), 12);
  return table(
    ["expiry", "years", "quotes", "forward", "from", "discount", "rate", "yield", "ATM vol"],
    expiries.map((expiry) => [
      [expiry.date ?? days(expiry.maturity), expiry.root].join(" ").trim(),
      expiry.maturity.toFixed(4),
      count(expiry.quotes),
      expiry.forward.toFixed(decimals),
      expiry.forwardSource,
      expiry.discount.toFixed(5),
      percent(expiry.rate),
      percent(expiry.dividendYield),
      percent(expiry.atmVol),
    ]),
  );
}

/** An expiry's date if it is known, and otherwise its days. */
export function expiryName({ expiries }: SurfaceResult, maturity: number): string {
  return expiries.find((expiry) => expiry.maturity === maturity)?.date ?? days(maturity);
}

function days(maturity: number): string {
  return `${Number((365 * maturity).toFixed(1))} d`;
}
