import type { Model } from "@heston/charfn";
import { checkNumber, HestonError, type Market } from "@heston/core";
import type { MonteCarloContract } from "../payoffs/contract";
import type { Moments } from "../statistics/moments";
import { blockRunner } from "./block-runner";
import { checkBlock, checkJob, fingerprint } from "./check-job";
import type { Plan } from "./plan";
import { planRun } from "./planner";
import type { MonteCarloResult } from "./result";
import { checkSettings, type MonteCarloSettings } from "./settings";
import { Tally } from "./tally";

/** A run as plain data that survives JSON. Pass it on whole: a job that has been edited is refused. */
export interface MonteCarloJob {
  readonly format: "heston-mc-job";
  readonly version: 1;
  /** A checksum of the rest, which each block's result repeats. */
  readonly id: string;
  /** The paths in the whole run; with a target error, the most that it may take. */
  readonly paths: number;
  /** The paths in each block; the last may have fewer. */
  readonly blockPaths: number;
  /** The number of blocks, which are numbered from 0. */
  readonly blocks: number;
}

/** The result of one block of a job, as plain data that survives JSON. */
export interface MonteCarloBlock {
  readonly format: "heston-mc-block";
  readonly version: 1;
  /** The job's `id`. */
  readonly job: string;
  readonly block: number;
  /** For each contract, sums over the block's paths. */
  readonly moments: Moments[];
}

/** Gathers a job's blocks as they arrive. */
export interface BlockMerger {
  /** Checks and takes a block. They may come in any order, and more than once. */
  add(block: MonteCarloBlock): void;
  /** The paths merged: those of the blocks from 0 up to the first that is missing. */
  readonly done: number;
  /** The paths that the run will take; with a target error, a forecast. */
  readonly total: number;
  /** Whether every block has come, or enough to reach the target error. */
  readonly finished: boolean;
  /** One result for each contract, with the bits of a local run. Throws unless the job is finished. */
  results(): MonteCarloResult[];
}

/** Whether a plan is free of functions, which cannot leave their thread. */
export function isPortable({ scheme, contracts }: Plan): boolean {
  return typeof scheme === "string" && contracts.every(({ contract }) => contract.kind !== "custom");
}

export function checkPortable(plan: Plan, cure: string): void {
  if (isPortable(plan)) return;
  throw new HestonError("unsupported", `A custom payoff or scheme is a function, which cannot be sent away; ${cure}.`);
}

/** A copy with only what JSON keeps. */
export function plainCopy(plan: Plan): Plan {
  return JSON.parse(JSON.stringify(plan, (_, value) => (value instanceof Float64Array ? Array.from(value) : value)));
}

/** The run that `monteCarloPrice` would make, as a job whose blocks can be shared between machines. */
export function monteCarloJob(
  model: Model,
  market: Market,
  contracts: MonteCarloContract | readonly MonteCarloContract[],
  settings: MonteCarloSettings = {},
): MonteCarloJob {
  checkSettings(settings);
  const plan = planRun(model, market, [contracts].flat(), settings);
  checkPortable(plan, "use monteCarloPrice");
  const body = { format: "heston-mc-job", version: 1, ...plainCopy(plan) } as const;
  return { ...body, id: fingerprint(body) };
}

/** Checks a job, and simulates its blocks from `first` up to but not including `end`: by default, all of them. */
export function runBlocks(job: MonteCarloJob, first: number = 0, end?: number): MonteCarloBlock[] {
  const plan = checkJob(job);
  checkNumber("first", first, { min: 0, max: plan.blocks, integer: true });
  const length = checkNumber("end", end ?? plan.blocks, { min: first, max: plan.blocks, integer: true }) - first;
  const run = blockRunner(plan);
  const header = { format: "heston-mc-block", version: 1, job: job.id } as const;
  return Array.from({ length }, (_, k) => ({ ...header, block: first + k, moments: run(first + k) }));
}

/** Checks a job, and returns something to gather its blocks. */
export function blockMerger(job: MonteCarloJob): BlockMerger {
  const plan = checkJob(job);
  const tally = new Tally(plan);
  return {
    add(block) {
      checkBlock(block, plan, job.id);
      tally.add(block.block, block.moments);
    },
    get done() {
      return tally.done;
    },
    get total() {
      return tally.total;
    },
    get finished() {
      return tally.finished;
    },
    results() {
      if (tally.finished) return tally.results();
      throw new HestonError("missing-input", `Block ${tally.blocks} of ${plan.blocks} has not come; run and add it.`);
    },
  };
}
