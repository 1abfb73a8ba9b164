import { expectedVariation, initialVol } from "../paths/dynamics";
import type { Simulation } from "../paths/simulator";
import { corridor } from "../payoffs/barrier";
import type { Plan } from "./plan";

/** The bumped simulations behind the Greeks, and the bumps' sizes. */
export interface Scenarios {
  /** Spot up, spot down, vol up and vol down. */
  readonly simulations: Simulation[];
  readonly spotBump: number;
  readonly volBump: number;
}

/** A central difference over this share of a deviation has a bias of about 0.1%, and keeps gamma's noise down. */
const SHARE_OF_DEVIATION = 0.05;
const SHARE_OF_VOL = 0.05;

/** Central bumps in the spot and in √v0. Every factor's v0 is scaled alike. */
export function greekScenarios(plan: Plan, base: Simulation): Scenarios {
  const { dynamics, market } = base;
  const spotBump = spotBumpFor(plan);
  const withSpot = (sign: number): Simulation => ({
    ...base,
    market: { ...market, spot: market.spot + sign * spotBump },
  });
  const withVol = (sign: number): Simulation => {
    const factors = dynamics.factors.map((factor) => ({ ...factor, v0: factor.v0 * (1 + sign * SHARE_OF_VOL) ** 2 }));
    return { ...base, dynamics: { ...dynamics, factors } };
  };
  // At v0 = 0 the price is even in √v0, so the two scenarios are one and any bump gives the right vega of 0.
  const volBump = SHARE_OF_VOL * initialVol(dynamics) || 1;
  return { simulations: [withSpot(1), withSpot(-1), withVol(1), withVol(-1)], spotBump, volBump };
}

function spotBumpFor({ dynamics, market: { spot }, contracts }: Plan): number {
  const limits = contracts.flatMap(({ contract }) => {
    const deviation = spot * Math.sqrt(expectedVariation(dynamics, contract.maturity));
    // The price has a kink at a barrier that is watched today, which no bump may straddle.
    const watched = (contract.kind === "barrier" || contract.kind === "double-barrier") && !contract.fixings;
    const kinks = watched ? corridor(contract) : [];
    return [SHARE_OF_DEVIATION * deviation, ...kinks.map((level) => Math.abs(level - spot) / 2)];
  });
  const least = limits.reduce((bump, limit) => (limit > 0 ? Math.min(bump, limit) : bump), 0.02 * spot);
  return Math.max(least, 1e-7 * spot);
}
