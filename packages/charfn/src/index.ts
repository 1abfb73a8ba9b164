export { type CirParameters, cirDensity, cirDistribution, cirLogDensity, cirMean, cirVariance } from "./cir";
export { type HestonForm, type HestonFunctionValue, hestonFunction } from "./heston-forms";
export type { Displacement, FreeParameter, GreekTerms, Model, MomentStrip, Tail } from "./model";
export { type OrnsteinUhlenbeckParameters, ornsteinUhlenbeckJointCharacteristic } from "./ornstein-uhlenbeck";
export { type RiccatiCoefficients, type RiccatiSolution, riccatiExplosionTime, solveRiccati } from "./riccati";
