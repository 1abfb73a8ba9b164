import { type AffineParts, affineParts, type Model, type PathLeg, pathLogCharacteristic } from "@heston/charfn";
import { add, type Complex, complex, mul } from "@heston/complex";
import { HestonError, type OptionType } from "@heston/core";
import type { Law } from "../law/law";
import { optionValue } from "../law/values";

/** The model's parts, or an error that says that `product` has no formula in it. */
export function partsFor(model: Model, product: string): AffineParts {
  const parts = affineParts(model);
  if (parts) return parts;
  throw new HestonError(
    "unsupported",
    `There is no formula for ${product} in a model of kind "${model.kind}"; ` +
      "use a Heston, Bates, piecewise, double Heston, Black–Scholes or Lévy model.",
  );
}

/** The law whose characteristic function at u is that of these legs. */
export function lawOfLegs(parts: AffineParts, legsAt: (u: Complex) => PathLeg[], horizon: number): Law {
  return {
    logCharacteristic: (u) => pathLogCharacteristic(parts, legsAt(u)),
    logMoment: (p) => pathLogCharacteristic(parts, legsAt(complex(0, -p))).re,
    angles: (p) => parts.levy?.tail(p, horizon) ?? { minAngle: -Math.PI / 4, maxAngle: Math.PI / 4 },
  };
}

/** The undiscounted option on exp(logLevel + X), for any law of X with a finite E[eˣ]. */
export function optionOnExponential(law: Law, logLevel: number, type: OptionType, strike: number): number {
  const drift = law.logMoment(1);
  const forward = Math.exp(logLevel + drift);
  if (drift === 0 && law.logMoment(0.5) === 0)
    return Math.max(type === "call" ? forward - strike : strike - forward, 0);
  const centred: Law = {
    ...law,
    logCharacteristic: (u) => add(law.logCharacteristic(u), mul(u, complex(0, -drift))),
    logMoment: (p) => law.logMoment(p) - p * drift,
  };
  return forward * optionValue(centred, type, Math.log(strike) - logLevel - drift);
}
