import {
  type AmericanOption,
  type BarrierOption,
  type BermudanOption,
  type DigitalOption,
  type DoubleBarrierOption,
  type EuropeanOption,
  type Market,
  zeroRate,
} from "@heston/core";
import { type Dynamics, jumpCompensator } from "./dynamics";

/** A contract that `pdePrice` can price. */
export type PdeContract =
  EuropeanOption | DigitalOption | AmericanOption | BermudanOption | BarrierOption | DoubleBarrierOption;

/** A corridor outside which a claim dies. A missing barrier is 0 or Infinity. */
export interface KnockOut {
  lower: number;
  upper: number;
  rebate: number;
  paidAtHit: boolean;
  /** Missing where the barriers are watched continuously. */
  fixings?: number[];
}

/** What one solve values: every contract is a claim, or for a knock-in the difference of two. */
export interface Claim {
  /** +1 for a call and −1 for a put. */
  sign: number;
  strike: number;
  maturity: number;
  payout: "vanilla" | "cash" | "asset";
  /** Taken off the payoff at maturity. */
  deduction: number;
  american: boolean;
  exerciseTimes: number[];
  knockOut?: KnockOut;
}

/**
 * A claim with all that moves its value. The unknown is U = V/P(t, T), the value in money at maturity, so that
 * discounting is exact. It is a function of v and x = ln(S/S₀) − shift(t).
 */
export interface Problem {
  dynamics: Dynamics;
  market: Market;
  claim: Claim;
  /** Whether the grid drifts with the spot, which takes the convection in x out of the PDE. */
  drifting: boolean;
}

/** The claim of a contract. For a knock-in it is the knock-out that, taken from the vanilla option, leaves it. */
export function claimOf(contract: PdeContract): Claim {
  const claim: Claim = {
    sign: contract.type === "call" ? 1 : -1,
    strike: contract.strike,
    maturity: contract.maturity,
    payout: contract.kind === "digital" ? (contract.payout ?? "cash") : "vanilla",
    deduction: 0,
    american: contract.kind === "american",
    exerciseTimes: contract.kind === "bermudan" ? Array.from(contract.exerciseTimes) : [],
  };
  if (contract.kind !== "barrier" && contract.kind !== "double-barrier") return claim;
  const [lower, upper] =
    contract.kind === "double-barrier"
      ? [contract.lowerBarrier, contract.upperBarrier]
      : contract.direction === "down"
        ? [contract.barrier, Infinity]
        : [0, contract.barrier];
  const rebate = contract.rebate ?? 0;
  const fixings = contract.fixings && Array.from(contract.fixings);
  const knockOut = { lower, upper, rebate, paidAtHit: contract.rebatePaid !== "at-maturity", fixings };
  return contract.knock === "out"
    ? { ...claim, knockOut }
    : { ...claim, deduction: rebate, knockOut: { ...knockOut, rebate: 0 } };
}

export function isExercisable(claim: Claim): boolean {
  return claim.american || claim.exerciseTimes.length > 0;
}

export function createProblem(dynamics: Dynamics, market: Market, claim: Claim): Problem {
  // Barriers stand still. So does the exercise boundary when the drift leads away from it, with a thin layer of
  // time value beside it that a drifting grid would have to resolve all along its way.
  const still =
    claim.knockOut !== undefined || (isExercisable(claim) && claim.sign * carry(market, claim.maturity) < 0);
  return { dynamics, market, claim, drifting: !still };
}

/** ∫(r − q) dt from today to `time`. */
export function carry(market: Market, time: number): number {
  return (zeroRate(market.rate, time) - zeroRate(market.dividendYield, time)) * time;
}

/** The drift of ln S between jumps from today to `time`, apart from −v/2. */
export function drift({ market, dynamics }: Problem, time: number): number {
  return carry(market, time) - jumpCompensator(dynamics.jumps) * time;
}

/** How far the grid has moved in ln S by `time`. */
export function shift(problem: Problem, time: number): number {
  return problem.drifting ? drift(problem, time) : 0;
}

/** What one unit of currency paid at `time` grows to by maturity. */
export function accrual({ market, claim: { maturity } }: Problem, time: number): number {
  return Math.exp(zeroRate(market.rate, maturity) * maturity - zeroRate(market.rate, time) * time);
}

/** U once the claim has been knocked out at `time`. */
export function rebateValue(problem: Problem, time: number): number {
  const { rebate = 0, paidAtHit = false } = problem.claim.knockOut ?? {};
  return paidAtHit ? rebate * accrual(problem, time) : rebate;
}
