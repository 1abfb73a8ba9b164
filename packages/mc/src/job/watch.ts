// How a caller follows a run, and cancels it.
import { HestonError } from "@heston/core";
import type { MonteCarloResult } from "./result";
import { checkSettings, type MonteCarloSettings, PRICING_KEYS } from "./settings";
import type { Tally } from "./tally";

/** How far a run has got. */
export interface MonteCarloProgress<Result = MonteCarloResult> {
  /** The paths merged so far. */
  done: number;
  /** The paths that the run will take; with a target error, a forecast. */
  total: number;
  /** The price and its error from the paths so far. */
  estimate: Result;
}

/** Settings that also follow a run, or cancel it. `monteCarloPrice` takes them too, so one object serves both. */
export interface MonteCarloParallelSettings<Result = MonteCarloResult> extends MonteCarloSettings {
  /** Cancels the run, which then fails with the code `aborted`. `monteCarloPrice` reads it between blocks. */
  signal?: AbortSignal;
  /** Called as blocks of paths are merged, last with `done` equal to `total`. */
  onProgress?(progress: MonteCarloProgress<Result>): void;
}

/** One result for one contract, and a list for a list. */
export type Results = MonteCarloResult | MonteCarloResult[];

/** Throws unless `settings` are valid and their signal has not fired. */
export function checkWatchedSettings(settings: MonteCarloParallelSettings<Results>): void {
  checkSettings(settings, [...PRICING_KEYS, "signal", "onProgress"]);
  const { signal, onProgress } = settings;
  if (onProgress !== undefined && typeof onProgress !== "function") {
    throw new HestonError("invalid-argument", "onProgress must be a function.");
  }
  if (signal !== undefined && typeof signal?.addEventListener !== "function") {
    throw new HestonError("invalid-argument", "signal must be an AbortSignal, such as an AbortController's signal.");
  }
  if (signal?.aborted) throw aborted(signal);
}

export function aborted(signal: AbortSignal | undefined): HestonError {
  return new HestonError("aborted", "The simulation was cancelled.", { cause: signal?.reason });
}

/** Reads a tally in the shape of `contracts`, for the result and for `onProgress`. */
export function watcher(
  contracts: unknown,
  { onProgress }: MonteCarloParallelSettings<Results>,
): { resultOf(tally: Tally): Results; report(tally: Tally): void } {
  const resultOf = (tally: Tally): Results => (Array.isArray(contracts) ? tally.results() : tally.results()[0]);
  return {
    resultOf,
    report(tally) {
      if (tally.hasResults) onProgress?.({ done: tally.done, total: tally.total, estimate: resultOf(tally) });
    },
  };
}
