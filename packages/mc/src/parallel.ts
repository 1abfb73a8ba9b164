import type { Model } from "@heston/charfn";
import { HestonError, type Market } from "@heston/core";
import { checkPortable, isPortable } from "./job/job";
import { planRun } from "./job/planner";
import type { MonteCarloResult } from "./job/result";
import { checkCount, checkSettings, type MonteCarloSettings, PRICING_KEYS } from "./job/settings";
import type { Tally } from "./job/tally";
import type { MonteCarloContract } from "./payoffs/contract";
import { checkNotAborted, runOnPool } from "./workers/pool";
import { availableWorkers } from "./workers/spawn";

/** How far a run has got. */
export interface MonteCarloProgress<Result = MonteCarloResult> {
  /** The paths merged so far. */
  done: number;
  /** The paths that the run will take; with a target error, a forecast. */
  total: number;
  /** The price and its error from the paths so far. */
  estimate: Result;
}

/** The settings of `monteCarloPrice`, and those of a run that leaves the calling thread free. */
export interface MonteCarloParallelSettings<Result = MonteCarloResult> extends MonteCarloSettings {
  /** Cancels the run, which then rejects with the code `aborted`. */
  signal?: AbortSignal;
  /** Called as blocks of paths are merged, last with `done` equal to `total`. */
  onProgress?(progress: MonteCarloProgress<Result>): void;
}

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
  settings: MonteCarloParallelSettings<MonteCarloResult | MonteCarloResult[]> = {},
): Promise<MonteCarloResult | MonteCarloResult[]> {
  checkSettings(settings, [...PRICING_KEYS, "signal", "onProgress"]);
  const { signal, onProgress } = settings;
  checkCount("workers", settings.workers, 0, MAX_WORKERS);
  if (onProgress !== undefined && typeof onProgress !== "function") {
    throw new HestonError("invalid-argument", "onProgress must be a function.");
  }
  if (signal !== undefined && typeof signal?.addEventListener !== "function") {
    throw new HestonError("invalid-argument", "signal must be an AbortSignal, such as an AbortController's signal.");
  }
  checkNotAborted(signal);
  const plan = planRun(model, market, [contracts].flat(), settings);
  const workers = settings.workers ?? (isPortable(plan) ? Math.min(availableWorkers(), MAX_WORKERS) : 0);
  if (workers > 0) checkPortable(plan, "set workers to 0");
  const resultOf = (tally: Tally): MonteCarloResult | MonteCarloResult[] =>
    Array.isArray(contracts) ? tally.results() : tally.results()[0];
  const report = (tally: Tally): void => {
    if (tally.hasResults) onProgress?.({ done: tally.done, total: tally.total, estimate: resultOf(tally) });
  };
  return resultOf(await runOnPool(plan, workers, signal, report));
}
