import type { Model } from "@heston/charfn";
import type { Market } from "@heston/core";
import { blockRunner } from "./job/block-runner";
import { planRun } from "./job/planner";
import type { MonteCarloResult } from "./job/result";
import { Tally } from "./job/tally";
import { aborted, checkWatchedSettings, type MonteCarloParallelSettings, type Results, watcher } from "./job/watch";
import type { MonteCarloContract } from "./payoffs/contract";

/** Today's price of a contract by simulation on this thread, with its standard error, both in the payoff's units. */
export function monteCarloPrice(
  model: Model,
  market: Market,
  contract: MonteCarloContract,
  settings?: MonteCarloParallelSettings,
): MonteCarloResult;
/** Today's prices of up to 10,000 contracts, on one set of paths. */
export function monteCarloPrice(
  model: Model,
  market: Market,
  contracts: readonly MonteCarloContract[],
  settings?: MonteCarloParallelSettings<MonteCarloResult[]>,
): MonteCarloResult[];
export function monteCarloPrice(
  model: Model,
  market: Market,
  contracts: MonteCarloContract | readonly MonteCarloContract[],
  settings: MonteCarloParallelSettings<Results> = {},
): Results {
  checkWatchedSettings(settings);
  const plan = planRun(model, market, [contracts].flat(), settings);
  const run = blockRunner(plan);
  const tally = new Tally(plan);
  const { report, resultOf } = watcher(contracts, settings);
  for (let block = 0; !tally.finished; block++) {
    tally.add(block, run(block));
    report(tally);
    if (settings.signal?.aborted) throw aborted(settings.signal);
  }
  return resultOf(tally);
}
