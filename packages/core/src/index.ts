export { checkChoice, checkKeys, checkNumber, type NumberRange } from "./check";
export { checkContract, checkContractKind } from "./check-contract";
export type * from "./contracts";
export { HestonError, type HestonErrorCode } from "./error";
export {
  type CashDividend,
  checkMarket,
  discountFactor,
  forwardPrice,
  logMoneyness,
  type Market,
  marketFromForwards,
} from "./market";
export { forwardRate, type Rate, type RateCurve, zeroRate } from "./rate";
export type { Surface, SurfaceQuote } from "./surface";
