import { positivePart } from "./payoff";

/**
 * The variance that a step of variance I meets on an excursion of `distance`, out from its start and back to its end.
 * The variance moves with the log of the spot by `leverage`, and the excursion lies on average distance/4 beyond the
 * ends. Leaving that out gives barriers a bias of first order in the step. The shift is an expansion, so it is held
 * between −3I/4 and I.
 */
export function excursionVariance(I: number, leverage: number, distance: number): number {
  const shifted = I / 4 + positivePart(0.75 * I + (leverage * distance) / 4);
  return 2 * I - positivePart(2 * I - shifted);
}
