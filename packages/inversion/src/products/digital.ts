import type { Model } from "@heston/charfn";
import { checkContractKind, type DigitalOption, type Market } from "@heston/core";
import type { Law } from "../law/law";
import { isCertain, modelLaw, stockLaw } from "../law/model-law";
import { logLevel, typeOnX, underlyingOf } from "../law/underlying";
import { tailProbability } from "../law/values";

/**
 * The price of a cash-or-nothing or asset-or-nothing option, in any model, with small prices keeping their digits.
 * Undiscounted, the cash call is Heston's P₂, and the asset call is the forward times P₁.
 */
export function digitalPrice(model: Model, market: Market, option: DigitalOption): number {
  checkContractKind(option, ["digital"]);
  const { type, strike, maturity, payout = "cash" } = option;
  const underlying = underlyingOf(model, market, maturity);
  const { forward, discount, size } = underlying;
  if (isCertain(model, maturity)) {
    const inTheMoney = type === "call" ? forward > strike : forward < strike;
    return inTheMoney ? discount * (payout === "cash" ? 1 : forward) : 0;
  }
  const exercise = (law: Law): number => tailProbability(law)(typeOnX(underlying, type), logLevel(underlying, strike));
  if (payout === "cash") return discount * exercise(modelLaw(model, maturity));
  const displaced = model.displacement ? (forward - size) * exercise(modelLaw(model, maturity)) : 0;
  return discount * (size * exercise(stockLaw(model, maturity)) + displaced);
}
