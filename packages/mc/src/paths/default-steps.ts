import type { SchemeName } from "../schemes/named";
import type { Scheme } from "../schemes/scheme";
import { type Dynamics, expectedVariation } from "./dynamics";

const MOST_STEPS = 4096;

/**
 * A step count at which QE's bias is well under the standard error of the default number of paths. The variance must
 * be followed on three clocks: mean reversion (1/κ), its pull on the spot (1/σ), and its time to reach zero (v/σ²).
 * An exact scheme needs no steps. What is watched continuously needs more, since a step's variance is taken as level.
 */
export function defaultSteps(
  { factors, jumps }: Dynamics,
  maturity: number,
  continuous: boolean,
  scheme?: SchemeName | Scheme,
): number {
  if (scheme === "broadie-kaya" && !continuous) return 1;
  const meanVariance = expectedVariation({ factors }, maturity) / maturity;
  let perYear = jumps && continuous ? 16 * jumps.jumpIntensity : 0;
  for (const { kappa, sigma } of factors.flatMap(({ pieces }) => pieces)) {
    const toZero = meanVariance > 0 ? (sigma * sigma) / meanVariance : 0;
    perYear = Math.max(perYear, 8 * kappa, 8 * sigma, toZero / 4);
  }
  const steps = Math.max(32, Math.ceil(perYear * maturity));
  return Math.min(continuous ? 4 * steps : steps, MOST_STEPS);
}
