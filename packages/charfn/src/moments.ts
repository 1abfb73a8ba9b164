import { complexArray } from "@heston/complex";
import { checkNumber, HestonError } from "@heston/core";
import { checkModel } from "./base-model";
import type { Model, MomentStrip } from "./model";

const CIRCLE_POINTS = 64;
const MAX_SHRINKS = 200;

/** The powers p for which E[Sᵖ] is finite at `maturity` years. */
export function momentStrip(model: Model, maturity: number): MomentStrip {
  checkModel(model);
  checkNumber("maturity", maturity, { min: 0 });
  return { lower: model.criticalMoment(-1, maturity), upper: model.criticalMoment(1, maturity) };
}

/**
 * The first four cumulants of ln(S/F) at `maturity` years: its mean c₁, its variance c₂, and c₃ and c₄, which give
 * the skewness c₃/c₂^1.5 and the excess kurtosis c₄/c₂².
 */
export function cumulants(model: Model, maturity: number): [number, number, number, number] {
  const { lower, upper } = momentStrip(model, maturity);
  const variance = -8 * model.logMoment(0.5, maturity);
  if (variance === 0) return [0, 0, 0, 0];
  // They are the Taylor coefficients of ln E[e^(pX)], by Cauchy's integral. A wide circle keeps the most digits; it
  // shrinks until the high coefficients vanish, which shows that it holds no singularity.
  let radius = Math.min(-lower / 3, upper / 3, 1 / Math.sqrt(variance));
  for (let shrink = 0; shrink < MAX_SHRINKS && radius > 0; shrink++, radius /= 2) {
    const coefficient = circleCoefficients(model, maturity, radius);
    const size = Math.abs(coefficient(1)) + Math.abs(coefficient(2));
    const rest = Math.abs(coefficient(CIRCLE_POINTS / 2)) + Math.abs(coefficient(CIRCLE_POINTS / 2 + 1));
    if (rest <= 1e-11 * size + (model.accuracy > Number.EPSILON ? model.accuracy * size : 0)) {
      const cumulant = (n: number, factorial: number): number => (factorial * coefficient(n)) / radius ** n;
      return [cumulant(1, 1), cumulant(2, 2), cumulant(3, 6), cumulant(4, 24)];
    }
  }
  throw new HestonError(
    "unsupported",
    `Cumulants need finite moments on both sides of 0, but this model's run from ${lower} to ${upper}; give its momentStrip.`,
  );
}

/** The Fourier coefficients of ln E[e^(pX)] on the circle |p| = radius. */
function circleCoefficients(model: Model, maturity: number, radius: number): (n: number) => number {
  // The lower half of the circle mirrors the upper.
  const count = CIRCLE_POINTS / 2;
  const angles = Array.from({ length: count }, (_, j) => (Math.PI * (j + 0.5)) / count);
  const points = complexArray(count);
  const psi = complexArray(count);
  angles.forEach((angle, j) => {
    points.re[j] = radius * Math.sin(angle);
    points.im[j] = -radius * Math.cos(angle);
  });
  model.logCharacteristicBatch(points, count, maturity, psi);
  return (n) =>
    angles.reduce((sum, a, j) => sum + psi.re[j] * Math.cos(n * a) + psi.im[j] * Math.sin(n * a), 0) / count;
}
