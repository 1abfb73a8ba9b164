import {
  type Contract,
  checkContractKind,
  checkNumber,
  HestonError,
  type Market,
  type VixFuture,
  type VixOption,
} from "@heston/core";
import type { Schedule, Stop } from "../paths/timeline";
import { asian } from "./asian";
import { barrier } from "./barrier";
import { type CustomContract, custom } from "./custom";
import { type ExerciseRule, earlyExercise } from "./early-exercise";
import { lookback } from "./lookback";
import type { Payoff } from "./payoff";
import { realisedVariance } from "./realised-variance";
import { autocallable, cliquet } from "./structured";
import { digital, european, forwardStart } from "./terminal";

/** A contract that simulation can price. */
export type MonteCarloContract = Exclude<Contract, VixFuture | VixOption> | CustomContract;

const ON_VARIANCE = ["variance-swap", "volatility-swap", "variance-option"] as const;
const ON_SPOT = [
  "european",
  "digital",
  "american",
  "bermudan",
  "barrier",
  "double-barrier",
  "asian",
  "lookback",
  "forward-start",
  "cliquet",
  "autocallable",
] as const;

/** Throws unless simulation can price `contract` in `market`. */
export function checkPriceable(contract: MonteCarloContract, market: Market): void {
  if (contract?.kind === "custom") {
    checkNumber("maturity", contract.maturity, { min: 0 });
    if (contract.fixings !== undefined) checkIncreasing("fixings", contract.fixings, contract.maturity);
    if (typeof contract.payoff === "function") return;
    throw new HestonError("invalid-argument", "A custom contract's payoff must be a function of the path.");
  }
  checkContractKind(contract, [...ON_SPOT, ...ON_VARIANCE]);
  if (ON_VARIANCE.some((kind) => kind === contract.kind) && paysCash(market, contract.maturity)) {
    throw new HestonError(
      "unsupported",
      "Realised variance is not defined here across cash dividends; give a dividendYield instead.",
    );
  }
}

/** A checked contract, with a last date that rounding put past the maturity moved back to it. */
export function withinLife(contract: MonteCarloContract): MonteCarloContract {
  const { maturity, times } = scheduleOf(contract);
  if (times === "continuous" || !(times[times.length - 1] > maturity)) return contract;
  const dates = Array.from(times, (time) => Math.min(time, maturity));
  return { ...contract, [contract.kind === "bermudan" ? "exerciseTimes" : "fixings"]: dates };
}

/** Throws unless `times` is a list of strictly increasing times from 0 to `last`. */
export function checkIncreasing(name: string, times: ArrayLike<number>, last: number): void {
  checkNumber(`${name}.length`, times?.length, { min: 1 });
  for (let k = 0; k < times.length; k++) {
    checkNumber(`${name}[${k}]`, times[k], k === 0 ? { min: 0, max: last } : { above: times[k - 1], max: last });
  }
}

/** Whether a cash dividend falls due by `maturity`. */
export function paysCash({ dividends = [] }: Market, maturity: number): boolean {
  return dividends.some(({ time, amount }) => time <= maturity && amount > 0);
}

/** The times that the grid must hold for a contract. */
export function scheduleOf(contract: MonteCarloContract): Schedule {
  const { maturity } = contract;
  switch (contract.kind) {
    case "american":
      return { maturity, times: "continuous" };
    case "bermudan":
      return { maturity, times: contract.exerciseTimes };
    case "forward-start":
      return { maturity, times: [contract.start] };
    case "asian":
    case "barrier":
    case "double-barrier":
    case "lookback":
    case "cliquet":
    case "autocallable":
    case "custom":
      return { maturity, times: contract.fixings ?? "continuous" };
    case "variance-swap":
    case "volatility-swap":
    case "variance-option":
      return { maturity, times: contract.fixings ?? [] };
    default:
      return { maturity, times: [] };
  }
}

/** What values `contract` on paths that pass through `stops`. */
export function payoffOf(
  contract: MonteCarloContract,
  market: Market,
  stops: readonly Stop[],
  rule: ExerciseRule = [],
): Payoff {
  switch (contract.kind) {
    case undefined:
    case "european":
      return european(contract);
    case "digital":
      return digital(contract);
    case "american":
    case "bermudan":
      return earlyExercise(contract, rule, market, stops);
    case "barrier":
    case "double-barrier":
      return barrier(contract, market.spot);
    case "asian":
      return asian(contract, stops);
    case "lookback":
      return lookback(contract);
    case "forward-start":
      return forwardStart(contract);
    case "cliquet":
      return cliquet(contract);
    case "autocallable":
      return autocallable(contract);
    case "variance-swap":
    case "volatility-swap":
    case "variance-option":
      return realisedVariance(contract);
    case "custom":
      return custom(contract, market, stops);
  }
}
