import { checkKeys, checkNumber, HestonError } from "@heston/core";
import { MAX_STEPS } from "../paths/timeline";
import { resolveScheme, type SchemeName } from "../schemes/named";
import type { Scheme } from "../schemes/scheme";

/** What decides a set of paths. */
export interface SamplingSettings {
  /** How many paths to simulate. */
  paths?: number;
  /** The steps to the last maturity; fixings may add more. By default they are chosen for the model and contract. */
  steps?: number;
  /** A whole number from 0, and 1 by default. The same seed gives the same bits. */
  seed?: number;
  /** One of `SCHEME_NAMES` or your own; `qe` by default. */
  scheme?: SchemeName | Scheme;
}

/** How to price by simulation. Every variance reduction is off by default, and they can be combined. */
export interface MonteCarloSettings extends SamplingSettings {
  /** 100,000 by default, and 131,072 with `sobol`. With `targetError` it is the most to take: 10⁸ by default. */
  paths?: number;
  /**
   * An earlier result's `grid`, in place of `steps`. Two runs with one grid and one seed share their random numbers,
   * though their dates or parameters differ. If this run has another number of dates, it is left out, with a warning.
   */
  grid?: readonly number[];
  /** Stop once every price's standard error is at most this, in the price's units. */
  targetError?: number;
  /** Pair each path with its mirror image. Both count in `paths`, which is rounded up to be even. */
  antithetic?: boolean;
  /** Regress on contracts with closed forms, which never include the contract itself. */
  controlVariates?: boolean;
  /** Use independent scramblings of Sobol points, through a Brownian bridge. `paths` is best a power of two. */
  sobol?: boolean;
  /** Also estimate delta, gamma and vega, by common random numbers. It takes five times as long. */
  greeks?: boolean;
  /** The paths on which an American or Bermudan exercise rule is fitted: 32,768 by default. */
  trainingPaths?: number;
  /**
   * Read by `monteCarloPriceParallel` alone: one for each core by default, and at most 256. With 0 the run shares the
   * calling thread, as it does by default for a custom payoff or scheme. It never changes the result.
   */
  workers?: number;
}

/** The most paths in one run. */
export const MAX_PATHS = 1e12;
export const SAMPLING_KEYS = ["paths", "steps", "seed", "scheme"] as const;
const SWITCHES = ["antithetic", "controlVariates", "sobol", "greeks"] as const;
export const PRICING_KEYS: readonly string[] = [
  ...SAMPLING_KEYS,
  "grid",
  "targetError",
  ...SWITCHES,
  "trainingPaths",
  "workers",
];

/** Throws unless `value` is missing or a whole number from `min` to `limit`. */
export function checkCount(name: string, value: number | undefined, min: number, limit: number): void {
  if (value !== undefined && checkNumber(name, value, { min, integer: true }) > limit) {
    throw new HestonError("limit-exceeded", `${name} is ${value}, but the limit is ${limit}.`);
  }
}

export function checkSampling({ paths, steps, seed, scheme }: SamplingSettings, leastPaths: number): void {
  checkCount("paths", paths, leastPaths, MAX_PATHS);
  checkCount("steps", steps, 1, MAX_STEPS);
  checkCount("seed", seed, 0, Number.MAX_SAFE_INTEGER);
  if (scheme !== undefined) resolveScheme(scheme);
}

export function checkGrid(grid: readonly number[] | undefined): void {
  if (grid === undefined) return;
  if (!Array.isArray(grid)) throw new HestonError("invalid-argument", "grid must be the grid of an earlier result.");
  checkCount("grid.length", grid.length, 0, MAX_STEPS);
  for (const steps of grid) checkCount("Each entry of grid", steps ?? 0, 1, MAX_STEPS);
}

export function checkSettings(settings: MonteCarloSettings, keys: readonly string[] = PRICING_KEYS): void {
  checkKeys("settings", settings, keys);
  // An error needs two samples.
  checkSampling(settings, settings.antithetic ? 4 : 2);
  checkGrid(settings.grid);
  checkCount("trainingPaths", settings.trainingPaths, 1, MAX_PATHS);
  if (settings.targetError !== undefined) checkNumber("targetError", settings.targetError, { above: 0 });
  for (const name of SWITCHES) {
    if (typeof (settings[name] ?? false) !== "boolean") {
      throw new HestonError("invalid-argument", `${name} must be true or false.`);
    }
  }
}
