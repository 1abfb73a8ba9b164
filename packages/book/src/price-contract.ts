import type { Model } from "@heston/charfn";
import { type Contract, HestonError, type Market } from "@heston/core";
import {
  type MonteCarloContract,
  type MonteCarloParallelSettings,
  type MonteCarloResult,
  monteCarloPrice,
  monteCarloPriceParallel,
} from "@heston/mc";
import type { ContractResult } from "./result";
import { type ContractSettings, checkSettings } from "./settings";
import type { Simulation } from "./simulated";
import { valuation } from "./valuation";

/** How far a simulated price has got, in paths. The runs behind the Greeks count too. */
export interface ContractProgress {
  done: number;
  total: number;
  /** The price and its error from the paths so far. */
  estimate: MonteCarloResult;
}

/** The settings of `priceContract`, and those of a simulation that leaves the calling thread free. */
export interface ContractParallelSettings
  extends ContractSettings,
    Pick<MonteCarloParallelSettings, "workers" | "signal"> {
  /** Called as a simulation goes on. The other methods make no calls. */
  onProgress?(progress: ContractProgress): void;
  /** Runs each simulation in place of `monteCarloPriceParallel`: on other machines, say. */
  simulate?(
    model: Model,
    market: Market,
    contract: MonteCarloContract,
    settings: MonteCarloParallelSettings,
  ): Promise<MonteCarloResult>;
}

/** Today's price of any contract, from the best engine that takes it under this model and market. */
export function priceContract(
  model: Model,
  market: Market,
  contract: Contract,
  settings: ContractSettings = {},
): ContractResult {
  checkSettings(settings);
  const steps = valuation({ model, market, contract }, settings);
  let step = steps.next();
  while (!step.done) {
    const run = step.value;
    let result: MonteCarloResult;
    try {
      result = monteCarloPrice(run.model, run.market, run.contract as MonteCarloContract, run.settings);
    } catch (error) {
      step = steps.throw(error);
      continue;
    }
    step = steps.next(result);
  }
  return step.value;
}

/** `priceContract` with any simulation on worker threads or Web Workers. It gives the same bits. */
export async function priceContractParallel(
  model: Model,
  market: Market,
  contract: Contract,
  settings: ContractParallelSettings = {},
): Promise<ContractResult> {
  checkSettings(settings, ["workers", "signal", "onProgress", "simulate"]);
  const { workers, signal, onProgress } = settings;
  const simulate: NonNullable<typeof settings.simulate> = settings.simulate ?? monteCarloPriceParallel;
  if (signal?.aborted) throw new HestonError("aborted", "The pricing was cancelled.", { cause: signal.reason });

  let estimate: MonteCarloResult;
  const run = ({ model, market, contract, settings, work }: Simulation): Promise<MonteCarloResult> => {
    const report: MonteCarloParallelSettings["onProgress"] = (progress) => {
      if (work.before === 0) estimate = progress.estimate;
      const done = work.before * progress.total + work.own * progress.done;
      onProgress?.({ done, total: work.all * progress.total, estimate });
    };
    return simulate(model, market, contract as MonteCarloContract, {
      ...settings,
      workers,
      signal,
      onProgress: report,
    });
  };
  const steps = valuation({ model, market, contract }, settings);
  let step = steps.next();
  while (!step.done) {
    step = await run(step.value).then(
      (result) => steps.next(result),
      (error) => steps.throw(error),
    );
  }
  return step.value;
}
