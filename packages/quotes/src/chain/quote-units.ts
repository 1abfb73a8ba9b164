import { HestonError } from "@heston/core";
import { type Chain, countDropped } from "../chain";
import { rounded } from "../findings";
import { type Entry, entriesOf, volOf } from "../layouts/run";
import { midOf, pairsOf, paritySlope } from "../parity";
import type { ChainSettings } from "../settings";
import { count, extent, median, sample } from "../statistics";
import { onVenueClock } from "./clock";
import type { Slice } from "./slices";
import type { Snapshot } from "./snapshots";

/** A column is worth using if this share of the quotes have it. */
const USABLE_SHARE = 0.1;
const SAMPLED_EXPIRIES = 5;

/** Decides whether a chain goes by bids and asks, by single prices or by vols, and blanks the prices not used. */
export function chooseQuotes(slices: Slice[], snapshot: Snapshot): "prices" | "vols" {
  const { findings, runs } = snapshot;
  const all = entriesOf(slices);
  const usable = (test: (entry: Entry) => boolean): boolean => count(all, test) > USABLE_SHARE * all.length;
  if (usable(({ bid, ask, type }) => bid > 0 && ask > 0 && type !== undefined)) {
    for (const entry of all) entry.price = NaN;
    return "prices";
  }
  const hadSpreads = all.some(({ bid }) => bid >= 0);
  for (const entry of all) entry.bid = entry.ask = NaN;
  const lastPrices = runs.some(({ source }) => source.lastPrices);
  const hasVols = usable((entry) => volOf(entry) > 0);
  const hasPrices = usable(({ price, type }) => price > 0 && type !== undefined);
  const hasForwards = runs.some((run) => run.forward);
  // Calls and puts give the forward, which vols do not. Vols beside empty bids are worked out from those bids.
  const pricesTellMore = hadSpreads || (!hasForwards && slices.some(({ entries }) => pairsOf(entries).length > 2));
  if (hasVols && !(hasPrices && pricesTellMore)) return "vols";
  if (hasPrices && lastPrices) {
    findings.warnings.push("There are no bids and asks, so last prices are used, which may be from different times.");
    dropOldTrades(slices, snapshot);
  }
  return hasPrices || hadSpreads ? "prices" : "vols";
}

function dropOldTrades(slices: Slice[], { venue, dropped }: Snapshot): void {
  const dayOf = ({ traded }: Entry): number => (traded ? onVenueClock(traded, venue).day : NaN);
  const [, latest] = extent(slices.flatMap(({ entries }) => entries.map(dayOf)));
  for (const slice of slices) {
    const fresh = slice.entries.filter((entry) => !(dayOf(entry) < latest));
    countDropped(dropped, "stale", slice.entries.length - fresh.length);
    slice.entries = fresh;
  }
}

/**
 * Finds what prices and strikes are in, and turns strikes in thousandths into prices. An option deep in the money
 * gains about one unit of price for each unit of strike, so any other slope betrays a unit.
 */
export function settlePriceUnits(slices: Slice[], snapshot: Snapshot, settings: ChainSettings): Chain["quotedIn"] {
  const { venue, findings, runs } = snapshot;
  const examples = sample(slices, SAMPLED_EXPIRIES).map(({ entries }) => entries);
  const byParity = median(examples.map((entries) => paritySlope(pairsOf(entries))));
  const slope = Number.isNaN(byParity) ? median(examples.map(steepestSlope)) : byParity;
  const strike = median(examples.map((entries) => entries[entries.length >> 1]?.strike));
  const [, dearestCall] = extent(
    examples.map((entries) => extent(entries.map((it) => (it.type === "call" ? midOf(it) : NaN)))[1]),
  );
  const coinSized = strike > 20 && !(dearestCall > 1.2) && !(slope * strike > 5);
  const inCoin = coinSized && (venue === "crypto" || (Math.abs(Math.log(byParity * strike)) < 1 && strike > 2000));
  const unit = settings.priceUnit ?? (inCoin ? "underlying" : "currency");
  if (unit === "underlying") {
    if (!settings.priceUnit) findings.notes.push("Prices are in units of the underlying, and strikes in currency.");
    return unit;
  }
  const stated = settings.strikeUnit ?? runs[0].source.strikeUnit;
  const spot = settings.spot ?? runs.find((run) => run.spot)?.spot ?? NaN;
  const scaled = strike / spot > 200 || (slope > 3e-4 && slope < 1.3e-3 && strike >= 1000 && !(strike / spot < 200));
  if (stated === undefined && scaled) {
    findings.notes.push("Strikes are in thousandths.");
    for (const { entries } of slices) for (const entry of entries) entry.strike /= 1000;
  } else if ((stated === undefined || stated === "price") && count(examples, (it) => pairsOf(it).length > 4) > 0) {
    checkSlope(byParity);
  }
  return unit;
}

function checkSlope(slope: number): void {
  if (!(slope < 0.1 || slope > 2)) return;
  throw new HestonError(
    "unreadable-file",
    `Put less call changes by ${rounded(slope)} for each unit of strike, where parity needs about 1. Check that calls and puts are not swapped and that prices are per share, or give --price-unit or --strike-unit.`,
  );
}

function steepestSlope(entries: Entry[]): number {
  const priced = entries.filter((entry) => midOf(entry) > 0 && entry.type === entries[0].type);
  const slopes = priced
    .slice(1)
    .map((entry, i) => Math.abs((midOf(entry) - midOf(priced[i])) / (entry.strike - priced[i].strike)));
  return median(slopes.sort((a, b) => b - a).slice(0, Math.ceil(slopes.length / 3)));
}
