import { abs, type Complex } from "@heston/complex";
import { type JumpParameters, jumpTransform } from "./jumps/lognormal";
import type { Model } from "./model";

/**
 * How far Re ψ can rise again to the right of `u`, so that a method knows when it may cut its integral off. With
 * jumps of nearly one size, |φ| dies away and revives whenever their phase comes round. It is 0 without normal jumps.
 */
export function revivalBound(model: Model, u: Complex, maturity: number): number {
  const jumps = model.parameters as JumpParameters;
  if (!(jumps.jumpIntensity > 0 && Number.isFinite(jumps.jumpLogMean + jumps.jumpLogStdDev))) return 0;
  const E = jumpTransform(jumps, u);
  return jumps.jumpIntensity * maturity * (abs(E) - E.re);
}
