export { type VarianceContract, variancePrice } from "./price";
export { fairVariance, fairVolatility, forwardVarianceCurve } from "./swaps";
export { type VixChain, vixIndex, vixSmile } from "./vix";
