export {
  type BlockMerger,
  blockMerger,
  type MonteCarloBlock,
  type MonteCarloJob,
  monteCarloJob,
  runBlocks,
} from "./job/job";
export type { MonteCarloResult } from "./job/result";
export type { MonteCarloSettings, SamplingSettings } from "./job/settings";
export type { MonteCarloParallelSettings, MonteCarloProgress } from "./job/watch";
export { monteCarloPriceParallel } from "./parallel";
export type { MonteCarloContract } from "./payoffs/contract";
export type { CustomContract, Path } from "./payoffs/custom";
export { monteCarloPrice } from "./price";
export { SCHEME_NAMES, type SchemeName } from "./schemes/named";
export type { Scheme, Step, StepNoise, StepParameters, StepState } from "./schemes/scheme";
export { type PathResult, type PathSettings, simulatePathBlocks, simulatePaths } from "./simulate-paths";
export type { Estimate } from "./statistics/estimate";
