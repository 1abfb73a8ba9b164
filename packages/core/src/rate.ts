import { checkList, checkNumber, checkTimes, invalid } from "./check";

/**
 * Continuously compounded zero rates at increasing maturities, in years. The logarithm of the discount factor is
 * linear between them and from time zero to the first, and the last forward rate carries on beyond the end.
 */
export interface RateCurve {
  maturities: number[];
  rates: number[];
}

/** A flat, continuously compounded rate as a fraction (0.05 is 5%), or a curve of them. */
export type Rate = number | RateCurve;

/** The continuously compounded zero rate to `maturity` years. A missing rate is zero. */
export function zeroRate(rate: Rate | undefined, maturity: number): number {
  if (typeof rate !== "object") return rate ?? 0;
  return maturity > 0 ? integratedRate(rate, maturity) / maturity : forwardRate(rate, 0);
}

/** The instantaneous forward rate at `time` years; at a curve's node, the one that holds just before it. */
export function forwardRate(rate: Rate | undefined, time: number): number {
  if (typeof rate !== "object") return rate ?? 0;
  return segmentSlope(rate, segmentAt(rate, time));
}

/** ∫ r dt from zero to `maturity`. */
export function integratedRate(rate: Rate | undefined, maturity: number): number {
  if (typeof rate !== "object") return (rate ?? 0) * maturity;
  const end = segmentAt(rate, maturity);
  if (end === 0) return rate.rates[0] * maturity;
  return rate.rates[end] * rate.maturities[end] + segmentSlope(rate, end) * (maturity - rate.maturities[end]);
}

/** The index of the first node at or after `time`, or of the last node. */
function segmentAt({ maturities }: RateCurve, time: number): number {
  let low = maturities[0] === 0 && maturities.length > 1 ? 1 : 0;
  let high = maturities.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (maturities[middle] < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

function segmentSlope({ maturities: t, rates: r }: RateCurve, end: number): number {
  return end === 0 ? r[0] : (r[end] * t[end] - r[end - 1] * t[end - 1]) / (t[end] - t[end - 1]);
}

export function checkRate(name: string, rate: unknown): void {
  if (rate === undefined || Number.isFinite(rate)) return;
  if (typeof rate !== "object" || rate === null) throw invalid(name, rate, "a finite number or { maturities, rates }");
  const { maturities, rates } = rate as RateCurve;
  checkTimes(`${name}.maturities`, maturities);
  checkList(`${name}.rates`, rates, maturities.length);
  for (let i = 0; i < rates.length; i++) {
    if (!Number.isFinite(rates[i])) checkNumber(`${name}.rates[${i}]`, rates[i]);
  }
}
