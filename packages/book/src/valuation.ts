import { checkModel } from "@heston/charfn";
import { type Contract, checkContract, checkMarket, type EuropeanOption, HestonError } from "@heston/core";
import { greeks } from "@heston/inversion";
import { type PdeContract, type PdeResult, pdePrice } from "@heston/pde";
import { isOnRealisedVariance } from "./ageing";
import { bumpGreeks, bumpRho, coarseRateStep } from "./bumps";
import { determinedVols } from "./implied";
import { isEuropean, methodsFor, type PricingMethod, type TransformMethod, transformPricer } from "./methods";
import type { ContractResult } from "./result";
import type { Pricing } from "./scenario";
import type { ContractSettings } from "./settings";
import { simulated, type Valuation } from "./simulated";

/** Prices by the method asked for, or by the first of the contract's methods that does not refuse it. */
export function* valuation(pricing: Pricing, settings: ContractSettings): Valuation {
  const { model, contract } = pricing;
  checkModel(model);
  checkMarket(pricing.market, { cashDividends: true });
  checkContract(contract);
  const market = withoutLaterDividends(pricing);
  const methods = settings.method ? [settings.method] : methodsFor(contract);
  const refusals: HestonError[] = [];
  for (const method of methods) {
    try {
      const result = yield* byMethod(method, { model, market, contract }, settings);
      const failures = refusals.filter(({ code }) => code === "not-converged");
      result.warnings.push(
        ...failures.map(({ message }) => `Priced by ${method} because a better method failed: ${message}`),
        ...unitWarnings(contract),
      );
      return isEuropean(contract) ? withImpliedVol(result, market, contract) : result;
    } catch (error) {
      if (!(error instanceof HestonError && ["unsupported", "not-converged"].includes(error.code))) throw error;
      refusals.push(error);
    }
  }
  const failure = refusals.find(({ code }) => code === "not-converged");
  if (failure || methods.length === 1) throw failure ?? refusals[0];
  const cure = market.dividends
    ? " with cash dividends; give a dividendYield in their place"
    : "; use the heston model";
  throw new HestonError(
    "unsupported",
    `No engine prices a contract of kind "${contract.kind ?? "european"}" under the ${model.kind} model${cure}.`,
    { cause: refusals[0] },
  );
}

/** Desks quote these strikes in vol points, and no market has a vol of 300%. */
function unitWarnings(contract: Contract): string[] {
  if (!isOnRealisedVariance(contract) || contract.strike < (contract.kind === "volatility-swap" ? 3 : 9)) return [];
  return [`The strike ${contract.strike} is very large; a vol of 20% is 0.2 as a vol, and 0.04 as a variance.`];
}

/** Dividends after maturity do not matter, and must not keep a contract from an engine that refuses them. */
export function withoutLaterDividends({ market, contract }: Pick<Pricing, "market" | "contract">): Pricing["market"] {
  if (!market.dividends) return market;
  const onVix = contract.kind === "vix-future" || contract.kind === "vix-option";
  const dividends = market.dividends.filter(({ time, amount }) => !onVix && time <= contract.maturity && amount > 0);
  return { ...market, dividends: dividends.length > 0 ? dividends : undefined };
}

function* byMethod(method: PricingMethod, pricing: Pricing, settings: ContractSettings): Valuation {
  if (method === "mc") return yield* simulated(pricing, settings);
  return method === "pde" ? byPde(pricing, settings) : byTransform(method, pricing, settings);
}

function byPde(pricing: Pricing, settings: ContractSettings): ContractResult {
  const solve = ({ model, market, contract }: Pricing): PdeResult =>
    pdePrice(model, market, contract as PdeContract, { ...settings.pde, tolerance: settings.tolerance });
  const { price, delta, gamma, theta, vega, errorEstimate, warnings } = solve(pricing);
  if (!settings.greeks) return { price, method: "pde", errorEstimate, warnings };
  const rho = bumpRho((bumped) => solve(bumped).price, pricing, coarseRateStep(pricing.contract.maturity));
  return { price, method: "pde", errorEstimate, greeks: { delta, gamma, theta, rho, vega }, warnings };
}

function byTransform(method: TransformMethod, pricing: Pricing, settings: ContractSettings): ContractResult {
  const { model, market, contract } = pricing;
  const accuracy = { tolerance: settings.tolerance };
  const pricer = transformPricer(method);
  const { price, ...error } = pricer(model, market, contract, accuracy);
  const result: ContractResult = { price, method, ...error, warnings: [] };
  if (!settings.greeks) return result;
  // The classic methods are other ways to the same price, so the exact Greeks are theirs too.
  if (isEuropean(contract)) {
    const { price: _, ...exact } = greeks(model, market, contract);
    return { ...result, greeks: exact };
  }
  const reprice = (bumped: Pricing): number => pricer(bumped.model, bumped.market, bumped.contract, accuracy).price;
  return { ...result, greeks: bumpGreeks(reprice, pricing, price) };
}

function withImpliedVol(result: ContractResult, market: Pricing["market"], option: EuropeanOption): ContractResult {
  const { type, strike, maturity } = option;
  const error = result.errorEstimate ?? result.standardError;
  const [vol] = determinedVols([result.price], market, { type, strikes: [strike], maturity }, error);
  return Number.isNaN(vol) ? result : { ...result, impliedVol: vol };
}
