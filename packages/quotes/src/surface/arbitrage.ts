import type { SurfaceQuote } from "@heston/core";
import type { DropCounts, DropReason } from "../chain";
import { median } from "../statistics";
import { keep, type SmilePoint } from "./smile";

const MAX_PASSES = 20;
/** Quotes on each side whose line a vol is compared with. */
const NEIGHBOURS = 4;
/** A single price stands for a quote about this wide, relative to the price of the option out of the money. */
const UNQUOTED_SPREAD = 0.02;
/** An outlier's whole spread lies this far, as a share of the vol, from its neighbours' line. */
const OUTLIER_DISTANCE = 0.12;
const FEWEST_FOR_OUTLIERS = 8;

/**
 * One expiry's points, in order of strike, without those that allow a sure profit at their bids and asks, and without
 * outliers. Any quote of a faulty spread or butterfly may be the bad one: the blame goes to the one whose vol is
 * furthest from its neighbours'.
 */
export function withoutArbitrage(all: SmilePoint[], forward: number, dropped: DropCounts): SmilePoint[] {
  let points = all;
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const faults = findFaults(points, forward);
    if (faults.size === 0) break;
    points = keep(points, dropped, (_, i) => faults.get(i));
  }
  return points;
}

function findFaults(points: SmilePoint[], forward: number): Map<number, DropReason> {
  const [K, bids, asks] = [0, 1, 2].map(() => new Float64Array(points.length));
  points.forEach(({ quote, callBid, callAsk }, i) => {
    const unquoted = quote.askVol === undefined ? UNQUOTED_SPREAD * (callAsk - Math.max(forward - quote.strike, 0)) : 0;
    const slack = 1e-9 * forward + unquoted;
    K[i] = quote.strike;
    bids[i] = callBid - slack;
    asks[i] = callAsk + slack;
  });
  const suspects: { members: number[]; reason: DropReason }[] = [];
  for (let i = 1; i < points.length; i++) {
    // A call spread is worth between nothing and its width.
    if (bids[i] > asks[i - 1] || bids[i - 1] - asks[i] > K[i] - K[i - 1])
      suspects.push({ members: [i - 1, i], reason: "arbitrage" });
    if (i + 1 === points.length) break;
    const share = (K[i + 1] - K[i]) / (K[i + 1] - K[i - 1]);
    if (bids[i] > share * asks[i - 1] + (1 - share) * asks[i + 1])
      suspects.push({ members: [i - 1, i, i + 1], reason: "arbitrage" });
    else if (points.length >= FEWEST_FOR_OUTLIERS && isSpike(points, i))
      suspects.push({ members: [i], reason: "outlier" });
  }
  const blamed = suspects.map(({ members, reason }) => {
    const distances = members.map((i) => Math.abs(points[i].quote.vol - neighboursVol(points, i)) || 0);
    const distance = Math.max(...distances);
    return { index: members[distances.indexOf(distance)], distance, members, reason };
  });
  // The worst go first. Dropping one may mend the others that it stands in, so those wait for the next pass.
  const faults = new Map<number, DropReason>();
  for (const { index, members, reason } of blamed.sort((a, b) => b.distance - a.distance)) {
    if (!members.some((i) => faults.has(i))) faults.set(index, reason);
  }
  return faults;
}

/** Whether a quote's whole spread lies well above both its neighbours, or well below. */
function isSpike(points: SmilePoint[], i: number): boolean {
  const { quote } = points[i];
  const { vol } = quote;
  const left = points[i - 1].quote.vol;
  const right = points[i + 1].quote.vol;
  const isPeak = (vol - left) * (vol - right) > 0 && isClear(quote, left) && isClear(quote, right);
  return isPeak && isClear(quote, neighboursVol(points, i));
}

function isClear({ vol, bidVol = vol, askVol = vol }: SurfaceQuote, level: number): boolean {
  return Math.max(bidVol - level, level - askVol) > OUTLIER_DISTANCE * level;
}

/** The vol at a point's strike on the repeated-median line (Siegel, 1982) through its neighbours. */
function neighboursVol(points: SmilePoint[], i: number): number {
  const first = Math.max(0, Math.min(i - NEIGHBOURS, points.length - 2 * NEIGHBOURS - 1));
  const { strike } = points[i].quote;
  const others = points
    .slice(first, first + 2 * NEIGHBOURS + 1)
    .flatMap((point) => (point === points[i] ? [] : [point.quote]));
  const slope = median(others.map((a) => median(others.map((b) => (b.vol - a.vol) / (b.strike - a.strike)))));
  return median(others.map((other) => other.vol + (slope || 0) * (strike - other.strike)));
}
