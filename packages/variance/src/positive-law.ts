import { type Complex, complex, scale } from "@heston/complex";
import type { Law } from "@heston/inversion";

/** A variance whose mean is below this is taken as certain, since dividing by it would overflow. */
export const LEAST_MEAN = 1e-100;
/** A call struck this many means out is worth nothing, and its transform would overflow. */
export const FARTHEST = 1e50;
const LOG_STEP = 0.14;
const LOG_REACH = 37;
const LEAST_ROOM = 1e-3;

/** Y = floor + Z, which has a mean of 1, where Z has the law and is never negative. */
export interface Positive {
  readonly floor: number;
  readonly law: Law;
}

/** The law of Z/mean, from ln E[exp(iuZ)], which must be Infinity on the imaginary axis wherever the moment is. */
export function scaledLaw(exponent: (u: Complex) => Complex, mean: number): Law {
  return {
    logCharacteristic: (u) => exponent(scale(u, 1 / mean)),
    logMoment: (p) => exponent(complex(0, -p / mean)).re,
    angles: () => ({ minAngle: -Math.PI / 4, maxAngle: Math.PI / 4 }),
  };
}

/** Whether the right tail is so heavy that a call struck at `y` is better found from the put, by parity. */
export function isHeavyAt(law: Law, y: number): boolean {
  return law.logMoment(Math.min(LEAST_ROOM, 1 / y)) === Infinity;
}

/** E[√Y] = (1/√π)·∫ (1 − E[exp(−u²Y)])/u² du (Schürger, 2002), by the trapezoid rule in ln u. */
export function meanRoot({ floor, law }: Positive): number {
  let sum = 0;
  for (let j = Math.ceil(LOG_REACH / LOG_STEP); j * LOG_STEP > -LOG_REACH; j--) {
    const u = Math.exp(j * LOG_STEP);
    sum -= Math.expm1(law.logMoment(-u * u) - floor * u * u) / u;
  }
  // Jensen's inequality, which rounding could break when Y is certain.
  return Math.min((sum * LOG_STEP) / Math.sqrt(Math.PI), 1);
}
