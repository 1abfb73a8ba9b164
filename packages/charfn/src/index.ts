export { type CirParameters, cirDensity, cirDistribution, cirLogDensity, cirMean, cirVariance } from "./cir";
export type { Displacement, FreeParameter, GreekTerms, Model, MomentStrip, Tail } from "./model";
export { type RiccatiCoefficients, type RiccatiSolution, riccatiExplosionTime, solveRiccati } from "./riccati";
