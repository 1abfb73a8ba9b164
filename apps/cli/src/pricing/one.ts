import { type ContractResult, type ContractSettings, priceBook, priceContractParallel } from "@heston/book";
import { type Contract, discountFactor } from "@heston/core";
import { monteCarloPriceParallel } from "@heston/mc";
import type { PriceFlags } from "../commands/price";
import { methodSettings } from "../flags/method";
import type { Setup } from "../flags/model";
import { kebabCase } from "../flags/values";
import { type NamedScenario, scenariosFrom } from "../inputs/scenarios";
import { inFlags } from "../io/failure";
import { interruptible } from "../io/interrupt";
import { withProgress } from "../io/progress";
import { asData, inform, print, printJson, warn } from "../io/terminal";
import { writeWhole } from "../io/write";
import { figure } from "../views/numbers";
import { priceSummary } from "../views/price";
import { table } from "../views/table";

/** Prices one contract, and prints the result. */
export async function priceOne(setup: Setup, contract: Contract, flags: PriceFlags): Promise<void> {
  const { model, market, quoteDate } = setup;
  const settings = methodSettings(flags);
  const shifts = await scenariosFrom(flags.scenarios, quoteDate);
  const result = await value(setup, contract, settings, flags);
  result.warnings = [...result.warnings.map(inFlags), ...unusedFlags(settings, result)];
  const scenarios = shifts.length > 0 ? revalue(setup, contract, settings, shifts, result.warnings) : undefined;
  const isSwap = contract.kind === "variance-swap" || contract.kind === "volatility-swap";
  const fairStrike = isSwap ? contract.strike + result.price / discountFactor(market, contract.maturity) : undefined;

  const { price, greeks, grid: _, ...details } = result;
  const json = {
    price,
    ...greeks,
    fairStrike,
    ...details,
    maturity: contract.maturity,
    quoteDate,
    contract,
    model,
    scenarios,
  };
  if (flags.out !== undefined) await writeWhole(flags.out, asData(`${JSON.stringify(json, null, 2)}\n`));
  if (flags.json) printJson(json);
  else if (flags.out !== "-") {
    const rows = scenarios?.map(({ name, price, change }) => [name, figure(price), figure(change)]);
    print([
      ...priceSummary(setup, contract, result, fairStrike),
      ...(rows ? ["", ...table(["scenario", "price", "change"], rows)] : []),
    ]);
  }
  warn(result.warnings);
  if (flags.out !== undefined && flags.out !== "-") inform(`Wrote ${flags.out}.`);
}

function value(
  { model, market }: Setup,
  contract: Contract,
  settings: ContractSettings,
  flags: PriceFlags,
): Promise<ContractResult> {
  const { workers, queue } = flags;
  return withProgress("paths", (update) =>
    priceContractParallel(model, market, contract, {
      ...settings,
      onProgress: ({ done, total, estimate }) =>
        update(done, total, `${figure(estimate.price)} ± ${figure(estimate.standardError, 2)}`),
      // Ctrl-C is caught only while other threads do the work; at other times it ends the process at once.
      simulate: (model, market, contract, sampling) =>
        interruptible(async (signal) => {
          if (queue === undefined) {
            return monteCarloPriceParallel(model, market, contract, { ...sampling, workers, signal });
          }
          const { simulateOnQueue } = await import("./queued-simulation");
          return simulateOnQueue(queue, model, market, contract, { ...sampling, signal }, update);
        }),
    }),
  );
}

function revalue(
  { model, market }: Setup,
  contract: Contract,
  settings: ContractSettings,
  scenarios: NamedScenario[],
  warnings: string[],
): (NamedScenario & { price: number; change: number })[] {
  const [row] = priceBook(model, market, [{ contract }], { ...settings, greeks: false, scenarios }).positions;
  if (row.error) throw row.error;
  warnings.push(...row.warnings.map(inFlags).filter((warning) => !warnings.includes(warning)));
  return scenarios.map((scenario, s) => ({
    ...scenario,
    price: row.price + row.scenarios[s],
    change: row.scenarios[s],
  }));
}

function unusedFlags({ monteCarlo = {}, pde }: ContractSettings, { method }: ContractResult): string[] {
  const unused = (names: string[], engine: string): string[] =>
    names.length === 0 || method === engine
      ? []
      : [
          `${names.map((name) => `--${kebabCase(name)}`).join(", ")} had no effect on method ${method}; add --method ${engine}.`,
        ];
  const pdeFlags = [pde?.scheme && "pdeScheme", pde?.gridSize && "pdeGrid"].filter((name) => name !== undefined);
  return [...unused(Object.keys(monteCarlo), "mc"), ...unused(pdeFlags, "pde")];
}
