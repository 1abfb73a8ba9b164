import type { MomentStrip } from "@heston/charfn";

/** Where a contour should cross the imaginary axis, at u = −ip. */
export interface Saddle {
  readonly p: number;
  /** Within this distance of p the integrand is analytic, and stays near its least size. */
  readonly width: number;
  /** The logarithm of that size. */
  readonly height: number;
}

/** How far the logarithm may rise above its least value inside the valley. */
const RISE = 2;
/** Below this, no width can lift the integral out of underflow. */
export const UNDERFLOW = -800;
const MAX_STRIDES = 100;
/** Enough to close in on a strip as narrow as 1e-300. */
const MAX_ZOOMS = 340;
const CELLS = 8;

/**
 * The middle of the valley of a convex `logSize` in the strip (Lord and Kahl, 2007). `logSize` is Infinity beyond
 * the last finite moment, so that end need not be known. Undefined if it is finite nowhere.
 */
export function findSaddle(logSize: (p: number) => number, strip: MomentStrip): Saddle | undefined {
  let least = Infinity;
  const sample = (p: number): number => {
    const size = p > strip.lower && p < strip.upper ? logSize(p) : Infinity;
    if (size < least) least = size;
    return Number.isNaN(size) ? Infinity : size;
  };

  // Every moment strip holds zero, so the part of the payoff's strip that is of use lies at its end nearest zero.
  const anchor = Math.min(Math.max(0, strip.lower), strip.upper);
  sample(anchor);
  const wall = (direction: 1 | -1): number => {
    let p = anchor + direction;
    for (let stride = 1; stride < MAX_STRIDES && sample(p) < least + RISE && least > UNDERFLOW; stride++) {
      p = anchor + direction * 4 ** stride;
    }
    return Math.min(Math.max(p, strip.lower), strip.upper);
  };
  let [low, high] = [wall(-1), wall(1)];

  for (let zoom = 0; zoom < MAX_ZOOMS; zoom++) {
    if (least <= UNDERFLOW) return { p: anchor, width: 0, height: least };
    const cell = (high - low) / CELLS;
    const sizes: number[] = [];
    for (let j = 1; j < CELLS; j++) sizes.push(sample(low + j * cell));
    const height = Math.min(...sizes);
    if (height === Infinity) {
      [low, high] = [Math.max(low, anchor - cell), Math.min(high, anchor + cell)];
      continue;
    }
    const first = 1 + sizes.findIndex((size) => size <= height + RISE);
    const last = 1 + sizes.findLastIndex((size) => size <= height + RISE);
    if (last - first >= 3 && height <= least + RISE) {
      return { p: low + ((first + last) / 2) * cell, width: ((last - first) / 2) * cell, height };
    }
    [low, high] = [low + (first - 1) * cell, low + (last + 1) * cell];
  }
  return undefined;
}
