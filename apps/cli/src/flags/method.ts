import { type ContractSettings, PRICING_METHODS } from "@heston/book";
import type { Command, Option } from "commander";
import { samplingFlags } from "./sampling";
import { addFlags, flag, given, number, numbers, reject } from "./values";

type PdeSettings = NonNullable<ContractSettings["pde"]>;

const PDE_SCHEMES = [
  "douglas",
  "craig-sneyd",
  "modified-craig-sneyd",
  "hundsdorfer-verwer",
] as const satisfies PdeSettings["scheme"][];

const methodFlags = (): Option[] => [
  flag("--method <name>", "the contract's best engine by default", PRICING_METHODS),
  flag("--tolerance <error>", "the error for that engine to aim for", number),
  flag("--pde-scheme <name>", "the PDE's time stepping", PDE_SCHEMES),
  flag("--pde-grid <sizes>", "a fixed grid of spots, variances and steps: 200,100,100", gridSize),
];

const monteCarloFlags = (): Option[] => [
  ...samplingFlags("100,000"),
  flag("--target-error <error>", "simulate until the standard error is this small", number),
  flag("--antithetic", "pair each path with its mirror image"),
  flag("--control-variates", "regress on contracts that have closed forms"),
  flag("--sobol", "use scrambled Sobol points"),
  flag("--training-paths <count>", "the paths on which an exercise rule is fitted", number),
];

export function addMethodFlags(command: Command): void {
  addFlags(command, "Method", methodFlags());
  addFlags(command, "Monte Carlo", monteCarloFlags());
}

/** The settings of `priceContract`, as plain data. */
export function methodSettings(flags: { greeks?: boolean }): ContractSettings {
  type Flags = ContractSettings & { pdeScheme?: PdeSettings["scheme"]; pdeGrid?: PdeSettings["gridSize"] };
  const { pdeScheme, pdeGrid, ...settings } = given<Flags>(methodFlags(), flags);
  return {
    ...settings,
    greeks: flags.greeks ?? false,
    monteCarlo: given(monteCarloFlags(), flags),
    pde: { scheme: pdeScheme, gridSize: pdeGrid },
  };
}

function gridSize(text: string): PdeSettings["gridSize"] {
  const [spot, variance, time, ...more] = numbers(text);
  return time !== undefined && more.length === 0 ? { spot, variance, time } : reject("It must be three counts.");
}
