import type { VarianceScales } from "./dynamics";
import type { Problem } from "./problem";

/** How many scales of its exponential tail the axis reaches. */
const REACH = 8;
const MIN_VARIANCE = 1e-14;

/** Nodes from v = 0, evenly spaced where the variance usually is and in geometric progression above that. */
export function varianceNodes({ claim }: Problem, scales: VarianceScales, cells: number): Float64Array {
  const typical = Math.max(scales.integrated / claim.maturity, MIN_VARIANCE);
  const highest = Math.max((Math.sqrt(scales.peak) + Math.sqrt(REACH * scales.tail)) ** 2, 1.5 * scales.peak, typical);
  const width = 0.3 * typical;
  const extent = Math.asinh(highest / width);
  return Float64Array.from({ length: cells + 1 }, (_, j) => width * Math.sinh((extent * j) / cells));
}
