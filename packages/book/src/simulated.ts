// A simulated price and its Greeks. The simulations are asked for, not run, so that the caller can run them anywhere.
import { type MonteCarloContract, type MonteCarloResult, type MonteCarloSettings, monteCarloPrice } from "@heston/mc";
import { aged, nextEvent } from "./ageing";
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

export function* simulated(pricing: Pricing, { greeks = false, monteCarlo }: ContractSettings): Valuation {
  const first = yield { ...pricing, settings: { ...monteCarlo, greeks }, work: greeks ? WITH_GREEKS : PRICE_ALONE };
  const { price, greeks: estimates, ...details } = first;
  if (!estimates) return { price, method: "mc", ...details };

  const { delta, gamma, vega } = estimates;
  const common = { ...monteCarlo, paths: first.paths, targetError: undefined };
  let before = WITH_GREEKS.own;
  function* slope(ends: Pricing[], step: number, steps?: number): Generator<Simulation, number, MonteCarloResult> {
    const prices: number[] = [];
    for (const end of ends) {
      const work = { before: before++, own: 1, all: WITH_GREEKS.all };
      prices.push((yield { ...end, settings: { ...common, steps: steps ?? common.steps }, work }).price);
    }
    return (prices[1] - prices[0]) / step;
  }
  const dr = coarseRateStep(pricing.contract.maturity);
  const rho = yield* slope(
    [-dr, dr].map((rate) => underScenario(pricing, { rate })),
    2 * dr,
  );
  const time = pricing.contract.maturity > 0 ? timeBump(pricing, first.steps) : undefined;
  const theta = time ? yield* slope(time.ends, time.elapsed, time.steps) : 0;
  return {
    price,
    method: "mc",
    greeks: { delta: delta.value, gamma: gamma.value, theta, rho, vega: vega.value },
    greekStandardErrors: { delta: delta.standardError, gamma: gamma.standardError, vega: vega.standardError },
    ...details,
  };
}

/**
 * The contract today and a little later, and a step count that gives both the same grid: only then do they share their
 * random numbers. One step fewer than the grid has leaves room for fixings that its steps divide exactly.
 */
function timeBump(pricing: Pricing, gridSteps: number): { ends: Pricing[]; elapsed: number; steps: number } {
  const { contract } = pricing;
  const longest = Math.min(contract.maturity / Math.max(4 * gridSteps, 100), nextEvent(contract) / 4);
  const candidates = [1, 1 / 4, 1 / 16, 1 / 256].map((share) => ({
    ends: [{ ...pricing, contract: aged(contract, 0) }, underScenario(pricing, { time: share * longest })],
    elapsed: share * longest,
    steps: Math.max(gridSteps - 1, 1),
  }));
  const stepsOf = ({ model, market, contract }: Pricing, steps: number): number =>
    monteCarloPrice(model, market, contract as MonteCarloContract, { steps, paths: 2, trainingPaths: 2 }).steps;
  const alike = candidates.find(({ ends, steps }) => stepsOf(ends[0], steps) === stepsOf(ends[1], steps));
  return alike ?? candidates[0];
}
