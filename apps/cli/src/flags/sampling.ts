import { SCHEME_NAMES } from "@heston/mc";
import type { Option } from "commander";
import { flag, number } from "./values";

/** The flags that decide a set of simulated paths. */
export const samplingFlags = (defaultPaths: string): Option[] => [
  flag("--paths <count>", `how many paths to simulate; ${defaultPaths} by default`, number),
  flag("--steps <count>", "time steps to maturity; chosen for the model by default", number),
  flag("--seed <number>", "the same seed gives the same paths; 1 by default", number),
  flag("--scheme <name>", "qe by default", SCHEME_NAMES),
];
