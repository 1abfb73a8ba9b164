import type { Problem } from "./problem";

/** How many scales of its exponential tail the axis reaches. */
const REACH = 8;
const MIN_VARIANCE = 1e-14;
/** Where the variance never moves, nodes beside v0 serve only to give vega, and so are not refined. */
const CONSTANT_VARIANCE_FACTORS = [0.8, 0.9, 1, 1.1, 1.2, 1.3];

/**
 * Nodes that are evenly spaced at low variances and in geometric progression above the typical one. They start at
 * zero, unless σ is so small that the variance never comes near it. At both ends the drift points inwards or is
 * negligible, so neither needs a boundary condition.
 */
export function varianceNodes({ claim, scales }: Problem, cells: number): Float64Array {
  const { integrated, peak, floor, tail } = scales;
  if (tail === 0 && floor > 0.999 * peak && peak > MIN_VARIANCE) {
    return Float64Array.from(CONSTANT_VARIANCE_FACTORS, (factor) => factor * peak);
  }
  const typical = Math.max(integrated / claim.maturity, MIN_VARIANCE);
  const spread = Math.sqrt(REACH * tail);
  const lowest = Math.max(0.8 * Math.sqrt(floor) - spread, 0) ** 2;
  const highest = Math.max((Math.sqrt(peak) + spread) ** 2, 1.5 * peak, typical);
  const width = 0.3 * typical;
  const [first, last] = [Math.asinh(lowest / width), Math.asinh(highest / width)];
  return Float64Array.from({ length: cells + 1 }, (_, j) => width * Math.sinh(first + ((last - first) * j) / cells));
}
