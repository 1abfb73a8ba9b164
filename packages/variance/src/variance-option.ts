import type { Model } from "@heston/charfn";
import { type Complex, complex, div, mul } from "@heston/complex";
import type { VarianceOption } from "@heston/core";
import { expectation } from "@heston/inversion";
import { FARTHEST, isHeavyAt } from "./positive-law";
import { realisedLaw } from "./realised";

/** The transform of x⁺ above the real axis, and of (−x)⁺ below it. */
function ramp(z: Complex): Complex {
  return div(complex(-1), mul(z, z));
}

/** The undiscounted value of an option on realised variance: the out-of-the-money side by Parseval, then parity. */
export function varianceOptionValue(model: Model, option: VarianceOption): number {
  const { type, strike } = option;
  const { mean, Y } = realisedLaw(model, option);
  const intrinsic = Math.max(type === "call" ? mean - strike : strike - mean, 0);
  const y = strike / mean;
  if (!Y || y <= Y.floor || y > FARTHEST) return intrinsic;
  const { floor, law } = Y;
  const side = y > 1 && !isHeavyAt(law, y) ? "call" : "put";
  const strip = side === "call" ? { lower: 0, upper: Infinity } : { lower: -Infinity, upper: 0 };
  const value = expectation(law, { transform: ramp, strip, canBend: true })(y - floor);
  const timeValue = side === "put" && y > 1 ? value - (y - 1) : value;
  return intrinsic + mean * Math.min(Math.max(timeValue, 0), 1, y);
}
