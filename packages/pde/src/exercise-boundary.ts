import { lagrange, lagrangeAround, weigh } from "./lagrange";
import type { ExerciseBoundary } from "./result";
import type { Workspace } from "./workspace";

/** The boundary at one time, at each variance. */
export interface BoundarySlice {
  time: number;
  spots: number[];
}

/**
 * Finds, at each variance, the exercised spot nearest the strike, and refines it between nodes. The gap between the
 * value and `obstacle` crosses zero in a straight line before a Bermudan date, but touches it as a parabola for an
 * American option (smooth pasting), so there its square root is followed to zero, from nodes far enough off not to
 * feel where the boundary falls in its cell.
 */
export function locateBoundary(
  { values, obstacle, line }: Workspace,
  spots: Float64Array,
  varianceCount: number,
  sign: number,
  american: boolean,
): number[] {
  const last = spots.length - 1;
  return Array.from({ length: varianceCount }, (_, j) => {
    const gap = (i: number): number => values[i * line + j] - obstacle[i];
    let i = sign > 0 ? 4 : last - 4;
    while (i > 0 && i < last && !(obstacle[i] > 0 && gap(i) <= 0)) i += sign;
    if (i === 0 || i === last) return sign > 0 ? Infinity : 0;
    const nodes = (american ? [2, 3, 4] : [0, 1, 2]).map((k) => i - k * sign);
    const heights = nodes.map((k) => (american ? Math.sqrt(gap(k)) : gap(k)));
    if (!(heights[0] < heights[1] && heights[1] < heights[2])) return spots[i];
    const root = weigh(lagrange(heights, 0, 3, 0).value, spots, nodes[0], -sign);
    return Math.min(Math.max(root, spots[i - 1]), spots[i + 1]);
  });
}

/** Puts slices found from maturity backwards into the order of time. */
export function assembleBoundary(slices: BoundarySlice[], variances: Float64Array, v0: number): ExerciseBoundary {
  const ordered = [...slices].reverse();
  const { first, value } = lagrangeAround(variances, 2, v0);
  const atV0 = ({ spots }: BoundarySlice): number => {
    const found = spots.slice(first, first + 2).every((spot) => spot > 0 && spot < Infinity);
    return found ? weigh(value, spots, first) : spots[value[0] > value[1] ? first : first + 1];
  };
  return {
    times: Float64Array.from(ordered, ({ time }) => time),
    spots: Float64Array.from(ordered, atV0),
    variances,
    spotsByVariance: Array.from(variances, (_, j) => Float64Array.from(ordered, ({ spots }) => spots[j])),
  };
}
