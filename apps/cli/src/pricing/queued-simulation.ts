import type { Model } from "@heston/charfn";
import type { Market } from "@heston/core";
import {
  blockMerger,
  type MonteCarloContract,
  type MonteCarloParallelSettings,
  type MonteCarloResult,
  monteCarloJob,
} from "@heston/mc";
import { inLanes, withRunner } from "../jobs/runner";

/** A block is about 10 ms of work. A job should be worth its trip, and yet quick to do again if its worker dies. */
const MAX_BLOCKS_PER_JOB = 256;
/** With a target error, all that is under way when it is met goes to waste. */
const MAX_BLOCKS_PER_OPEN_ENDED_JOB = 16;
const WANTED_JOBS = 256;

/** `monteCarloPrice` with its blocks shared among the queue's workers. */
export function simulateOnQueue(
  queue: string | true,
  model: Model,
  market: Market,
  contract: MonteCarloContract,
  {
    signal,
    workers: _workers,
    onProgress: _onProgress,
    ...settings
  }: MonteCarloParallelSettings & { signal: AbortSignal },
  update: (done: number, total: number) => void,
): Promise<MonteCarloResult> {
  const simulation = monteCarloJob(model, market, contract, settings);
  const merger = blockMerger(simulation);
  const size = Math.min(
    Math.ceil(simulation.blocks / WANTED_JOBS),
    settings.targetError ? MAX_BLOCKS_PER_OPEN_ENDED_JOB : MAX_BLOCKS_PER_JOB,
  );
  function* starts(): Generator<number> {
    for (let first = 0; first < simulation.blocks && !merger.finished; first += size) yield first;
  }
  // With a target error the run may end early, and the jobs that are still under way are not waited for.
  return withRunner(
    { queue },
    signal,
    ({ lanes, run }) =>
      new Promise((resolve, reject) => {
        inLanes(starts(), lanes, async (first) => {
          const blocks = await run({
            task: "simulate",
            simulation,
            first,
            end: Math.min(first + size, simulation.blocks),
          });
          for (const block of blocks) merger.add(block);
          update(merger.done, merger.total);
          if (merger.finished) resolve(merger.results()[0]);
        }).catch(reject);
      }),
  );
}
