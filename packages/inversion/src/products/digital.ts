import type { Model } from "@heston/charfn";
import { checkContractKind, type DigitalOption, type Market } from "@heston/core";
import { isCertain, modelLaw, stockLaw } from "../law/model-law";
import { logLevel, typeOnX, underlyingOf } from "../law/underlying";
import { optionValue, tailProbability } from "../law/values";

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
  const [side, k] = [typeOnX(underlying, type), logLevel(underlying, strike)];
  if (payout === "asset" && !model.displacement)
    return discount * forward * tailProbability(stockLaw(model, maturity))(side, k);
  const law = modelLaw(model, maturity);
  const cash = discount * tailProbability(law)(side, k);
  if (payout === "cash") return cash;
  if (k === -Infinity) return cash * forward;
  // A displaced price has no stock measure, but the share is the strike in cash plus a call, or less a put.
  return strike * cash + (type === "call" ? 1 : -1) * discount * Math.abs(size) * optionValue(law, side, k);
}
