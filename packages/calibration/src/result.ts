import type { Model } from "@heston/charfn";
import type { Market, SurfaceQuote } from "@heston/core";
import type { CalibrationSettings } from "./settings";

/** A quote that was fitted, beside the model's vol. */
export interface FittedQuote extends SurfaceQuote {
  /** Its place in `surface.quotes`. */
  index: number;
  /** The model's Black vol, or 0 where the model leaves the option no time value that can be resolved. */
  modelVol: number;
  /** `modelVol − vol`. */
  error: number;
}

/** The vol errors of one expiry: model minus market, unweighted, as fractions. */
export interface ExpiryFit {
  maturity: number;
  /** How many quotes were fitted. */
  quotes: number;
  rmse: number;
  meanError: number;
  /** The size of the largest error. */
  maxError: number;
  /** Of the quotes with a bid and an ask, the share whose model vol lies between them. Missing if there are none. */
  insideSpread?: number;
}

/** A fitted parameter, and how well the quotes determine it. */
export interface ParameterFit {
  /** Its path in `model.parameters`: `rho`, or `factors.1.kappa`. */
  name: string;
  value: number;
  /** Takes the quotes' errors as independent. 0 if the parameter is not free; Infinity if it is not determined. */
  standardError: number;
  status: "free" | "fixed" | "lower-bound" | "upper-bound";
}

/** A fitted model, and how far to trust it. */
export interface CalibrationResult<Fitted extends Model = Model> {
  model: Fitted;
  /** The surface's market, in which the model prices. */
  market: Market;
  /** The root mean square vol error over the fitted quotes, as a fraction. It is unweighted whatever the settings. */
  rmse: number;
  /** False if the optimiser ran out of steps. The model is valid either way. */
  converged: boolean;
  /** Reasons for doubt, each a sentence or two with its cure. */
  warnings: string[];
  /** The optimiser's steps, from all starts. */
  iterations: number;
  /** In the order of `model.freeParameters()`. */
  parameters: ParameterFit[];
  /** The correlations between the estimates in `parameters`. */
  correlations: number[][];
  /** Of the quotes with a bid and an ask, the share whose model vol lies between them. Missing if there are none. */
  insideSpread?: number;
  /** By increasing maturity. */
  expiries: ExpiryFit[];
  /** Every quote that passed the filters, in the surface's order. */
  quotes: FittedQuote[];
  /** The ten largest errors, the largest first. */
  worstQuotes: FittedQuote[];
  /** The settings as given, less `signal` and `onProgress`, with any `lossScale`, `previous` and `pull` that the fit chose. */
  settings: CalibrationSettings;
}
