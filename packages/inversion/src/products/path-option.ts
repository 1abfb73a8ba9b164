import { type AffineParts, affineParts, type Model } from "@heston/charfn";
import { HestonError, type OptionType } from "@heston/core";
import type { Law } from "../law/law";
import { plusNormal } from "../law/model-law";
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

/** The undiscounted option on exp(logLevel + X), for any law of X with a finite E[eˣ]. */
export function optionOnExponential(law: Law, logLevel: number, type: OptionType, strike: number): number {
  const drift = law.logMoment(1);
  const forward = Math.exp(logLevel + drift);
  if (drift === 0 && law.logMoment(0.5) === 0)
    return Math.max(type === "call" ? forward - strike : strike - forward, 0);
  return forward * optionValue(plusNormal(law, -drift), type, Math.log(strike) - logLevel - drift);
}
