// What a model's moments say about its far strikes (Lee, 2004, "Option pricing by transform methods").
import type { Model } from "@heston/charfn";

/**
 * A finite moment, E[exp(qX)] = exp(`logMoment`). On a forward of 1, it bounds by exp(`logBound` + (1 − q)·k) the
 * call if q ≥ 1, the put if q ≤ 0, and the covered call in between.
 */
export interface Moment {
  readonly q: number;
  readonly logMoment: number;
  readonly logBound: number;
}

/** An interval of log-strikes, ln(K/F). */
export type Range = readonly [low: number, high: number];

const SHARES_OF_STRIP = [0.99, 0.95, 0.85, 0.7, 0.55];
const RUNG_RATIO = 0.7;
const MAX_RUNGS = 40;
/** A normal law's bounds are best at q of about 7/deviation. */
const FARTHEST_IN_DEVIATIONS = 16;

/** A rough standard deviation of X, exact in Black–Scholes, that needs no moment outside [0, 1]. */
export function roughDeviation(model: Model, T: number): number {
  return T === 0 ? 0 : Math.sqrt(Math.max(-8 * model.logMoment(0.5, T), 0));
}

/** Moments from one end of the strip to the other. */
export function momentLadder(model: Model, T: number, deviation: number): Moment[] {
  const powers = [0, 0.25, 0.5, 0.75, 1];
  for (const side of [1, -1] as const) {
    const pole = side > 0 ? 1 : 0;
    const room = Math.min(Math.abs(model.criticalMoment(side, T, 1e-3) - pole), FARTHEST_IN_DEVIATIONS / deviation);
    if (!(room > 1e-6)) continue;
    const distances = SHARES_OF_STRIP.map((share) => share * room);
    const nearest = Math.min(room / 4, 1);
    for (let d = 0.4 * room; d > nearest && distances.length < MAX_RUNGS; d *= RUNG_RATIO) distances.push(d);
    for (const d of distances) powers.push(pole + side * d);
  }
  const moments: Moment[] = [];
  for (const q of powers) {
    const logMoment = model.logMoment(q, T);
    const d = Math.max(q - 1, -q);
    const logFactor = d > 0 ? d * Math.log(d) - (d + 1) * Math.log(d + 1) : 0;
    if (Number.isFinite(logMoment)) moments.push({ q, logMoment, logBound: logMoment + logFactor });
  }
  return moments;
}

/** The log-strikes outside which every out-of-the-money option is worth less than `negligible`. */
export function liveRange(moments: readonly Moment[], negligible: number): Range {
  let [low, high] = [-Infinity, Infinity];
  for (const { q, logBound } of moments) {
    const k = (Math.log(negligible) - logBound) / (1 - q);
    if (q > 1) high = Math.min(high, k);
    if (q <= 0) low = Math.max(low, k);
  }
  return [Math.min(low, 0), Math.max(high, 0)];
}

/** The least of `f` over the moments, or Infinity if there are none. */
export function least(moments: readonly Moment[], f: (moment: Moment) => number): number {
  let best = Infinity;
  for (const moment of moments) best = Math.min(best, f(moment));
  return best;
}
