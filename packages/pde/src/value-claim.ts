import { discountFactor, forwardRate, type Market } from "@heston/core";
import type { Dynamics } from "./dynamics";
import { type Claim, createProblem } from "./problem";
import { refine } from "./refine";
import { type Estimate, exerciseValue, type Valuation, WORTHLESS } from "./result";
import type { Settings } from "./settings";

/** Cutting the axes off costs up to about this fraction of the price's unit, which no refinement can reveal. */
const TRUNCATION = 1e-8;

/** What tolerances are fractions of. */
export function priceUnit(market: Market, claim: Claim): number {
  return claim.payout === "cash" ? 1 : market.spot;
}

/** Values a claim to within `allowed`: outright if it is already over, and otherwise by the PDE. */
export function valueClaim(
  dynamics: Dynamics,
  market: Market,
  claim: Claim,
  settings: Settings,
  allowed: number,
): Estimate {
  const settled = settledValue(market, claim);
  if (settled) return { ...settled, errorEstimate: 0 };
  const { exercised, ...estimate } = refine(createProblem(dynamics, market, claim), settings, allowed);
  estimate.errorEstimate = Math.max(estimate.errorEstimate, TRUNCATION * priceUnit(market, claim));
  const now = exerciseValue(claim, market.spot);
  const mayExercise = now.price > 0 && (claim.american || claim.exerciseTimes[0] === 0);
  if (exercised || (mayExercise && estimate.price <= now.price)) {
    return { ...estimate, ...now, errorEstimate: estimate.errorEstimate + Math.max(estimate.price - now.price, 0) };
  }
  return estimate;
}

/** The value of a claim that is knocked out or expires today. */
function settledValue(market: Market, claim: Claim): Valuation | undefined {
  const { knockOut, maturity } = claim;
  const { spot } = market;
  const watchedToday = knockOut && (knockOut.fixings?.[0] ?? 0) === 0;
  if (watchedToday && (spot <= knockOut.lower || spot >= knockOut.upper)) {
    if (knockOut.paidAtHit) return { ...WORTHLESS, price: knockOut.rebate };
    const price = knockOut.rebate * discountFactor(market, maturity);
    return { ...WORTHLESS, price, theta: forwardRate(market.rate, maturity) * price };
  }
  if (maturity > 0) return undefined;
  const vanilla = exerciseValue(claim, spot);
  const payoffs = { vanilla, cash: { ...WORTHLESS, price: 1 }, asset: { ...WORTHLESS, price: spot, delta: 1 } };
  const payoff = vanilla.price > 0 ? payoffs[claim.payout] : WORTHLESS;
  return { ...payoff, price: payoff.price - claim.deduction };
}
