// Twelve-point Lagrange interpolation. A series' frequencies are known, so its error has a strict bound.
import type { Grid } from "./fft";
import type { Series } from "./series";

/** How many grid points a strike needs on each side. */
export const MARGIN = 6;
const WEIGHTS = [1, -11, 55, -165, 330, -462, 462, -330, 165, -55, 11, -1];
/** (½·³⁄₂···¹¹⁄₂)²/12!, the factor on the twelfth derivative. */
const REMAINDER = 5.51e-5;
/** One more than the Lebesgue constant. */
const WORST = 2.7;

/** The value at k, in barycentric form. */
export function interpolate(values: Float64Array, { start, spacing }: Grid, k: number): number {
  const position = (k - start) / spacing;
  if (Number.isInteger(position)) return values[position];
  const first = Math.floor(position) - MARGIN + 1;
  let numerator = 0;
  let denominator = 0;
  for (let j = 0; j < WEIGHTS.length; j++) {
    const weight = WEIGHTS[j] / (position - first - j);
    numerator += weight * values[first + j];
    denominator += weight;
  }
  return numerator / denominator;
}

/** The most that interpolating the series from points `spacing` apart can be off. */
export function interpolationError({ re, im, step }: Series, spacing: number): number {
  let error = 0;
  for (let j = 0; j < re.length; j++) {
    const cubed = j * step * spacing * (j * step * spacing) * (j * step * spacing);
    const sixth = cubed * cubed;
    error += Math.sqrt(re[j] * re[j] + im[j] * im[j]) * Math.min(REMAINDER * sixth * sixth, WORST);
  }
  return error;
}
