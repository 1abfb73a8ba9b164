export type { PdeScheme } from "./adi";
export { pdePrice } from "./pde-price";
export type { PdeContract } from "./problem";
export type { ExerciseBoundary, PdeGrid, PdeResult } from "./result";
export type { PdeGridSize, PdeSettings } from "./settings";
