import type { Model } from "@heston/charfn";
import { discountFactor, forwardPrice, HestonError, type Market } from "@heston/core";
import { geometricAsianPrice, price } from "@heston/inversion";
import { type Dynamics, dynamicsOf, expectedVariation } from "../paths/dynamics";
import { type MonteCarloContract, paysCash } from "../payoffs/contract";
import type { Plan } from "./plan";

/** A contract that is simulated beside another, and its true price. */
export interface Control {
  readonly contract: MonteCarloContract;
  readonly price: number;
}

/** Controls for a contract, the closest last: the estimate drops them from the end if they reproduce the contract. */
export function controlsFor(
  model: Model,
  withDividends: Market,
  contract: MonteCarloContract,
  scheme: Plan["scheme"],
): Control[] {
  const dynamics = dynamicsOf(model);
  const { maturity } = contract;
  if (maturity === 0 || paysCash(withDividends, maturity)) return [];
  const market = { ...withDividends, dividends: undefined };
  const discount = discountFactor(market, maturity);
  const controls: Control[] = [];
  if (hasFiniteVariance(model, maturity)) {
    const share = { kind: "digital", payout: "asset", type: "call", strike: Number.MIN_VALUE, maturity } as const;
    controls.push({ contract: share, price: discount * forwardPrice(market, maturity) });
  }
  if (contract.kind !== "variance-swap" && varianceIsUsable(dynamics, scheme)) {
    const variance = expectedVariation(dynamics, maturity) / maturity;
    controls.push({ contract: { kind: "variance-swap", strike: 0, maturity }, price: discount * variance });
  }
  try {
    return [...controls, ...relatives(model, market, contract)];
  } catch (error) {
    // A closed form that is out of its range costs only its share of the variance reduction.
    if (error instanceof HestonError) return controls;
    throw error;
  }
}

/** The regression multiplies any error in the mean of ∫v dt by about ρ/σ, so there must be none beyond rounding. */
function varianceIsUsable({ factors }: Dynamics, scheme: Plan["scheme"]): boolean {
  const exactInTheMean = scheme === "qe" || scheme === "choi-kwok" || scheme === "broadie-kaya";
  return exactInTheMean && factors.some(({ pieces }) => pieces[0].sigma > 1e-4);
}

/** The closed form nearest to a contract. A put is bounded, and with the share it spans the call. */
function relatives(model: Model, market: Market, contract: MonteCarloContract): Control[] {
  const put = (strike: number): Control[] => {
    const option = { type: "put", strike, maturity: contract.maturity } as const;
    return [{ contract: option, price: price(model, market, option) }];
  };
  switch (contract.kind) {
    case "asian": {
      if (contract.fixings.length === 1) return [];
      if (contract.average === "geometric") return put(contract.strike);
      const geometric = { ...contract, average: "geometric" } as const;
      return [{ contract: geometric, price: geometricAsianPrice(model, market, geometric) }];
    }
    case "digital":
    case "american":
    case "bermudan":
    case "barrier":
    case "double-barrier":
    case "lookback":
    case "autocallable":
      return put(contract.strike ?? market.spot);
    default:
      return [];
  }
}

/** Whether the spot at `maturity` has a variance, without which a standard error means little. */
export function hasFiniteVariance(model: Model, maturity: number): boolean {
  return maturity === 0 || model.logMoment(2, maturity) < Infinity;
}
