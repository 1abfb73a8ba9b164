export { affineParts } from "./affine-parts";
export { checkModel } from "./base-model";
export { blackScholes } from "./black-scholes";
export { type CirParameters, cirDensity, cirDistribution, cirLogDensity, cirMean, cirVariance } from "./cir";
export { defineModel, type ModelDefinition, type ModelFactory } from "./define-model";
export {
  type DisplacedHestonParameters,
  displacedHeston,
  type ShiftedLognormalParameters,
  shiftedLognormal,
} from "./displaced";
export { type DoubleHestonModel, type DoubleHestonParameters, doubleHeston } from "./double-heston";
export { modelFromJSON } from "./from-json";
export { explosionTime } from "./heston/explosion";
export { type HestonModel, heston } from "./heston/model";
export { fellerRatio, type HestonParameters, toRiskNeutral } from "./heston/parameters";
export { type HestonForm, type HestonFunctionValue, hestonFunction } from "./heston-forms";
export {
  type AffineParts,
  cirJointCharacteristic,
  hestonJointCharacteristic,
  type PathLeg,
  pathLogCharacteristic,
  type VarianceFactor,
} from "./joint";
export { type BatesModel, type BatesParameters, bates } from "./jumps/bates";
export { defineLevyModel, type LevyModelDefinition } from "./jumps/levy";
export {
  type KouParameters,
  kou,
  type MertonParameters,
  merton,
  type VarianceGammaParameters,
  varianceGamma,
} from "./jumps/levy-models";
export type { JumpParameters } from "./jumps/lognormal";
export type { Displacement, FreeParameter, GreekTerms, Model, MomentStrip, Tail } from "./model";
export { cumulants, momentStrip } from "./moments";
export { type OrnsteinUhlenbeckParameters, ornsteinUhlenbeckJointCharacteristic } from "./ornstein-uhlenbeck";
export type { ParameterRange } from "./parameters";
export { type PiecewiseHestonModel, type PiecewiseHestonParameters, piecewiseHeston } from "./piecewise/model";
export type { HestonPiece } from "./piecewise/periods";
export { revivalBound } from "./revival";
export { type RiccatiCoefficients, type RiccatiSolution, solveRiccati } from "./riccati";
export { type RoughHestonModel, type RoughHestonParameters, roughHeston } from "./rough/model";
