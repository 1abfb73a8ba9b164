export { calibrate } from "./calibrate";
export { type EstimateResult, type EstimateSettings, estimate } from "./history/estimate";
export type { History } from "./history/series";
export {
  type FitSummary,
  type ModelFile,
  type ModelFileDetails,
  type ModelFileSettings,
  parseModelFile,
  stringifyModelFile,
  toModelFile,
} from "./model-file";
export type { CalibrationResult, ExpiryFit, FittedQuote, ParameterFit } from "./result";
export { type QuoteRiskResult, type QuoteRiskSettings, quoteRisk } from "./risk";
export { CALIBRATION_KINDS, type CalibrationKind, type CalibrationSettings } from "./settings";
