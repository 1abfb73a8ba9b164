// How the prices of a book's contracts change under a scenario.
import type { Model } from "@heston/charfn";
import { type Contract, HestonError, type Market } from "@heston/core";
import { aged, agesAsItIs } from "./ageing";
import { priceContracts } from "./chains";
import type { ContractResult } from "./result";
import { type Scenario, shiftMarket, shiftModel } from "./scenario";
import type { ContractSettings } from "./settings";
import { onSamePaths } from "./simulated";

/** The change of one contract's price. */
export interface Change {
  value: number;
  /** Whether it is the difference of two simulations that did not share their paths. */
  isNoisy: boolean;
}

type Outcome = ContractResult | HestonError;

/** A function from a scenario to each contract's change from `today`, or its error. */
export function revaluer(
  model: Model,
  market: Market,
  contracts: readonly (Contract | HestonError)[],
  today: readonly ((ContractResult & { error?: undefined }) | { error: HestonError })[],
  settings: ContractSettings,
): (scenario: Scenario) => (Change | HestonError)[] {
  /** A simulated contract keeps its paths, so that their noise cancels in the change. */
  const settingsLike = (base: Outcome): ContractSettings =>
    base instanceof HestonError || base.method !== "mc"
      ? settings
      : { ...settings, monteCarlo: onSamePaths(settings.monteCarlo, base) };

  // A contract that ages in another form is compared with that form's price today.
  const inAgedForm = new Map<number, Outcome>();
  function baseAt(i: number, time: number): Outcome {
    const [row, contract] = [today[i], contracts[i] as Contract];
    if (row.error || time === 0 || agesAsItIs(contract)) return row.error ?? row;
    const price = (): Outcome => priceContracts(model, market, [aged({ market, contract }, 0)], settings, false)[0];
    if (!inAgedForm.has(i)) inAgedForm.set(i, price());
    return inAgedForm.get(i) as Outcome;
  }

  return (scenario) => {
    const { time = 0 } = scenario;
    const bases = today.map((_, i) => baseAt(i, time));
    const moved = bases.map((base, i) => {
      const contract = contracts[i] as Contract;
      return base instanceof HestonError ? base : time > 0 ? aged({ market, contract }, time) : contract;
    });
    const [shiftedModel, shiftedMarket] = [shiftModel(model, scenario), shiftMarket(market, scenario)];
    const results = priceContracts(shiftedModel, shiftedMarket, moved, settings, false, (i) => settingsLike(bases[i]));
    return results.map((result, i) => {
      if (result instanceof HestonError) return result;
      const { price, grid, standardError = 0 } = bases[i] as ContractResult;
      const isNoisy = result.grid?.length !== grid?.length && (result.standardError ?? 0) > standardError / 100;
      return { value: result.price - price, isNoisy };
    });
  };
}
