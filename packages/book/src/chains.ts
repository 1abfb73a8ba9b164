// Prices many contracts, with the European options of each maturity and type together.
import type { Model } from "@heston/charfn";
import { type Contract, type EuropeanOption, HestonError, type Market } from "@heston/core";
import { greeksChain, priceChain } from "@heston/inversion";
import { determinedVols } from "./implied";
import { isEuropean } from "./methods";
import { priceContract } from "./price-contract";
import type { ContractResult } from "./result";
import type { ContractSettings } from "./settings";
import { withoutLaterDividends } from "./valuation";

/** A result or an error for each valid contract; errors that are given stay in their places. */
export function priceContracts(
  model: Model,
  market: Market,
  contracts: readonly (Contract | HestonError)[],
  settings: ContractSettings,
  withVols: boolean,
  settingsAt: (index: number) => ContractSettings = () => settings,
): (ContractResult | HestonError)[] {
  const results = new Array<ContractResult | undefined>(contracts.length);
  for (const indices of (settings.method ?? "inversion") === "inversion" ? chainsOf(contracts) : []) {
    const options = indices.map((i) => contracts[i] as EuropeanOption);
    const chain = attempt(() => priceTogether(model, market, options, settings, withVols));
    // A chain that fails is priced one option at a time below, so that only the options at fault fail.
    if (!(chain instanceof HestonError)) for (let k = 0; k < indices.length; k++) results[indices[k]] = chain[k];
  }
  return contracts.map((contract, i) =>
    contract instanceof HestonError
      ? contract
      : (results[i] ?? attempt(() => priceContract(model, market, contract, settingsAt(i)))),
  );
}

/** The indices of the European options of each maturity and type. */
function chainsOf(contracts: readonly (Contract | HestonError)[]): number[][] {
  const chains = { call: new Map<number, number[]>(), put: new Map<number, number[]>() };
  contracts.forEach((contract, i) => {
    if (contract instanceof HestonError || !isEuropean(contract)) return;
    const chain = chains[contract.type].get(contract.maturity);
    if (chain) chain.push(i);
    else chains[contract.type].set(contract.maturity, [i]);
  });
  return [...chains.call.values(), ...chains.put.values()];
}

function priceTogether(
  model: Model,
  wholeMarket: Market,
  options: EuropeanOption[],
  { greeks, tolerance }: ContractSettings,
  withVols: boolean,
): ContractResult[] {
  const [{ type, maturity }] = options;
  const market = withoutLaterDividends({ market: wholeMarket, contract: options[0] });
  const chain = { type, maturity, strikes: options.map(({ strike }) => strike) };
  const table = greeks ? greeksChain(model, market, chain, { tolerance }) : undefined;
  const prices = table?.price ?? priceChain(model, market, chain, { tolerance });
  const vols = withVols ? determinedVols(prices, market, chain) : undefined;
  return options.map((_, k) => {
    const result: ContractResult = { price: prices[k], method: "inversion", warnings: [] };
    if (vols && !Number.isNaN(vols[k])) result.impliedVol = vols[k];
    if (table) {
      const { delta, gamma, theta, rho, vega } = table;
      result.greeks = { delta: delta[k], gamma: gamma[k], theta: theta[k], rho: rho[k], vega: vega[k] };
    }
    return result;
  });
}

function attempt<Result>(work: () => Result): Result | HestonError {
  try {
    return work();
  } catch (error) {
    if (error instanceof HestonError) return error;
    throw error;
  }
}
