import type { CalibrationSettings } from "./settings";
import { median } from "./statistics";

export type LossKind = NonNullable<CalibrationSettings["loss"]>;

/** A robust loss ρ(e), which is e²/2 for small errors. */
export interface RobustLoss {
  value(error: number): number;
  /** ρ′(e)/e: the weight that makes least squares pull as the loss does. */
  weight(error: number): number;
}

/** The loss that departs from the square at `scale`, or undefined for the square itself. */
export function robustLoss(kind: LossKind | undefined, scale: number | undefined): RobustLoss | undefined {
  if (kind === undefined || kind === "squared" || scale === undefined) return undefined;
  if (kind === "huber") {
    return {
      value: (e) => (Math.abs(e) <= scale ? (e * e) / 2 : scale * (Math.abs(e) - scale / 2)),
      weight: (e) => Math.min(1, scale / Math.abs(e)),
    };
  }
  return {
    value: (e) => (scale * scale * Math.log1p((e / scale) ** 2)) / 2,
    weight: (e) => 1 / (1 + (e / scale) ** 2),
  };
}

/** The median size of a standard normal variable. */
const NORMAL_MEDIAN_SIZE = 0.6745;
/** In standard deviations, the scales that keep 95% of the efficiency of least squares when the errors are normal. */
const TUNING = { squared: Infinity, huber: 1.345, cauchy: 2.385 };
const SMALLEST_SCALE = 1e-9;

/** The scale that suits a loss to these errors. It rests on their median size, which outliers do not move. */
export function lossScaleFor(kind: LossKind, errors: number[]): number {
  return Math.max(SMALLEST_SCALE, (TUNING[kind] * median(errors.map(Math.abs))) / NORMAL_MEDIAN_SIZE);
}
