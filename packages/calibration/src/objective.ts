import type { Model } from "@heston/charfn";
import { HestonError } from "@heston/core";
import { smileGradient } from "@heston/inversion";
import { type RobustLoss, robustLoss } from "./loss";
import type { Evaluation, Problem } from "./optimiser/levenberg-marquardt";
import { zeroMatrix, zeros } from "./optimiser/linear";
import { asModel, type CalibrationSettings } from "./settings";
import { type Space, valuesOf } from "./space";
import { type Errors, errorMeasure } from "./surface/errors";
import type { Slice } from "./surface/slices";
import { totalWeight } from "./surface/weights";

/** A slice's model vols, and their derivatives in each of the model's parameters. */
export interface Smile {
  vols: Float64Array;
  gradient: Float64Array[];
}

/** The cost Σ w·ρ(error)/Σ w, plus the pull, at one model. */
export interface FitPoint extends Evaluation {
  model: Model;
  /** Σ w·ρ′(error)·error/Σ w: the mean squared error, as the fit weights it. */
  meanSquare: number;
  smiles: Smile[];
}

/** How closely to price, and to find the minimum. */
export interface Precision {
  /** The relative tolerance of prices. */
  pricing: number;
  /** The share of the cost that is not worth a step. */
  cost: number;
  /** The cost that another start has reached. A descent far above it gives up sooner. */
  toBeat?: number;
}

const DEFAULT_PULL = 0.01;
/** A descent goes on while this many steps like the next would catch up with a rival. */
const PATIENCE = 8;

/** The problem of fitting the parameters in `space` to `slices`. */
export function fitProblem(
  slices: Slice[],
  space: Space,
  settings: CalibrationSettings,
  precision: Precision,
): Problem<FitPoint> {
  const measures = slices.map((slice) => errorMeasure(slice, settings.errors ?? "vol"));
  const loss = robustLoss(settings.loss, settings.lossScale);
  const total = totalWeight(slices);
  const anchor = settings.previous && valuesOf(asModel(settings.previous));
  const longest = Math.max(...slices.map((slice) => slice.vols.length));
  const scratch = [new Float64Array(longest), new Float64Array(longest), new Float64Array(longest)];

  function evaluate(x: number[]): FitPoint | undefined {
    const priced = priceSlices(slices, space, x, precision.pricing);
    if (!priced) return undefined;
    const point = { x, ...priced, cost: 0, meanSquare: 0, gradient: zeros(x.length), curvature: zeroMatrix(x.length) };
    priced.smiles.forEach(({ vols, gradient }, s) => {
      const columns = space.free.map((i) => gradient[i]);
      addSlice(point, slices[s].weights, measures[s](vols), columns, loss, scratch);
    });
    point.cost /= total;
    point.meanSquare /= total;
    toCoordinates(point, space.slopesAt(x), total);
    if (anchor) addPull(point, space, anchor, settings.pull ?? DEFAULT_PULL);
    return Number.isFinite(point.curvature.reduce((sum, row, j) => sum + row[j], point.cost)) ? point : undefined;
  }

  // Errors below the pricing error are noise, however small the cost is.
  const noise = (precision.pricing / 10) ** 2;
  const negligible = (cost: number): number =>
    Math.max(precision.cost * cost + noise, (cost - (precision.toBeat ?? cost)) / PATIENCE);
  return { region: space.region, evaluate, negligible };
}

/** Undefined if the model refuses these parameters, or the engine cannot price it. */
function priceSlices(
  slices: Slice[],
  space: Space,
  x: number[],
  tolerance: number,
): { model: Model; smiles: Smile[] } | undefined {
  try {
    const model = space.modelAt(x);
    const smiles = slices.map(({ forward, strikes, maturity }) =>
      settle(smileGradient(model, { spot: forward }, { strikes, maturity }, { tolerance })),
    );
    return { model, smiles };
  } catch (error) {
    if (error instanceof HestonError) return undefined;
    throw error;
  }
}

/** A vol that the price does not determine counts as 0, so a model cannot gain by losing a quote. */
function settle(smile: Smile): Smile {
  const { vols, gradient } = smile;
  for (let i = 0; i < vols.length; i++) {
    if (Number.isFinite(vols[i]) && Number.isFinite(gradient[0]?.[i] ?? 0)) continue;
    if (!Number.isFinite(vols[i])) vols[i] = 0;
    for (const column of gradient) column[i] = 0;
  }
  return smile;
}

/** Adds a slice's terms to the cost, to the gradient JᵀWe and to the lower half of the curvature JᵀWJ. */
function addSlice(
  point: FitPoint,
  weights: number[],
  { values, slopes }: Errors,
  columns: Float64Array[],
  loss: RobustLoss | undefined,
  [scores, stiffness, weighted]: Float64Array[],
): void {
  const count = weights.length;
  let cost = 0;
  let squares = 0;
  for (let i = 0; i < count; i++) {
    const error = values[i];
    const weight = loss ? weights[i] * loss.weight(error) : weights[i];
    cost += weights[i] * (loss ? loss.value(error) : (error * error) / 2);
    squares += weight * error * error;
    scores[i] = weight * slopes[i] * error;
    stiffness[i] = weight * slopes[i] * slopes[i];
  }
  point.cost += cost;
  point.meanSquare += squares;
  for (let j = 0; j < columns.length; j++) {
    const column = columns[j];
    let slope = 0;
    let diagonal = 0;
    for (let i = 0; i < count; i++) {
      const entry = column[i];
      weighted[i] = stiffness[i] * entry;
      slope += scores[i] * entry;
      diagonal += stiffness[i] * entry * entry;
    }
    point.gradient[j] += slope;
    point.curvature[j][j] += diagonal;
    for (let k = 0; k < j; k++) point.curvature[j][k] += inner(weighted, columns[k], count);
  }
}

function inner(a: Float64Array, b: Float64Array, count: number): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += a[i] * b[i];
  return sum;
}

function toCoordinates({ gradient, curvature }: FitPoint, slopes: number[], total: number): void {
  slopes.forEach((slope, j) => {
    gradient[j] *= slope / total;
    for (let k = 0; k <= j; k++) {
      curvature[j][k] *= (slope * slopes[k]) / total;
      curvature[k][j] = curvature[j][k];
    }
  });
}

/** Each parameter's distance from the anchor, on its own scale, is one more error. */
function addPull(point: FitPoint, space: Space, anchor: number[], pull: number): void {
  const values = space.valuesAt(point.x);
  const slopes = space.slopesAt(point.x);
  space.free.forEach((i, j) => {
    const { scale } = space.parameters[i];
    const error = pull * (Math.asinh(values[i] / scale) - Math.asinh(anchor[i] / scale));
    const slope = (pull * slopes[j]) / Math.hypot(values[i], scale);
    point.cost += (error * error) / 2;
    point.gradient[j] += slope * error;
    point.curvature[j][j] += slope * slope;
  });
}
