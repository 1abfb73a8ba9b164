import { add, type Complex, complex, div, expm1, log, mul, scale, sqrt, sub } from "@heston/complex";
import type { VarianceDraw } from "./exact-variance";
import type { StepParameters } from "./scheme";

const MAX_TERMS = 16_384;
const NEGLIGIBLE_TERM = 1e-6;
const MAX_ITERATIONS = 60;
const PROBABILITY_TOLERANCE = 1e-7;

let terms: Float64Array | undefined;

/** With y = γh: ℓ = ln[(y/2)/sinh(y/2)] on its continuous branch, and y·coth(y/2). */
function hyperbolic(y: Complex): [Complex, Complex] {
  if (y.re === 0) return [complex(0, 0), complex(2, 0)];
  const gap = scale(expm1(scale(y, -1)), -1);
  const ell = sub(sub(log(y), log(gap)), scale(y, 0.5));
  return [ell, mul(y, add(div(complex(2, 0), gap), complex(-1, 0)))];
}

/**
 * The quantile function of a step's ∫v dt, given the variance's draw and the integral's mean and deviation.
 * P(I ≤ t) = ηt/π + (2/π)·Σ sin(jηt)·Re Φ(jη)/j, where ln Φ(a) = ν·ℓ(a) + V·c(a).
 */
export function integralQuantile(
  { kappa, sigma }: StepParameters,
  h: number,
): (draw: VarianceDraw, mean: number, deviation: number, u: number) => number {
  const [ell0, coth0] = hyperbolic(complex(kappa * h, 0));
  // The scale of the integral's exponential tail, which a small ν leaves far longer than its deviation.
  const tail = (2 * (sigma * h) ** 2) / ((kappa * h) ** 2 + 4 * Math.PI ** 2);
  // Ranges are rounded up to a ladder, so that all paths share a few tables of ℓ and c.
  const tables = new Map<number, number[]>();

  function extend(table: number[], a: number): void {
    const [ell, coth] = hyperbolic(sqrt(complex((kappa * h) ** 2, -2 * (sigma * h) ** 2 * a)));
    const c = scale(sub(coth0, coth), 1 / (sigma * sigma * h));
    table.push(ell.re - ell0.re, ell.im, c.re, c.im);
  }

  return ({ V, nu }, mean, deviation, u) => {
    const rung = Math.ceil(2 * Math.log2(mean + 6 * deviation + 12 * tail));
    const eta = Math.PI / 2 ** (rung / 2);
    const table = tables.get(rung) ?? [];
    tables.set(rung, table);
    terms ??= new Float64Array(MAX_TERMS);
    let count = 0;
    for (let size = 1; count < MAX_TERMS && size > NEGLIGIBLE_TERM * count; count++) {
      const k = 4 * count;
      if (k === table.length) extend(table, (count + 1) * eta);
      size = Math.exp(nu * table[k] + V * table[k + 2]);
      terms[count] = size * Math.cos(nu * table[k + 1] + V * table[k + 3]);
    }
    return solveAngle(terms, count, u, eta * mean) / eta;
  };
}

/** The angle ηt at which the series equals `u`, by Newton's method inside a shrinking bracket. */
function solveAngle(terms: Float64Array, count: number, u: number, guess: number): number {
  let [low, high, angle] = [0, Math.PI, guess];
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const [turnCos, turnSin] = [Math.cos(angle), Math.sin(angle)];
    let [cos, sin, probability, density] = [turnCos, turnSin, angle / 2, 0.5];
    for (let j = 0; j < count; j++) {
      probability += (terms[j] * sin) / (j + 1);
      density += terms[j] * cos;
      const nextCos = cos * turnCos - sin * turnSin;
      sin = sin * turnCos + cos * turnSin;
      cos = nextCos;
    }
    const excess = probability - (Math.PI / 2) * u;
    if (Math.abs(excess) < PROBABILITY_TOLERANCE) break;
    if (excess > 0) high = angle;
    else low = angle;
    const newton = angle - excess / density;
    angle = newton > low && newton < high ? newton : (low + high) / 2;
  }
  return angle;
}
