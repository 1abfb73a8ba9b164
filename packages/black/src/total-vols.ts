import { HestonError } from "@heston/core";
import { address, lazyKernel } from "@heston/simd";
import { wasm } from "./generated/implied";
import { normalisedVol } from "./normalised";

const impliedKernel = /* @__PURE__ */ lazyKernel<{ totalVols(rows: number, strideBytes: number): void }>(wasm);
/** Quotes go through the kernel this many at a time, so that its rows stay in the processor's first cache. */
const BLOCK = 256;
const ROWS = 5;

/**
 * Total vols, vol·√T, from `logPrices`, ln(undiscounted out-of-the-money price / F), at `logStrikes`, ln(K/F). It
 * works where the price itself would underflow. A log price of −Infinity gives 0, and one with no answer NaN.
 * They go into `out` if it is given, which may be either input, and into a new array if not.
 */
export function impliedTotalVols(
  logPrices: ArrayLike<number>,
  logStrikes: ArrayLike<number>,
  out?: Float64Array,
): Float64Array {
  checkLists("logPrices", logPrices, "logStrikes", logStrikes);
  if (out !== undefined) checkLists("logPrices", logPrices, "out", out);
  const vols = out ?? new Float64Array(logPrices.length);
  const kernel = impliedKernel();
  if (kernel === null) {
    for (let i = 0; i < vols.length; i++) vols[i] = impliedTotalVol(logPrices[i], logStrikes[i]);
    return vols;
  }
  const rows = kernel.reserve(ROWS * BLOCK);
  for (let start = 0; start < vols.length; start += BLOCK) {
    const count = Math.min(BLOCK, vols.length - start);
    const stride = count + (count & 1);
    for (let i = 0; i < stride; i++) {
      const quote = start + Math.min(i, count - 1);
      rows[i] = logPrices[quote];
      rows[stride + i] = logStrikes[quote];
    }
    kernel.exports.totalVols(address(0), 8 * stride);
    for (let i = 0; i < count; i++) {
      const s = rows[2 * stride + i];
      vols[start + i] = s > 0 ? s : impliedTotalVol(logPrices[start + i], logStrikes[start + i]);
    }
  }
  return vols;
}

/** The kernel's twin, which also takes the quotes that the kernel declines. */
export function impliedTotalVol(logPrice: number, k: number): number {
  const logC = logPrice - Math.min(k, 0);
  if (!(logC < 0 && Number.isFinite(k))) return NaN;
  return logC === -Infinity ? 0 : normalisedVol(Math.abs(k), Math.exp(logC), -Math.expm1(logC), logC);
}

export function checkLists(name: string, list: ArrayLike<number>, otherName: string, other: ArrayLike<number>): void {
  if (typeof list !== "object" || typeof other !== "object" || !(list?.length >= 0 && list.length === other?.length)) {
    throw new HestonError("invalid-argument", `${name} and ${otherName} must be arrays of the same length.`);
  }
}
