import type { Model } from "@heston/charfn";
import { checkMarket, type Market } from "@heston/core";
import { BATCH } from "../kernel/batch";
import { defaultSteps } from "../paths/default-steps";
import { type Dynamics, dynamicsOf } from "../paths/dynamics";
import { schemeWarnings } from "../paths/simulator";
import { gridOf, stepsTo } from "../paths/timeline";
import { checkPriceable, type MonteCarloContract, paysCash, scheduleOf, withinLife } from "../payoffs/contract";
import { fitExerciseRule } from "../payoffs/longstaff-schwartz";
import { controlsFor, hasFiniteVariance } from "./controls";
import { MAX_CONTRACTS, type Plan, simulationOf } from "./plan";
import { checkCount, type MonteCarloSettings } from "./settings";

/** A block of this many steps takes milliseconds: long beside a message, and short enough to report progress. */
const BLOCK_STEPS = 2 ** 21;
const MOST_BLOCK_PATHS = 2 ** 15;
/** Sobol errors come from the spread between scramblings, which are the blocks. */
const SCRAMBLINGS = 32;
const MOST_SOBOL_POINTS = 2 ** 16;
const SOBOL_POINTS_TO_TARGET = 2 ** 11;

/** Checks the arguments and makes every choice. `settings` must be checked already. */
export function planRun(
  model: Model,
  market: Market,
  contracts: readonly MonteCarloContract[],
  settings: MonteCarloSettings,
): Plan {
  const dynamics = dynamicsOf(model);
  checkMarket(market, { cashDividends: true });
  checkCount("contracts.length", contracts.length, 1, MAX_CONTRACTS);
  for (const contract of contracts) checkPriceable(contract, market);
  const { scheme = "qe", seed = 1, antithetic = false, sobol = false, greeks = false, grid, targetError } = settings;
  const horizon = contracts.reduce((last, { maturity }) => Math.max(last, maturity), 0);
  const sized = contracts
    .map(withinLife)
    .map((contract) => ({ contract, stepSize: stepSize(dynamics, contract, horizon, settings) }));
  const common = { dynamics, market, scheme, grid, seed, antithetic, sobol };
  const simulation = simulationOf({ ...common, contracts: sized });
  const warnings = schemeWarnings(simulation);
  if (grid && grid.length !== gridOf(simulation.stops).length) {
    warnings.push("The grid is that of a run with another number of dates, so it was not used.");
  }
  const planned = sized.map(({ contract, stepSize }) => ({
    contract,
    stepSize,
    controls: settings.controlVariates ? controlsFor(model, market, contract, scheme) : [],
    exerciseRule:
      contract.kind === "american" || contract.kind === "bermudan"
        ? fitExerciseRule(contract, simulation, seed, settings.trainingPaths)
        : undefined,
    warnings: [...warnings, ...contractWarnings(model, market, contract, settings)],
  }));
  const work = stepsTo(simulation.stops, horizon) + contracts.length;
  return { ...common, contracts: planned, greeks, targetError, ...cutIntoBlocks(settings, work) };
}

function stepSize(
  dynamics: Dynamics,
  contract: MonteCarloContract,
  horizon: number,
  { steps, scheme }: MonteCarloSettings,
): number {
  const { maturity, times } = scheduleOf(contract);
  if (maturity === 0) return 1;
  if (steps !== undefined) return horizon / steps;
  return maturity / defaultSteps(dynamics, maturity, times === "continuous", scheme);
}

function contractWarnings(
  model: Model,
  market: Market,
  contract: MonteCarloContract,
  { controlVariates }: MonteCarloSettings,
): string[] {
  const warnings: string[] = [];
  if (controlVariates && paysCash(market, contract.maturity)) {
    warnings.push("No control variate has a closed form across cash dividends, so none was used.");
  }
  if (growsWithSpot(contract) && !hasFiniteVariance(model, contract.maturity)) {
    warnings.push(
      "The spot has infinite variance at this maturity, so the price is likely too low and its error too small; price the put and use parity.",
    );
  }
  return warnings;
}

function growsWithSpot(contract: MonteCarloContract): boolean {
  if (contract.kind === "digital") return contract.type === "call" && contract.payout === "asset";
  if (contract.kind === "lookback" && !contract.strike) return true;
  if (contract.kind === "barrier" && contract.knock === "out" && contract.direction === "up") return false;
  if (contract.kind === "double-barrier" && contract.knock === "out") return false;
  return contract.kind !== "variance-option" && "type" in contract && contract.type === "call";
}

/** Blocks depend on nothing but the run itself, so that any number of workers gives the same bits. */
function cutIntoBlocks(
  settings: MonteCarloSettings,
  workPerPath: number,
): Pick<Plan, "paths" | "blockPaths" | "blocks"> {
  const { sobol, targetError } = settings;
  const unit = settings.antithetic ? 2 : 1;
  const wanted = settings.paths ?? (targetError !== undefined ? 1e8 : sobol ? 2 ** 17 : 1e5);
  const samples = Math.ceil(wanted / unit);
  if (sobol) {
    const most = targetError === undefined ? MOST_SOBOL_POINTS : SOBOL_POINTS_TO_TARGET;
    const blockPaths = unit * Math.min(Math.ceil(samples / SCRAMBLINGS), most);
    const blocks = Math.ceil(wanted / blockPaths);
    return { paths: blocks * blockPaths, blockPaths, blocks };
  }
  const most = settings.scheme === "broadie-kaya" ? BATCH : MOST_BLOCK_PATHS;
  const blockPaths = BATCH * Math.ceil(Math.min(BLOCK_STEPS / workPerPath, wanted / 16, most) / BATCH);
  return { paths: unit * samples, blockPaths, blocks: Math.ceil((unit * samples) / blockPaths) };
}
