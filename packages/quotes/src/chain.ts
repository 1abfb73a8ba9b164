import type { OptionType, Rate } from "@heston/core";

/** When an option may be exercised: at expiry only, or at any time. */
export type ExerciseStyle = "european" | "american";

/**
 * Why a quote was left out.
 *
 * - `unreadable`: its row has no usable strike, expiry or type, or has too many or too few cells.
 * - `duplicate`: the same contract stands again, at the same or a later time.
 * - `stale`: it dates from an earlier day than the rest.
 * - `other-root`: another root has more quotes for that expiry, or its root is an adjusted one.
 * - `expired`, `maturity`: it has expired, or lies outside the maturity filter.
 * - `no-bid`: it lacks a bid, an ask or a price. `no-vol`: a table of vols has none for it, or a placeholder.
 * - `crossed`: the bid is above the ask.
 * - `in-the-money`: the out-of-the-money option at its strike is the one to use.
 * - `arbitrage`: it lies outside the price bounds, or makes a call spread or butterfly with a sure profit.
 * - `delta`, `wide`: it lies outside the delta filter, or the spread filter.
 * - `outlier`: its vol is far from its neighbours'.
 */
export type DropReason =
  | "unreadable"
  | "duplicate"
  | "stale"
  | "other-root"
  | "expired"
  | "maturity"
  | "no-bid"
  | "no-vol"
  | "crossed"
  | "in-the-money"
  | "arbitrage"
  | "delta"
  | "wide"
  | "outlier";

/** How many quotes were left out for each reason. Reasons that did not occur are absent. */
export type DropCounts = Partial<Record<DropReason, number>>;

/** One call or put. It has prices or vols, as its chain's `quotedIn` says; what the file lacks is absent. */
export interface ChainQuote {
  /** Absent only for a vol that belongs to the call and the put alike. */
  type?: OptionType;
  strike: number;
  bid?: number;
  ask?: number;
  /** The mid, mark, settlement or last price, in a chain that has no bids and asks. */
  price?: number;
  /** Black vols, as fractions. */
  vol?: number;
  bidVol?: number;
  askVol?: number;
}

/** The quotes of one expiry, by increasing strike, with what the file says of that expiry. */
export interface ChainExpiry {
  /** Years from the quotes to settlement, ACT/365; zero or less once expired. */
  maturity: number;
  /** `YYYY-MM-DD`, where known. */
  date?: string;
  /** The symbols' root, such as `SPXW`. */
  root?: string;
  forward?: number;
  /** Continuously compounded, as fractions. */
  rate?: number;
  dividendYield?: number;
  quotes: ChainQuote[];
}

/** The options on one underlying at one time, as read and before cleaning. Plain data, safe to store as JSON. */
export interface Chain {
  underlying?: string;
  /** `YYYY-MM-DD`, where known. */
  quoteDate?: string;
  spot?: number;
  /** With calls alone or puts alone: the spot that they price, where `spot` is stale. Forwards are carried from it. */
  impliedSpot?: number;
  /** The `rate` and `dividendYield` settings, for what the quotes do not determine. */
  rate?: Rate;
  dividendYield?: Rate;
  exercise: ExerciseStyle;
  /** Prices in the strike's currency, prices in units of the underlying (as for Bitcoin), or vols. */
  quotedIn: "currency" | "underlying" | "vol";
  /** By increasing maturity. */
  expiries: ChainExpiry[];
  /** Quotes of the file that are not in `expiries`. */
  dropped: DropCounts;
  /** What was inferred or assumed, a sentence each. One always gives the exercise style. */
  notes: string[];
  /** What may make the result wrong, with the cure. */
  warnings: string[];
}

/** Adds `count` to a reason's tally. */
export function countDropped(dropped: DropCounts, reason: DropReason, count: number = 1): void {
  if (count > 0) dropped[reason] = (dropped[reason] ?? 0) + count;
}
