import { lagrangeAround, weigh } from "./lagrange";
import type { KnockOut } from "./problem";
import type { PdeGrid } from "./result";

/** The vanilla option's grid less the knock-out's, at those of its spots where both are known. */
export function knockInGrid(vanilla: PdeGrid, out: PdeGrid, { lower, upper, fixings }: KnockOut): PdeGrid {
  const isDead = (spot: number): boolean => !fixings && (spot <= lower || spot >= upper);
  const isCovered = (spot: number): boolean => spot >= out.spots[0] && spot <= out.spots[out.spots.length - 1];
  const kept = [...vanilla.spots.keys()].filter((i) => isDead(vanilla.spots[i]) || isCovered(vanilla.spots[i]));
  const spots = Float64Array.from(kept, (i) => vanilla.spots[i]);
  const inSpot = Array.from(spots, (spot) => lagrangeAround(out.spots, 4, spot));
  const values = Array.from(vanilla.variances, (variance, j) => {
    const inVariance = lagrangeAround(out.variances, 4, variance);
    const rows = out.values.slice(inVariance.first, inVariance.first + 4);
    return spots.map((spot, k) => {
      const column = rows.map((row) => weigh(inSpot[k].value, row, inSpot[k].first));
      return vanilla.values[j][kept[k]] - (isDead(spot) ? 0 : weigh(inVariance.value, column, 0));
    });
  });
  return { spots, variances: vanilla.variances, values };
}
