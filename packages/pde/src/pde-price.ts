import type { Model } from "@heston/charfn";
import { checkContractKind, checkMarket, discountFactor, HestonError, type Market } from "@heston/core";
import { dynamicsOf } from "./dynamics";
import { knockInGrid } from "./knock-in-grid";
import { type Claim, claimOf, type PdeContract } from "./problem";
import { combine, type Estimate, type PdeResult } from "./result";
import { type PdeSettings, resolveSettings } from "./settings";
import { valueClaim } from "./value-claim";

const KINDS = ["european", "digital", "american", "bermudan", "barrier", "double-barrier"] as const;

/**
 * Prices an option by finite differences, with its delta, gamma, theta (per year of calendar time) and vega (per unit
 * of √v0). The grid is refined until the error estimate is within the tolerance; if it cannot be, a warning says so.
 * Takes Heston, piecewise Heston, Bates and Black–Scholes models, rate curves and cash dividends.
 */
export function pdePrice(model: Model, market: Market, contract: PdeContract, settings: PdeSettings = {}): PdeResult {
  const dynamics = dynamicsOf(model);
  checkMarket(market, { cashDividends: true });
  checkContractKind(contract, KINDS);
  const resolved = resolveSettings(settings);
  discountFactor(market, contract.maturity);
  const claim = claimOf(contract);
  const allowed = resolved.tolerance * (claim.payout === "cash" ? 1 : market.spot);
  const value = (part: Claim): Estimate => valueClaim(dynamics, market, part, resolved, allowed);

  let estimate = value(claim);
  if (claim.knockOut && "knock" in contract && contract.knock === "in") {
    const vanilla = value({ ...claim, deduction: 0, knockOut: undefined });
    const grid =
      vanilla.grid && estimate.grid ? knockInGrid(vanilla.grid, estimate.grid, claim.knockOut) : vanilla.grid;
    const errorEstimate = vanilla.errorEstimate + estimate.errorEstimate;
    estimate = { ...combine(1, vanilla, -1, estimate), errorEstimate, ...(grid && { grid }) };
  }
  if (!Number.isFinite(estimate.price)) throw new HestonError("not-converged", "The PDE's solution is not finite.");
  return { ...estimate, price: Math.max(estimate.price, 0), warnings: [] };
}
