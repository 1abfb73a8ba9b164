import type { Market } from "@heston/core";
import type { Dynamics } from "../paths/dynamics";
import type { Simulation } from "../paths/simulator";
import { timeline } from "../paths/timeline";
import { type MonteCarloContract, scheduleOf } from "../payoffs/contract";
import type { ExerciseRule } from "../payoffs/early-exercise";
import { resolveScheme, type SchemeName } from "../schemes/named";
import type { Scheme } from "../schemes/scheme";
import type { Control } from "./controls";

/** A contract, and all that is decided about it before the first path. */
export interface PlannedContract {
  readonly contract: MonteCarloContract;
  /** The longest step, in years, until it matures. */
  readonly stepSize: number;
  readonly controls: readonly Control[];
  readonly exerciseRule?: ExerciseRule;
  readonly warnings: readonly string[];
}

/** A run with every choice made, so that any of its blocks can be simulated anywhere. */
export interface Plan {
  readonly dynamics: Dynamics;
  readonly market: Market;
  readonly contracts: readonly PlannedContract[];
  readonly scheme: SchemeName | Scheme;
  readonly grid?: readonly number[];
  readonly seed: number;
  readonly antithetic: boolean;
  readonly sobol: boolean;
  readonly greeks: boolean;
  /** The run may end before its last block, once every standard error is at most this. */
  readonly targetError?: number;
  /** The paths in the whole run. */
  readonly paths: number;
  /** The paths in each block; the last may have fewer. */
  readonly blockPaths: number;
  /** The number of blocks, which are numbered from 0. */
  readonly blocks: number;
}

export const MAX_CONTRACTS = 10_000;

/** The simulation that a plan describes. */
export function simulationOf(
  plan: Pick<Plan, "dynamics" | "market" | "scheme" | "grid" | "antithetic" | "sobol"> & {
    contracts: readonly Pick<PlannedContract, "contract" | "stepSize">[];
  },
): Simulation {
  const { dynamics, market, antithetic, sobol } = plan;
  const schedules = plan.contracts.map(({ contract, stepSize }) => ({ ...scheduleOf(contract), stepSize }));
  const stops = timeline(dynamics, market, schedules, plan.grid);
  return { dynamics, market, stops, scheme: resolveScheme(plan.scheme), antithetic, sobol };
}

/** The paths in a block. */
export function pathsIn({ paths, blockPaths }: Plan, block: number): number {
  return Math.min(blockPaths, paths - block * blockPaths);
}
