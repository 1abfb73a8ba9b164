import { HestonError, type OptionType } from "@heston/core";
import { expectation } from "./expectation";
import type { Law } from "./law";
import { POINT_MASS } from "./payoffs";
import { tailProbability } from "./values";

const MAX_STEPS = 300;
const TOLERANCE = 1e-11;

/**
 * The function that inverts `tailProbability`, by Newton's method on the logarithm of the smaller tail, kept inside
 * a bracket. `deviation` is a rough scale of X.
 */
export function quantileOf(law: Law, deviation: number): (type: OptionType, probability: number) => number {
  const tail = tailProbability(law);
  const density = expectation(law, POINT_MASS);
  const tolerance = Math.max(TOLERANCE, 10 * (law.accuracy ?? 0));
  let x = 0;
  return (type, probability) => {
    const side = probability <= 0.5 ? type : type === "put" ? "call" : "put";
    const target = Math.min(probability, 1 - probability);
    const direction = side === "put" ? 1 : -1;
    let [low, high, reach] = [-Infinity, Infinity, deviation];
    for (let step = 0; step < MAX_STEPS; step++) {
      const reached = tail(side, x);
      const excess = direction * Math.log(reached / target);
      if (excess < 0) low = x;
      else high = x;
      if (Math.abs(excess) < tolerance || high - low < 4 * Number.EPSILON * Math.abs(x)) return x;
      const next = x - Math.min(Math.max((excess * reached) / density(x), -reach), reach);
      const isBracketed = high - low < Infinity;
      // Every third step bisects, in case Newton's steps are hopping between the ends.
      if (next > low && next < high && !(isBracketed && step > 8 && step % 3 === 0)) x = next;
      else x = isBracketed ? (low + high) / 2 : x - Math.sign(excess) * reach;
      reach *= 2;
    }
    throw new HestonError(
      "not-converged",
      `The quantile at ${probability} was not found; try one further from 0 and 1.`,
    );
  };
}
