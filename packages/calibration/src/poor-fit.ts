import type { Smile } from "./objective";
import type { CalibrationResult } from "./result";
import type { Solution } from "./search";
import { sum } from "./statistics";
import { countQuotes, type Slice } from "./surface/slices";

type Fit = Omit<CalibrationResult, "warnings">;

/** A fit is poor when its RMSE is above this share of the mean vol, unless most of it lies inside the spread. */
const POOR = 0.03;
const ENOUGH_INSIDE = 0.8;
const FEW = 0.02;

/** Says that a fit is poor, and what the pattern of its errors calls for. */
export function poorFitWarning(fit: Fit, solution: Solution, slices: Slice[]): string | undefined {
  const meanVol = sum(slices.map(({ vols }) => sum(vols))) / countQuotes(slices);
  if (fit.rmse <= POOR * meanVol || (fit.insideSpread ?? 0) >= ENOUGH_INSIDE) return undefined;
  const size = `The fit is poor: its RMSE is ${(100 * fit.rmse).toPrecision(3)} vol points.`;
  return `${size} ${advice(fit, solution, slices)}`;
}

function advice(fit: Fit, { point, anchored }: Solution, slices: Slice[]): string {
  const { model, expiries, parameters, settings } = fit;
  const squares = fit.rmse ** 2 * fit.quotes.length;
  const robustly = (settings.loss ?? "squared") === "squared" ? ', or use the "huber" loss' : "";
  if (scatter(point.smiles, slices) > squares / 2) {
    return `Most of the error is scatter between neighbouring strikes, which no model can follow; check the worst quotes${robustly}.`;
  }
  const few = fit.worstQuotes.slice(0, Math.floor(FEW * fit.quotes.length));
  if (sum(few.map(({ error }) => error * error)) > squares / 2) {
    return `Most of the error comes from a few quotes; check the worst quotes${robustly}.`;
  }
  if (settings.feller) return "Feller's condition limits the skew, and may be the cause; try without it.";
  if (parameters.some(({ status }) => status === "fixed"))
    return "The fixed parameters may be the cause; try freeing them.";
  if (settings.previous && settings.pull !== 0 && !anchored)
    return "The pull toward the previous model may be the cause; try less.";
  if (Math.sqrt(point.meanSquare) < fit.rmse / 2 && (settings.errors ?? "vol") === "vol") {
    return "Most of the error is in quotes that the weights or the loss play down; do not trust the model there.";
  }
  if (settings.errors === "price") return "Price errors give the wings and short expiries little say; try vol errors.";
  if (model.kind !== "heston" && model.kind !== "rough-heston") {
    return "Check the worst quotes and the forwards, or leave out the shortest expiries and the far wings.";
  }
  if (sum(expiries.map(({ quotes, meanError }) => quotes * meanError ** 2)) > squares / 2) {
    return "Whole expiries are too high or too low, which the piecewise-heston model would follow better.";
  }
  const shorter = expiries.slice(0, Math.ceil(expiries.length / 2));
  if (sum(shorter.map(({ quotes, rmse }) => quotes * rmse ** 2)) > squares / 2) {
    return "Most of the error is in the shape of the shorter smiles, which the bates model, with its jumps, would follow better.";
  }
  return "The smile changes with maturity in a way that the double-heston model would follow better.";
}

/** The part of the sum of squared errors that is noise: independent errors have second differences of variance 6σ². */
function scatter(smiles: Smile[], slices: Slice[]): number {
  let squares = 0;
  slices.forEach(({ vols }, s) => {
    const error = (i: number): number => smiles[s].vols[i] - vols[i];
    for (let i = 2; i < vols.length; i++) squares += (error(i) - 2 * error(i - 1) + error(i - 2)) ** 2 / 6;
  });
  return squares;
}
