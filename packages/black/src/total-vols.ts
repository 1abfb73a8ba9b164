import { HestonError } from "@heston/core";
import { normalisedVol } from "./normalised";

/**
 * Total vols, vol·√T, from `logPrices`, ln(undiscounted out-of-the-money price / F), at `logStrikes`, ln(K/F). It
 * works where the price itself would underflow. A log price of −Infinity gives 0, and one with no answer NaN.
 */
export function impliedTotalVols(logPrices: ArrayLike<number>, logStrikes: ArrayLike<number>): Float64Array {
  checkLists("logPrices", logPrices, "logStrikes", logStrikes);
  const vols = new Float64Array(logPrices.length);
  for (let i = 0; i < vols.length; i++) vols[i] = impliedTotalVol(logPrices[i], logStrikes[i]);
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
