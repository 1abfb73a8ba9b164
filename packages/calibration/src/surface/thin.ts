import type { Slice } from "./slices";
import { totalWeight } from "./weights";

/** At most `count` expiries that stand for all: each is from the middle of a group, and carries the group's weight. */
export function thin(slices: readonly Slice[], count: number): Slice[] {
  const weighty = slices.filter((slice) => totalWeight([slice]) > 0);
  return groupExpiries(weighty, count).map((group) => {
    const weight = totalWeight(group);
    const heavy = group.filter((slice) => 2 * group.length * totalWeight([slice]) >= weight);
    const slice = heavy[heavy.length >> 1];
    const share = weight / totalWeight([slice]);
    return { ...slice, weights: slice.weights.map((own) => share * own) };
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
