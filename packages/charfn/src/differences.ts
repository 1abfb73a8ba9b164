import { type ComplexArray, complexArray } from "@heston/complex";

/** Five-point rules, as offsets in steps and their weights for the first and second derivative. */
const CENTRAL = { offsets: [-2, -1, 1, 2], first: [1, -8, 8, -1], second: [-1, 16, 16, -1] };
const ONE_SIDED = { offsets: [1, 2, 3, 4], first: [48, -36, 16, -3], second: [-104, 114, -56, 11] };
const RELATIVE_STEP = 1e-3;
const LOG_OF_SMALLEST = -700;

/** A real variable that ψ depends on, and the values that it may take. */
export interface Variable {
  readonly value: number;
  readonly min: number;
  readonly max: number;
  /** The size on which the step is based when `value` itself is smaller. */
  readonly leastScale: number;
}

/**
 * Differentiates a batch of ψ in one variable, staying inside its range. `base` holds ψ at the variable's value,
 * and `evaluate` writes it at another.
 */
export function differentiate(
  { value, min, max, leastScale }: Variable,
  evaluate: (value: number, out: ComplexArray) => void,
  base: ComplexArray,
  count: number,
  out: { first: ComplexArray; second?: ComplexArray },
): void {
  const size = Math.min(RELATIVE_STEP * Math.max(Math.abs(value), leastScale), (max - min) / 16);
  const central = value - 3 * size > min && value + 3 * size < max;
  const rule = central ? CENTRAL : ONE_SIDED;
  const step = central || value - min < max - value ? size : -size;
  const { first, second = complexArray(count) } = out;
  for (const part of [first.re, first.im, second.re, second.im]) part.fill(0, 0, count);
  if (size === 0) return;
  const bumped = complexArray(count);
  rule.offsets.forEach((offset, n) => {
    evaluate(value + offset * step, bumped);
    const [slope, curvature] = [rule.first[n] / (12 * step), rule.second[n] / (12 * step * step)];
    for (let j = 0; j < count; j++) {
      const re = bumped.re[j] - base.re[j];
      if (!Number.isFinite(re) && base.re[j] < LOG_OF_SMALLEST) continue;
      // A logarithm may change branch between two bumps; φ does not.
      const turns = (bumped.im[j] - base.im[j]) / (2 * Math.PI);
      const im = 2 * Math.PI * (turns - Math.round(turns));
      first.re[j] += slope * re;
      first.im[j] += slope * im;
      second.re[j] += curvature * re;
      second.im[j] += curvature * im;
    }
  });
}
