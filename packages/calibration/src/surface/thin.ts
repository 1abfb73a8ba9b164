import { sum } from "../statistics";
import type { Slice } from "./slices";

/** The most expiries, and strikes in each, that a thinned surface keeps. */
export interface Thinning {
  expiries: number;
  strikes: number;
}

/**
 * A few quotes that stand for all. Each carries the weight of its neighbours, so the thinned cost is a midpoint rule
 * for the full one, and has nearly the same minimum.
 */
export function thin(slices: readonly Slice[], thinning: Thinning): Slice[] {
  const weighty = slices.filter((slice) => sum(slice.weights) > 0);
  return groupExpiries(weighty, thinning.expiries).map((group) => {
    const fullest = Math.max(...group.map((slice) => slice.vols.length));
    const wellQuoted = group.filter((slice) => 2 * slice.vols.length >= fullest);
    const slice = wellQuoted[wellQuoted.length >> 1];
    const share = sum(group.map(({ weights }) => sum(weights))) / sum(slice.weights);
    return thinStrikes(slice, thinning.strikes, share);
  });
}

/** Merges the neighbours that span the least log maturity until `count` groups are left. */
function groupExpiries(slices: Slice[], count: number): Slice[][] {
  const groups = slices.map((slice) => [slice]);
  const span = (i: number): number => groups[i + 1][groups[i + 1].length - 1].maturity / groups[i][0].maturity;
  while (groups.length > count) {
    let closest = 0;
    for (let i = 1; i + 1 < groups.length; i++) if (span(i) < span(closest)) closest = i;
    groups.splice(closest, 2, groups[closest].concat(groups[closest + 1]));
  }
  return groups;
}

function thinStrikes(slice: Slice, count: number, share: number): Slice {
  const usable = slice.weights.map((_, i) => i).filter((i) => slice.weights[i] > 0);
  const runs = Math.min(count, usable.length);
  const kept: number[] = [];
  const weights: number[] = [];
  for (let run = 0; run < runs; run++) {
    const members = usable.slice(
      Math.floor((run * usable.length) / runs),
      Math.floor(((run + 1) * usable.length) / runs),
    );
    kept.push(members[members.length >> 1]);
    weights.push(share * sum(members.map((i) => slice.weights[i])));
  }
  const pick = (values: number[]): number[] => kept.map((i) => values[i]);
  return { ...slice, indices: pick(slice.indices), strikes: pick(slice.strikes), vols: pick(slice.vols), weights };
}
