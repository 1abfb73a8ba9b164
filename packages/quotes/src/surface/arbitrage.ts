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
  const slack = ({ quote, callAsk }: SmilePoint): number =>
    1e-9 * forward +
    (quote.askVol === undefined ? UNQUOTED_SPREAD * (callAsk - Math.max(forward - quote.strike, 0)) : 0);
  const bids = points.map((point) => point.callBid - slack(point));
  const asks = points.map((point) => point.callAsk + slack(point));
  const K = points.map(({ quote }) => quote.strike);
  const suspects: { members: number[]; reason: DropReason }[] = [];
  for (let i = 1; i < points.length; i++) {
    // A call spread is worth between nothing and its width.
    if (bids[i] > asks[i - 1] || bids[i - 1] - asks[i] > K[i] - K[i - 1])
      suspects.push({ members: [i - 1, i], reason: "arbitrage" });
    if (i + 1 === points.length) break;
    const share = (K[i + 1] - K[i]) / (K[i + 1] - K[i - 1]);
    const members = [i - 1, i, i + 1];
    if (bids[i] > share * asks[i - 1] + (1 - share) * asks[i + 1]) suspects.push({ members, reason: "arbitrage" });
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
  const { vol, bidVol = vol, askVol = vol } = points[i].quote;
  const [left, right] = [points[i - 1].quote.vol, points[i + 1].quote.vol];
  const clear = (level: number): boolean => Math.max(bidVol - level, level - askVol) > OUTLIER_DISTANCE * level;
  return (vol - left) * (vol - right) > 0 && clear(left) && clear(right) && clear(neighboursVol(points, i));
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
