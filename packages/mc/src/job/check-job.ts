import { heston } from "@heston/charfn";
import { checkChoice, checkMarket, checkNumber, HestonError } from "@heston/core";
import { type Dynamics, FOR_EVER } from "../paths/dynamics";
import { checkPriceable } from "../payoffs/contract";
import { SCHEME_NAMES } from "../schemes/named";
import type { MonteCarloBlock, MonteCarloJob } from "./job";
import { MAX_CONTRACTS, type Plan, pathsIn } from "./plan";
import { checkCount, checkGrid, checkSampling } from "./settings";

const MOST_BLOCK_PATHS = 2 ** 17;

/** A 64-bit checksum of JSON data, whatever the order of its keys. It catches damage, not forgery. */
export function fingerprint(data: object): string {
  const text = JSON.stringify(data, (_, value) =>
    typeof value === "object" && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
  const hash = (multiplier: number): string => {
    let h = text.length;
    for (let i = 0; i < text.length; i++) h = Math.imul(h ^ (h >>> 15) ^ text.charCodeAt(i), multiplier);
    return (h >>> 0).toString(16).padStart(8, "0");
  };
  return hash(0x9e3779b1) + hash(0x85ebca6b);
}

function checkHeader(name: string, data: { format: string; version: number }, format: string): void {
  checkChoice(`${name}.format`, data?.format, [format]);
  if (checkNumber(`${name}.version`, data.version) === 1) return;
  throw new HestonError("unsupported", `This ${name} has version ${data.version}; upgrade @heston/mc, which reads 1.`);
}

/** The plan in a job that has come from elsewhere. */
export function checkJob(job: MonteCarloJob): Plan {
  checkHeader("job", job, "heston-mc-job");
  const { id, ...body } = job;
  if (id !== fingerprint(body)) {
    throw new HestonError("invalid-argument", "The job has been changed or damaged; make it again with monteCarloJob.");
  }
  const plan = job as MonteCarloJob & Plan;
  checkDynamics(plan.dynamics);
  checkMarket(plan.market, { cashDividends: true });
  checkChoice("job.scheme", plan.scheme, SCHEME_NAMES);
  checkSampling({ paths: plan.paths ?? 0, seed: plan.seed ?? -1 }, 2);
  checkGrid(plan.grid);
  checkCount("job.blockPaths", plan.blockPaths ?? 0, 1, MOST_BLOCK_PATHS);
  const blocks = Math.ceil(plan.paths / plan.blockPaths);
  checkNumber("job.blocks", plan.blocks, { min: blocks, max: blocks });
  checkCount("job.contracts.length", plan.contracts?.length ?? 0, 1, MAX_CONTRACTS);
  for (const { contract, stepSize, controls } of plan.contracts) {
    for (const each of [contract, ...controls.map((control) => control.contract)]) checkPriceable(each, plan.market);
    checkNumber("stepSize", stepSize, { above: 0 });
  }
  return plan;
}

function checkDynamics(dynamics: Dynamics): void {
  checkNumber("job.dynamics.factors.length", dynamics?.factors?.length, { min: 1, max: 2 });
  for (const { v0, pieces } of dynamics.factors) {
    checkNumber("The end of a factor's last piece", pieces?.at(-1)?.until, { min: FOR_EVER });
    for (const { kappa, theta, sigma, rho } of pieces) heston({ v0, kappa, theta, sigma, rho });
  }
  if (dynamics.jumps) checkNumber("jumpIntensity", dynamics.jumps.jumpIntensity, { above: 0 });
}

/** Throws unless `result` could be that of one of the blocks of `plan`, whose job is `id`. */
export function checkBlock(result: MonteCarloBlock, plan: Plan, id: string): void {
  checkHeader("block", result, "heston-mc-block");
  if (result.job !== id) throw new HestonError("invalid-argument", "This block belongs to another job.");
  const block = checkNumber("block.block", result.block, { min: 0, below: plan.blocks, integer: true });
  const samples = plan.sobol ? 1 : pathsIn(plan, block) / (plan.antithetic ? 2 : 1);
  const isList = (list: unknown, length: number): boolean =>
    Array.isArray(list) && list.length === length && list.every(Number.isFinite);
  const whole =
    result.moments?.length === plan.contracts.length &&
    plan.contracts.every(({ controls }, k) => {
      const { count, means, products } = result.moments[k] ?? {};
      const size = 1 + controls.length + (plan.greeks ? 3 : 0);
      return count === samples && isList(means, size) && isList(products, (size * (size + 1)) / 2) && products[0] >= 0;
    });
  if (!whole) throw new HestonError("invalid-argument", `Block ${block} is damaged; run it again.`);
}
