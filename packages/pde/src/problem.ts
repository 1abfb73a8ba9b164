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
import { type VarianceScales, varianceScales } from "./variance-scales";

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
 * A claim with all that moves its value V. The unknown U is a function of v and x = ln(S/S₀) − shift(t). As a rule
 * it is V/P(t, T), the value in money at maturity, so that discounting is exact.
 */
export interface Problem {
  dynamics: Dynamics;
  market: Market;
  claim: Claim;
  scales: VarianceScales;
  /** Whether the grid drifts with the spot, which takes the convection in x out of the PDE. */
  drifting: boolean;
  /** Whether U is V itself. A long American option settles to a steady V, which time steps then follow exactly. */
  discounted: boolean;
  /** A short time by which every change of parameters is put off, without moving the time steps. */
  pieceDelay?: number;
}

/** The claim of a contract. For a knock-in it is the knock-out that, taken from the vanilla option, leaves it. */
export function claimOf(contract: PdeContract): Claim {
  const withinLife = (times: number[]): number[] => Array.from(times, (time) => Math.min(time, contract.maturity));
  const claim: Claim = {
    sign: contract.type === "call" ? 1 : -1,
    strike: contract.strike,
    maturity: contract.maturity,
    payout: contract.kind === "digital" ? (contract.payout ?? "cash") : "vanilla",
    deduction: 0,
    american: contract.kind === "american",
    exerciseTimes: contract.kind === "bermudan" ? withinLife(contract.exerciseTimes) : [],
  };
  if (contract.kind !== "barrier" && contract.kind !== "double-barrier") return claim;
  const [lower, upper] =
    contract.kind === "double-barrier"
      ? [contract.lowerBarrier, contract.upperBarrier]
      : contract.direction === "down"
        ? [contract.barrier, Infinity]
        : [0, contract.barrier];
  const rebate = contract.rebate ?? 0;
  const fixings = contract.fixings && withinLife(contract.fixings);
  const knockOut = { lower, upper, rebate, paidAtHit: contract.rebatePaid !== "at-maturity", fixings };
  return contract.knock === "out"
    ? { ...claim, knockOut }
    : { ...claim, deduction: rebate, knockOut: { ...knockOut, rebate: 0 } };
}

export function isExercisable(claim: Claim): boolean {
  return claim.american || claim.exerciseTimes.length > 0;
}

export function createProblem(dynamics: Dynamics, market: Market, claim: Claim): Problem {
  const scales = varianceScales(dynamics, claim.maturity);
  // Barriers and exercise boundaries stay near one spot, so the grid stands still with them, unless a drift into the
  // money outruns diffusion. A drift out of the money leaves a thin layer of time value, which also stays put.
  const swept = claim.sign * carry(market, claim.maturity) > 2 * Math.sqrt(scales.integrated);
  const drifting = claim.knockOut === undefined && (swept || !isExercisable(claim));
  return { dynamics, market, claim, scales, drifting, discounted: claim.american && !drifting };
}

export function hasCashDividends(market: Market, maturity: number): boolean {
  return (market.dividends ?? []).some(({ time, amount }) => time <= maturity && amount > 0);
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

/** ∫r dt from today to `time`. */
export function interest(market: Market, time: number): number {
  return zeroRate(market.rate, time) * time;
}

/** U over V at `time`. */
export function accrual({ market, claim, discounted }: Problem, time: number): number {
  return discounted ? 1 : Math.exp(interest(market, claim.maturity) - interest(market, time));
}

/** U once the claim has been knocked out at `time`. */
export function rebateValue(problem: Problem, time: number): number {
  const { rebate = 0, paidAtHit = false } = problem.claim.knockOut ?? {};
  return paidAtHit ? rebate * accrual(problem, time) : rebate;
}
