export {
  type BakshiMadanSettings,
  bakshiMadanPrice,
  type StatePriceFunction,
  statePriceOption,
} from "./classic/bakshi-madan";
export { hestonOneIntegralPrice, hestonProbabilitiesPrice } from "./classic/heston";
export { lewisPrice } from "./classic/lewis";
export { type LewisPayoffSettings, lewisPayoffPrice, type PayoffContract } from "./classic/lewis-payoff";
export type { PriceSettings } from "./engine/slice";
export { type Greeks, greeks, greeksChain, type ParameterSensitivities } from "./greeks";
export { deltaVegaHedge, type Hedge } from "./hedge";
export { expectation } from "./law/expectation";
export type { Law, PayoffTransform } from "./law/law";
export type { PayoffName } from "./law/payoffs";
export { type PriceResult, price, priceChain, priceWithError } from "./price";
export { digitalPrice } from "./products/digital";
export {
  type DistributionSettings,
  type MeasureSettings,
  type PriceLevels,
  terminalDensity,
  terminalDistribution,
  terminalQuantiles,
} from "./products/distribution";
export { forwardStartPrice } from "./products/forward-start";
export { geometricAsianPrice } from "./products/geometric-asian";
export { type TerminalMoments, terminalMoments } from "./products/terminal-moments";
export type { QuadratureSettings } from "./quadrature/fourier-integral";
export {
  type FixedRuleSettings,
  gaussLaguerreRule,
  gaussLegendreRule,
  gaussLobattoRule,
  midpointRule,
  type Quadrature,
  simpsonRule,
  trapezoidRule,
} from "./quadrature/rules";
export { type SmileGradientResult, smile, smileGradient } from "./smile";
