export { PRICING_METHODS, type PricingMethod } from "./methods";
export {
  type BookResult,
  type BookSettings,
  type BookTotals,
  type FailedPosition,
  type Position,
  type PricedPosition,
  priceBook,
} from "./price-book";
export {
  type ContractParallelSettings,
  type ContractProgress,
  priceContract,
  priceContractParallel,
} from "./price-contract";
export type { ContractGreeks, ContractResult, EuropeanGreeks } from "./result";
export type { Scenario } from "./scenario";
export type { ContractSettings } from "./settings";
