// Probabilities and options on any law. The smaller side is integrated and the other follows, so both keep their digits.
import { complex } from "@heston/complex";
import type { OptionType } from "@heston/core";
import { expectation } from "./expectation";
import type { Law } from "./law";
import { PAYOFFS } from "./payoffs";

/** With less room than this beyond a pole, the contour goes on its other side. */
const LEAST_ROOM = 1e-3;

/** E[X], from the slope of ψ at zero. It is only a guide. */
function roughMean(law: Law): number {
  return law.logCharacteristic(complex(1e-6)).im / 1e-6;
}

/** The function that gives P(X > x) for a call and P(X < x) for a put, at any x including ±Infinity. */
export function tailProbability(law: Law): (type: OptionType, x: number) => number {
  const tails = { call: expectation(law, PAYOFFS["cash-call"]), put: expectation(law, PAYOFFS["cash-put"]) };
  const mean = roughMean(law);
  const hasRoom = { call: law.logMoment(LEAST_ROOM) < Infinity, put: law.logMoment(-LEAST_ROOM) < Infinity };
  return (type, x) => {
    if (!Number.isFinite(x)) return x > 0 === (type === "put") ? 1 : 0;
    const side = hasRoom.call && (x > mean || !hasRoom.put) ? "call" : hasRoom.put || x < mean ? "put" : "call";
    const probability = Math.min(Math.max(tails[side](x), 0), 1);
    return side === type ? probability : 1 - probability;
  };
}

/** E[(eˣ − eᵏ)⁺] or E[(eᵏ − eˣ)⁺], for a law with E[eˣ] = 1. */
export function optionValue(law: Law, type: OptionType, k: number): number {
  const side = k > 0 ? "call" : "put";
  const strike = Math.exp(k);
  const bound = Math.min(1, strike);
  const hasRoom = law.logMoment(side === "call" ? 1 + LEAST_ROOM : -LEAST_ROOM) < Infinity;
  const timeValue = hasRoom
    ? strike * expectation(law, PAYOFFS[side])(k)
    : bound - strike * expectation(law, PAYOFFS["covered-call"])(k);
  return Math.min(Math.max(timeValue, 0), bound) + (side === type ? 0 : Math.abs(Math.expm1(k)));
}
