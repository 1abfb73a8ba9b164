import type { Model } from "@heston/charfn";
import { checkKeys, checkNumber, HestonError, type SurfaceQuote } from "@heston/core";
import { robustLoss } from "./loss";
import { type FitPoint, fitProblem } from "./objective";
import { inverseOnSubspace } from "./optimiser/covariance";
import { dot, multiply } from "./optimiser/linear";
import { activeNormals } from "./optimiser/region";
import type { CalibrationResult, FittedQuote } from "./result";
import { FINE_PRICING } from "./search";
import { asModel, demand } from "./settings";
import { parameterSpace, type Space, valuesOf } from "./space";
import { sum } from "./statistics";
import { errorMeasure } from "./surface/errors";
import { type Slice, sliceSurface } from "./surface/slices";
import { totalWeight, weigh } from "./surface/weights";

/** How to differentiate the pricing function. */
export interface QuoteRiskSettings {
  /** The relative change in each parameter, either way. 1e-4 by default; try 1e-2 for a simulation or a grid. */
  bump?: number;
}

/** A value's sensitivity to the quoted vols, when the model is refitted after they move. Each is per unit of vol. */
export interface QuoteRiskResult {
  /** The pricing function at the fitted model. */
  value: number;
  /** ∂value/∂vol for each of the fit's `quotes`, in their order. */
  quotes: { index: number; maturity: number; strike: number; sensitivity: number }[];
  /** For a shift of all the vols of one expiry. */
  expiries: { maturity: number; sensitivity: number }[];
  /** For a shift of all the vols. */
  parallel: number;
  warnings: string[];
}

const HESSIAN_STEP = 1e-4;
const VOL_STEP = 1e-6;

/**
 * The sensitivity of any price to each quoted vol, through the calibration. At the fit the cost's gradient g is 0, so
 * by the implicit function theorem ∂x/∂vol = −H⁻¹·∂g/∂vol. H is the whole Hessian: JᵀJ alone would be right only for a
 * perfect fit. Parameters stay on the bounds that they are on. `pricer` is called twice for each parameter, and once.
 */
export function quoteRisk<Fitted extends Model>(
  fit: CalibrationResult<Fitted>,
  pricer: (model: Fitted) => number,
  settings: QuoteRiskSettings = {},
): QuoteRiskResult {
  demand(Array.isArray(fit?.quotes) && fit.settings !== undefined, "quoteRisk needs the result of calibrate.");
  demand(typeof pricer === "function", "quoteRisk needs a function from a model to a price.");
  checkKeys("settings", settings, ["bump"]);
  const bump = checkNumber("bump", settings.bump ?? 1e-4, { above: 0, max: 0.5 });
  const valueAt = (model: Model): number => checkNumber("The pricing function's result", pricer(model as Fitted));

  const { previous } = fit.settings;
  const space = parameterSpace(asModel(previous ?? fit.model), fit.settings);
  const slices = slicesOf(fit, 0);
  const problem = fitProblem(slices, space, fit.settings, { pricing: FINE_PRICING / 100, cost: 0 });
  const evaluate = (x: number[]): FitPoint => problem.evaluate(x) ?? cannotPrice();
  const x = space.coordinatesOf(valuesOf(asModel(fit.model)));

  const hessian = differentiate(space, x, HESSIAN_STEP, (near) => evaluate(near).gradient);
  const symmetric = hessian.map((row, j) => row.map((entry, k) => (entry + hessian[k][j]) / 2));
  const valueGradient = differentiate(space, x, bump, (near) => [valueAt(space.modelAt(near))]).flat();
  const adjoint = multiply(inverseOnSubspace(symmetric, activeNormals(space.region, x)), valueGradient);

  const { smiles } = evaluate(x);
  const slopes = space.slopesAt(x);
  const [up, down] = [slicesOf(fit, VOL_STEP), slicesOf(fit, -VOL_STEP)];
  const total = totalWeight(slices);
  const quotes = fit.quotes.map(({ index, maturity, strike }) => ({ index, maturity, strike, sensitivity: 0 }));
  const expiries = slices.map(({ maturity, indices, vols }, s) => {
    const [above, below] = [up[s], down[s]].map((slice) => scores(fit, slice, smiles[s].vols));
    const sensitivities = indices.map((index, i) => {
      const jacobianRow = space.free.map((p, j) => smiles[s].gradient[p][i] * slopes[j]);
      const scoreSlope = (above[i] - below[i]) / (2 * VOL_STEP * vols[i] * total);
      quotes[index].sensitivity = 0 - dot(adjoint, jacobianRow) * scoreSlope;
      return quotes[index].sensitivity;
    });
    return { maturity, sensitivity: sum(sensitivities) };
  });
  const parallel = sum(expiries.map(({ sensitivity }) => sensitivity));
  return { value: valueAt(asModel(fit.model)), quotes, expiries, parallel, warnings: doubts(fit) };
}

/** The fit's quotes with each vol raised by a `share` of itself. Its bid and ask move with it. */
function slicesOf({ market, quotes, settings }: CalibrationResult, share: number): Slice[] {
  const moved = quotes.map((quote: FittedQuote): SurfaceQuote => {
    const shift = (vol: number | undefined): number | undefined => (vol === undefined ? vol : vol + share * quote.vol);
    return { ...quote, vol: quote.vol * (1 + share), bidVol: shift(quote.bidVol), askVol: shift(quote.askVol) };
  });
  return weigh(sliceSurface({ market, quotes: moved }, [...moved.keys()]), moved, settings);
}

/** ∂(w·ρ(error))/∂(model vol) for each quote. */
function scores({ settings }: CalibrationResult, slice: Slice, modelVols: Float64Array): number[] {
  const loss = robustLoss(settings.loss, settings.lossScale);
  const { values, slopes } = errorMeasure(slice, settings.errors ?? "vol")(modelVols);
  return slice.weights.map((weight, i) => weight * (loss?.weight(values[i]) ?? 1) * values[i] * slopes[i]);
}

/** Central differences of `f` along each coordinate, shortened at a bound. */
function differentiate(space: Space, x: number[], step: number, f: (x: number[]) => number[]): number[][] {
  return x.map((value, j) => {
    const high = Math.min(value + step, space.region.upper[j]);
    const low = Math.max(value - step, space.region.lower[j]);
    const [above, below] = [f(x.with(j, high)), f(x.with(j, low))];
    return above.map((entry, k) => (entry - below[k]) / (high - low));
  });
}

function cannotPrice(): never {
  throw new HestonError("not-converged", "The quotes cannot be priced next to the fitted model; tighten its bounds.");
}

function doubts({ converged, parameters }: CalibrationResult): string[] {
  const warnings: string[] = [];
  if (!converged) warnings.push("The fit did not converge, so these are not the sensitivities of a refit.");
  const loose = parameters.filter(({ standardError }) => standardError === Infinity).map(({ name }) => name);
  if (loose.length > 0) {
    warnings.push(`The quotes do not determine ${loose.join(", ")}, so the risk is unstable; fix or pull them.`);
  }
  return warnings;
}
