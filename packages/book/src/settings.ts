import { checkChoice, checkKeys, checkNumber, HestonError } from "@heston/core";
import type { MonteCarloSettings } from "@heston/mc";
import type { PdeSettings } from "@heston/pde";
import { PRICING_METHODS, type PricingMethod } from "./methods";

/** How to price a contract. With none, it goes to its best engine at that engine's defaults. */
export interface ContractSettings {
  /** Forces one method, which throws if it cannot price the contract. */
  method?: PricingMethod;
  /** Also find the Greeks. */
  greeks?: boolean;
  /** The `tolerance` of the engine that runs, in that engine's own sense. Simulation has `targetError` instead. */
  tolerance?: number;
  /** Used if the contract is simulated. */
  monteCarlo?: Omit<MonteCarloSettings, "greeks">;
  /** Used if the contract goes to the PDE. */
  pde?: Pick<PdeSettings, "scheme" | "gridSize">;
}

const KEYS = ["method", "greeks", "tolerance", "monteCarlo", "pde"];
const MONTE_CARLO_KEYS = [
  "paths",
  "steps",
  "grid",
  "seed",
  "scheme",
  "targetError",
  "antithetic",
  "controlVariates",
  "sobol",
  "trainingPaths",
];

/** Checks the names of all the settings, and the values that are not for an engine to judge. */
export function checkSettings(settings: ContractSettings, moreKeys: readonly string[] = []): void {
  checkKeys("settings", settings, [...KEYS, ...moreKeys]);
  const { method, greeks = false, tolerance, monteCarlo = {}, pde = {} } = settings;
  if (method !== undefined) checkChoice("method", method, PRICING_METHODS);
  if (typeof greeks !== "boolean") throw new HestonError("invalid-argument", "greeks must be true or false.");
  if (tolerance !== undefined) checkNumber("tolerance", tolerance, { above: 0, below: 1 });
  checkKeys("settings.monteCarlo", monteCarlo, MONTE_CARLO_KEYS);
  checkKeys("settings.pde", pde, ["scheme", "gridSize"]);
}
