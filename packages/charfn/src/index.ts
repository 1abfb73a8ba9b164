export type { Displacement, FreeParameter, GreekTerms, Model, MomentStrip, Tail } from "./model";
export { type RiccatiCoefficients, type RiccatiSolution, riccatiExplosionTime, solveRiccati } from "./riccati";
