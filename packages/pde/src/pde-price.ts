import type { Model } from "@heston/charfn";
import { checkContractKind, checkMarket, HestonError, type Market } from "@heston/core";
import { greeks } from "@heston/inversion";
import { earlyExerciseMayPay, priceBounds } from "./bounds";
import { dynamicsOf } from "./dynamics";
import { knockInGrid } from "./knock-in-grid";
import { type Claim, claimOf, hasCashDividends, type PdeContract } from "./problem";
import { combine, type Estimate, type PdeResult, WORTHLESS } from "./result";
import { type PdeSettings, resolveSettings } from "./settings";
import { priceUnit, valueClaim } from "./value-claim";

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
  const claim = claimOf(contract);
  const allowed = resolved.tolerance * priceUnit(market, claim);
  const exact = exactVanilla(model, market, contract);
  const { lower, upper } = priceBounds(market, contract, exact?.price);
  const value = (part: Claim, share: number = 1): Estimate =>
    valueClaim(dynamics, market, part, resolved, share * allowed);

  let estimate: Estimate;
  if ("knock" in contract && contract.knock === "in") estimate = valueKnockIn(claim, value, exact, resolved.keepGrid);
  else if (resolved.keepExerciseBoundary || earlyExerciseMayPay(market, claim)) estimate = value(claim);
  else estimate = value({ ...claim, american: false, exerciseTimes: [] });

  const { price, delta, gamma, theta, vega, errorEstimate } = estimate;
  if (!Number.isFinite(price + delta + gamma + theta + vega + errorEstimate)) {
    throw new HestonError(
      "not-converged",
      "The PDE's solution overflowed; check that rates and vols are fractions, not percent, and times are in years.",
    );
  }
  const missed = errorEstimate > allowed && (!resolved.gridSize || settings.tolerance !== undefined);
  // With |ρ| near 1 the values undershoot where the spot's law ends; the true value there is zero, and flat.
  for (const row of estimate.grid?.values ?? []) row.set(row.map((node) => Math.max(node, 0)));
  return {
    ...estimate,
    ...(price <= 0 && WORTHLESS),
    price: Math.min(Math.max(price, lower), upper),
    warnings: missed ? [missedTolerance(errorEstimate, allowed)] : [],
  };
}

/** The European option under an exotic one, by Fourier inversion, which cannot take cash dividends. */
function exactVanilla(model: Model, market: Market, contract: PdeContract): Estimate | undefined {
  const { kind = "european", type, strike, maturity } = contract;
  if (kind === "european" || kind === "digital" || maturity === 0 || hasCashDividends(market, maturity))
    return undefined;
  const { price, delta, gamma, theta, vega } = greeks(model, { ...market, dividends: [] }, { type, strike, maturity });
  return { price, delta, gamma, theta, vega, errorEstimate: 0 };
}

/** A knock-in is the vanilla option less the knock-out `claim`, whose payoff has the rebate taken off. */
function valueKnockIn(
  claim: Claim,
  value: (part: Claim, shareOfTolerance: number) => Estimate,
  exact: Estimate | undefined,
  keepGrid: boolean,
): Estimate {
  const solveVanilla = (): Estimate => value({ ...claim, deduction: 0, knockOut: undefined }, 1 / 2);
  const vanilla = exact ?? solveVanilla();
  const out = value(claim, exact ? 1 : 1 / 2);
  const estimate = { ...combine(1, vanilla, -1, out), errorEstimate: vanilla.errorEstimate + out.errorEstimate };
  const grid = keepGrid ? (vanilla.grid ?? solveVanilla().grid) : undefined;
  if (!grid) return estimate;
  return { ...estimate, grid: out.grid && claim.knockOut ? knockInGrid(grid, out.grid, claim.knockOut) : grid };
}

function missedTolerance(errorEstimate: number, allowed: number): string {
  return (
    `The price may be off by ${errorEstimate.toPrecision(2)}, more than the ${allowed.toPrecision(2)} aimed for; ` +
    "accept that with a looser tolerance, or give a finer gridSize."
  );
}
