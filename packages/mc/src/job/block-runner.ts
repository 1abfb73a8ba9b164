import { BATCH, lanes } from "../kernel/batch";
import { type BatchId, HALF } from "../paths/noise";
import { overflowed, type Simulation, simulator } from "../paths/simulator";
import { payoffOf } from "../payoffs/contract";
import type { Payoff } from "../payoffs/payoff";
import { type Moments, mergeMoments, momentsOf } from "../statistics/moments";
import { type Plan, pathsIn, simulationOf } from "./plan";
import { greekScenarios } from "./scenarios";

/** A function that simulates one block. For each contract it gives the moments of its value, controls and Greeks. */
export function blockRunner(plan: Plan): (block: number) => Moments[] {
  const sample = batchSampler(plan);
  const batches = Math.ceil(plan.blockPaths / BATCH);
  return (block) => {
    const paths = pathsIn(plan, block);
    const totals: Moments[] = [];
    for (let position = 0; position * BATCH < paths; position++) {
      const count = Math.min(BATCH, paths - position * BATCH) / (plan.antithetic ? 2 : 1);
      const quantities = sample({ seed: plan.seed, batch: block * batches + position, scrambling: block, position });
      quantities.forEach((columns, k) => {
        if (plan.antithetic) columns.forEach(averagePairs);
        totals[k] = mergeMoments(totals[k], momentsOf(columns, count));
      });
    }
    if (!totals.every(({ means, products }) => [...means, ...products].every(Number.isFinite))) throw overflowed();
    // The points of one scrambling are not independent, so only their mean is a sample.
    return plan.sobol ? totals.map(({ means, products }) => ({ count: 1, means, products: products.fill(0) })) : totals;
  };
}

function averagePairs(values: Float64Array): void {
  for (let i = 0; i < HALF; i++) values[i] = (values[i] + values[i + HALF]) / 2;
}

/** A function that gives each contract's quantities on each path of a batch. */
function batchSampler(plan: Plan): (batch: BatchId) => Float64Array[][] {
  const base = simulationOf(plan);
  const { market, stops } = base;
  const own = payoffsIn(plan, base);
  const payoffs = plan.contracts.map(({ controls }, k) => [
    own[k],
    ...controls.map(({ contract }) => payoffOf(contract, market, stops)),
  ]);
  const simulate = simulator(base, payoffs.flat());
  const addGreeks = plan.greeks ? greekSampler(plan, base) : undefined;
  return (batch) => {
    simulate(batch);
    const quantities = payoffs.map((group) => group.map((payoff) => payoff.values()));
    addGreeks?.(batch, quantities);
    return quantities;
  };
}

function payoffsIn(plan: Plan, { market, stops }: Simulation): Payoff[] {
  return plan.contracts.map(({ contract, exerciseRule }) => payoffOf(contract, market, stops, exerciseRule));
}

/** A function that appends delta, gamma and vega to each contract's quantities, from the same random numbers. */
function greekSampler(plan: Plan, base: Simulation): (batch: BatchId, quantities: Float64Array[][]) => void {
  const { simulations, spotBump, volBump } = greekScenarios(plan, base);
  const payoffs = simulations.map((simulation) => payoffsIn(plan, simulation));
  const simulators = simulations.map((simulation, s) => simulator(simulation, payoffs[s]));
  const greeks = plan.contracts.map(() => [lanes(), lanes(), lanes()]);
  return (batch, quantities) => {
    for (const simulate of simulators) simulate(batch);
    quantities.forEach((columns, k) => {
      const [up, down, volUp, volDown] = payoffs.map((scenario) => scenario[k].values());
      const [delta, gamma, vega] = greeks[k];
      for (let i = 0; i < BATCH; i++) {
        delta[i] = (up[i] - down[i]) / (2 * spotBump);
        gamma[i] = (up[i] - 2 * columns[0][i] + down[i]) / spotBump / spotBump;
        vega[i] = (volUp[i] - volDown[i]) / (2 * volBump);
      }
      columns.push(delta, gamma, vega);
    });
  };
}
