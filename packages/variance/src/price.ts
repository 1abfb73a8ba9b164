import type { Model } from "@heston/charfn";
import {
  checkContractKind,
  checkMarket,
  discountFactor,
  type Market,
  type VarianceOption,
  type VarianceSwap,
  type VixFuture,
  type VixOption,
  type VolatilitySwap,
} from "@heston/core";
import { fairVariance, fairVolatility } from "./swaps";
import { varianceOptionValue } from "./variance-option";
import { futureVix, vixOptionValue } from "./vix";

/** The contracts that `variancePrice` takes. */
export type VarianceContract = VarianceSwap | VolatilitySwap | VarianceOption | VixFuture | VixOption;

const KINDS = ["variance-swap", "volatility-swap", "variance-option", "vix-future", "vix-option"] as const;

/**
 * Today's value of a swap or an option on realised variance, per unit of notional, or of a VIX option, in index
 * points. For a VIX future it is the futures price, which is not discounted.
 */
export function variancePrice(model: Model, market: Market, contract: VarianceContract): number {
  checkContractKind(contract, KINDS);
  checkMarket(market);
  const discount = discountFactor(market, contract.maturity);
  switch (contract.kind) {
    case "variance-swap":
    case "volatility-swap": {
      const { maturity, fixings, returns, accrued, strike } = contract;
      const fair = contract.kind === "variance-swap" ? fairVariance : fairVolatility;
      return discount * (fair(model, market, { maturity, fixings, returns, accrued }) - strike);
    }
    case "variance-option":
      return discount * varianceOptionValue(model, contract);
    case "vix-future":
      return futureVix(model, contract.maturity, contract.window).future;
    case "vix-option":
      return (
        discount * vixOptionValue(futureVix(model, contract.maturity, contract.window), contract.type, contract.strike)
      );
  }
}
