import type { Model } from "@heston/charfn";
import { type Contract, checkContractKind, type EuropeanOption, HestonError, type Market } from "@heston/core";
import { carrMadanFft, carrMadanTimeValueFft, chourdakisFrft, fangOosterleeCos } from "@heston/fourier";
import {
  bakshiMadanPrice,
  digitalPrice,
  forwardStartPrice,
  geometricAsianPrice,
  hestonOneIntegralPrice,
  hestonProbabilitiesPrice,
  lewisPrice,
  priceWithError,
} from "@heston/inversion";
import { type VarianceContract, variancePrice } from "@heston/variance";

/** The names that the `method` setting takes. The first four are the ones that are chosen without being asked for. */
export const PRICING_METHODS = [
  "inversion",
  "variance",
  "pde",
  "mc",
  "heston",
  "heston-one-integral",
  "lewis",
  "bakshi-madan",
  "fft",
  "fft-time-value",
  "frft",
  "cos",
] as const;

/** An engine, or one of the classic transform methods for European options. */
export type PricingMethod = (typeof PRICING_METHODS)[number];

/** A method that works from the characteristic function, with no grid in the spot and no paths. */
export type TransformMethod = Exclude<PricingMethod, "pde" | "mc">;

interface Price {
  price: number;
  errorEstimate?: number;
}

interface Accuracy {
  tolerance?: number;
}

type Pricer = (model: Model, market: Market, contract: Contract, settings: Accuracy) => Price;

/** The methods to try for a contract, the most accurate for its cost first. Each refuses what it cannot price. */
export function methodsFor(contract: Contract): PricingMethod[] {
  switch (contract.kind) {
    case undefined:
    case "european":
    case "digital":
      return ["inversion", "pde", "mc"];
    case "american":
    case "bermudan":
    case "barrier":
    case "double-barrier":
      return ["pde", "mc"];
    case "asian":
      return contract.average === "geometric" ? ["inversion", "mc"] : ["mc"];
    case "forward-start":
      return ["inversion", "mc"];
    case "lookback":
    case "cliquet":
    case "autocallable":
      return ["mc"];
    case "variance-swap":
    case "volatility-swap":
    case "variance-option":
      return ["variance", "mc"];
    case "vix-future":
    case "vix-option":
      return ["variance"];
  }
}

export function isEuropean(contract: Contract): contract is EuropeanOption {
  return contract.kind === undefined || contract.kind === "european";
}

/** The function behind a transform method. */
export function transformPricer(method: TransformMethod): Pricer {
  switch (method) {
    case "inversion":
      return inversionPrice;
    case "variance":
      return (model, market, contract) => ({ price: variancePrice(model, market, contract as VarianceContract) });
    case "heston":
      return byQuadrature(hestonProbabilitiesPrice);
    case "heston-one-integral":
      return byQuadrature(hestonOneIntegralPrice);
    case "lewis":
      return byQuadrature(lewisPrice);
    case "bakshi-madan":
      return byQuadrature(bakshiMadanPrice);
    case "fft":
      return onGrid(carrMadanFft);
    case "fft-time-value":
      return onGrid(carrMadanTimeValueFft);
    case "frft":
      return onGrid(chourdakisFrft);
    case "cos":
      return onGrid(fangOosterleeCos);
  }
}

function inversionPrice(model: Model, market: Market, contract: Contract, settings: Accuracy): Price {
  checkContractKind(contract, ["european", "digital", "forward-start", "asian"]);
  if (isEuropean(contract)) return priceWithError(model, market, contract, settings);
  if (contract.kind === "digital") return { price: digitalPrice(model, market, contract) };
  if (contract.kind === "asian") return { price: geometricAsianPrice(model, market, contract) };
  return { price: forwardStartPrice(model, market, contract) };
}

function byQuadrature(method: typeof lewisPrice): Pricer {
  return (model, market, contract, settings) => ({ price: method(model, market, european(contract), settings) });
}

function onGrid(method: typeof carrMadanFft | typeof fangOosterleeCos | typeof chourdakisFrft): Pricer {
  return (model, market, contract, settings) => {
    const { type, strike, maturity } = european(contract);
    const { prices, errorEstimate } = method(model, market, { type, strikes: [strike], maturity }, settings);
    return { price: prices[0], errorEstimate };
  };
}

function european(contract: Contract): EuropeanOption {
  if (isEuropean(contract)) return contract;
  throw new HestonError(
    "unsupported",
    `This method prices European options only; for kind "${contract.kind}" use ${methodsFor(contract).join(" or ")}.`,
  );
}
