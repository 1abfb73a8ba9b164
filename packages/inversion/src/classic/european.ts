import type { Model } from "@heston/charfn";
import { type Complex, complex, exp } from "@heston/complex";
import { checkContractKind, type EuropeanOption, HestonError, type Market, type OptionType } from "@heston/core";
import { isCertain } from "../law/model-law";
import { logLevel, typeOnX, underlyingOf } from "../law/underlying";
import { checkQuadrature, type Integration, type QuadratureSettings } from "../quadrature/fourier-integral";

/** A paper's formula for E[(eˣ − eᵏ)⁺], the undiscounted call on a forward of 1, given φ(u − ip). */
export type CallFormula = (phi: (u: number, p: number) => Complex, k: number, settings: Integration) => number;

/** Everything about a European price that is the same in each paper: checks, units, parity and the trivial cases. */
export function priceByFormula(
  formula: CallFormula,
  model: Model,
  market: Market,
  option: EuropeanOption,
  settings: QuadratureSettings,
): number {
  checkContractKind(option, ["european"]);
  const { type, strike, maturity } = option;
  const underlying = underlyingOf(model, market, maturity);
  const checked = checkQuadrature(settings, [], { model, maturity, powers: [0, 1] });
  const { forward, discount, size } = underlying;
  const k = logLevel(underlying, strike);
  if (k === -Infinity || isCertain(model, maturity)) {
    return discount * Math.max(type === "call" ? forward - strike : strike - forward, 0);
  }
  // A displaced model's call is scaled up from that on eˣ, and so is its error.
  const integration = {
    ...checked,
    tolerance: checked.tolerance * Math.min(1, Math.max(forward, strike) / Math.abs(size)),
  };
  if (integration.tolerance < Number.EPSILON) {
    throw new HestonError(
      "not-converged",
      "The model is so nearly normal that this formula cancels; loosen the tolerance, or use price.",
    );
  }
  const call = formula((u, p) => exp(model.logCharacteristic(complex(u, -p), maturity)), k, integration);
  return discount * Math.abs(size) * fromCall(call, typeOnX(underlying, type), k, integration);
}

/** Either option from the call, by parity. A time value inside the tolerance is noise, and is dropped. */
export function fromCall(call: number, type: OptionType, k: number, settings: Integration): number {
  const { quadrature, tolerance } = settings;
  const parity = -Math.expm1(k);
  const timeValue = call - Math.max(parity, 0);
  const isNoise = !quadrature && timeValue < (tolerance / 10) * Math.max(1, Math.exp(k));
  return (isNoise ? 0 : timeValue) + Math.max(type === "call" ? parity : -parity, 0);
}
