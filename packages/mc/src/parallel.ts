import type { Model } from "@heston/charfn";
import type { Market } from "@heston/core";
import { checkPortable, isPortable } from "./job/job";
import { planRun } from "./job/planner";
import type { MonteCarloResult } from "./job/result";
import { checkCount } from "./job/settings";
import { checkWatchedSettings, type MonteCarloParallelSettings, type Results, watcher } from "./job/watch";
import type { MonteCarloContract } from "./payoffs/contract";
import { runOnPool } from "./workers/pool";
import { availableWorkers } from "./workers/spawn";

const MAX_WORKERS = 256;

/** `monteCarloPrice` on worker threads or Web Workers, with the same bits however many there are. */
export function monteCarloPriceParallel(
  model: Model,
  market: Market,
  contract: MonteCarloContract,
  settings?: MonteCarloParallelSettings,
): Promise<MonteCarloResult>;
/** `monteCarloPrice` for many contracts on one set of paths, on worker threads or Web Workers. */
export function monteCarloPriceParallel(
  model: Model,
  market: Market,
  contracts: readonly MonteCarloContract[],
  settings?: MonteCarloParallelSettings<MonteCarloResult[]>,
): Promise<MonteCarloResult[]>;
export async function monteCarloPriceParallel(
  model: Model,
  market: Market,
  contracts: MonteCarloContract | readonly MonteCarloContract[],
  settings: MonteCarloParallelSettings<Results> = {},
): Promise<Results> {
  checkWatchedSettings(settings);
  checkCount("workers", settings.workers, 0, MAX_WORKERS);
  const plan = planRun(model, market, [contracts].flat(), settings);
  const workers = settings.workers ?? (isPortable(plan) ? Math.min(availableWorkers(), MAX_WORKERS) : 0);
  if (workers > 0) checkPortable(plan, "set workers to 0");
  const { report, resultOf } = watcher(contracts, settings);
  return resultOf(await runOnPool(plan, workers, settings.signal, report));
}
