// A simulated price and its Greeks. The simulations are asked for, not run, so that the caller can run them anywhere.
import type { MonteCarloResult, MonteCarloSettings } from "@heston/mc";
import { aged, agesAsItIs, nextEvent } from "./ageing";
import { coarseRateStep } from "./bumps";
import type { ContractResult } from "./result";
import { type Pricing, underScenario } from "./scenario";
import type { ContractSettings } from "./settings";

/** A run of `monteCarloPrice`. */
export interface Simulation extends Pricing {
  settings: MonteCarloSettings;
  /** In sets of paths: the valuation's work before this run, in it, and in all. */
  work: { before: number; own: number; all: number };
}

/** Yields the simulations that it needs, and is resumed with their results. */
export type Valuation = Generator<Simulation, ContractResult, MonteCarloResult>;

/** The run that gives delta, gamma and vega takes five sets of paths; rho and theta then take two each. */
const WITH_GREEKS = { before: 0, own: 5, all: 9 };
const PRICE_ALONE = { before: 0, own: 1, all: 1 };
const WITH_DECISIONS: unknown[] = ["digital", "american", "bermudan", "barrier", "double-barrier", "autocallable"];

export function* simulated(pricing: Pricing, { greeks = false, monteCarlo }: ContractSettings): Valuation {
  const first = yield { ...pricing, settings: { ...monteCarlo, greeks }, work: greeks ? WITH_GREEKS : PRICE_ALONE };
  const { price, greeks: estimates, ...details } = first;
  if (!estimates) return { price, method: "mc", ...details };

  const { delta, gamma, vega } = estimates;
  const common = onSamePaths(monteCarlo, first);
  let before = WITH_GREEKS.own;
  function* slope(ends: Pricing[], step: number, grid?: number[]): Generator<Simulation, number, MonteCarloResult> {
    const results: MonteCarloResult[] = [];
    for (const end of ends) {
      const work = { before: before++, own: 1, all: WITH_GREEKS.all };
      results.push(yield { ...end, settings: { ...common, grid: results[0]?.grid ?? grid }, work });
    }
    return (results[1].price - results[0].price) / step;
  }
  const dr = coarseRateStep(pricing.contract.maturity);
  const rates = [-dr, dr].map((rate) => underScenario(pricing, { rate }));
  const rho = yield* slope(rates, 2 * dr, first.grid);
  const dt = timeStep(pricing);
  const times = [{ ...pricing, contract: aged(pricing, 0) }, underScenario(pricing, { time: dt })];
  const theta = dt > 0 ? yield* slope(times, dt, agesAsItIs(pricing.contract) ? first.grid : undefined) : 0;
  return {
    price,
    method: "mc",
    greeks: { delta: delta.value, gamma: gamma.value, theta, rho, vega: vega.value },
    greekStandardErrors: { delta: delta.standardError, gamma: gamma.standardError, vega: vega.standardError },
    ...details,
  };
}

/** The settings of a run that shares its random numbers with an earlier one. */
export function onSamePaths(
  settings: ContractSettings["monteCarlo"],
  { paths, grid }: Pick<ContractResult, "paths" | "grid">,
): MonteCarloSettings {
  return { ...settings, paths, grid, targetError: undefined };
}

/** The step for theta. Where a path's value can jump as time passes, a longer one costs less in bias than it saves in noise. */
function timeStep({ model, contract }: Pricing): number {
  const isSmooth = !("jumpIntensity" in model.parameters) && !WITH_DECISIONS.includes(contract.kind);
  return Math.min(contract.maturity / (isSmooth ? 128 : 24), nextEvent(contract) / 4);
}
