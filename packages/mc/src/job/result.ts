import { signOf } from "../payoffs/payoff";
import type { SchemeName } from "../schemes/named";
import { type Estimate, estimate } from "../statistics/estimate";
import type { Moments } from "../statistics/moments";
import type { Plan, PlannedContract } from "./plan";

/** A simulated price. Its errors are those of sampling, and leave out any bias from the time steps. */
export interface MonteCarloResult {
  price: number;
  standardError: number;
  /** The 95% confidence interval. */
  confidenceInterval: [lower: number, upper: number];
  /** With the `greeks` setting. Vega is per unit of √v0. */
  greeks?: { delta: Estimate; gamma: Estimate; vega: Estimate };
  /** The paths simulated. */
  paths: number;
  /** The steps to this contract's maturity. */
  steps: number;
  /** The steps from each of the run's dates to the next: fixings, dividends, the ends of pieces and maturities. */
  grid: number[];
  seed: number;
  scheme: SchemeName | "custom";
  warnings: string[];
}

/** An option's error is at least this share of its price when about 25 paths or fewer pay. */
const FEW_PATHS_PAY = 0.2;

/** The price that a contract's moments give. */
export function priceEstimate({ controls }: PlannedContract, moments: Moments): Estimate {
  const known = controls.map(({ price }) => price);
  return estimate(moments, 0, known);
}

/** A contract's result from its moments over `paths` paths. */
export function resultOf(
  plan: Plan,
  planned: PlannedContract,
  moments: Moments,
  { paths, steps, grid }: Pick<MonteCarloResult, "paths" | "steps" | "grid">,
): MonteCarloResult {
  const { value: price, standardError, confidenceInterval } = priceEstimate(planned, moments);
  const { contract, controls } = planned;
  const scheme = typeof plan.scheme === "string" ? plan.scheme : "custom";
  const warnings = [...planned.warnings];
  const result: MonteCarloResult = {
    price,
    standardError,
    confidenceInterval,
    paths,
    steps,
    grid,
    seed: plan.seed,
    scheme,
    warnings,
  };
  if (plan.targetError !== undefined && standardError > plan.targetError && paths === plan.paths) {
    warnings.push(`The standard error is still above targetError after ${paths} paths; allow more paths.`);
  }
  if ("type" in contract && contract.maturity > 0 && standardError >= FEW_PATHS_PAY * price) {
    warnings.push("Few paths or none paid anything, so the price and its error may be far off; take more paths.");
  }
  const greek = (k: number): Estimate => estimate(moments, 1 + controls.length + k);
  if (plan.greeks) result.greeks = { delta: greek(0), gamma: greek(1), vega: greek(2) };
  return withExerciseToday(result, planned, plan.market.spot);
}

/** Every path starts alike, so whether to exercise today is decided by the price of waiting. */
function withExerciseToday(waiting: MonteCarloResult, { contract }: PlannedContract, spot: number): MonteCarloResult {
  if (!(contract.kind === "american" || (contract.kind === "bermudan" && contract.exerciseTimes[0] === 0)))
    return waiting;
  const sign = signOf(contract.type);
  const intrinsic = sign * (spot - contract.strike);
  if (intrinsic <= 0) return waiting;
  const [lower, upper] = waiting.confidenceInterval.map((bound) => Math.max(bound, intrinsic));
  const result: MonteCarloResult = { ...waiting, confidenceInterval: [lower, upper] };
  if (waiting.price >= intrinsic) return result;
  const exact = (value: number): Estimate => ({ value, standardError: 0, confidenceInterval: [value, value] });
  if (result.greeks) result.greeks = { delta: exact(sign), gamma: exact(0), vega: exact(0) };
  return { ...result, price: intrinsic, standardError: upper > intrinsic ? waiting.standardError : 0 };
}
