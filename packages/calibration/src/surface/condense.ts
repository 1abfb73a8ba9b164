// A model's smile is smooth, so it is close to a polynomial in ln K. For a polynomial of degree under n, the sum of
// squared errors over an expiry is, up to a constant, exactly a sum over the n Gauss nodes of the quotes' weights,
// against the least-squares polynomial through their vols. So a few made-up quotes have the minimum of hundreds.
import { clamp, sum } from "../statistics";
import type { Slice } from "./slices";

/** Orthonormal polynomials by their recurrence, b[j]·p[j+1] = (x − a[j])·p[j] − b[j−1]·p[j−1], and a series in them. */
interface Series {
  a: number[];
  b: number[];
  coefficients: number[];
}

/** A smaller b[j], on [−1, 1], means that the distinct strikes with any weight have run out. */
const EXHAUSTED = 1e-6;
const MAX_NEWTON_STEPS = 60;

/** At most `count` quotes that pull on a smooth model as all those of the slice do. They have no `indices`. */
export function condense(slice: Slice, count: number): Slice {
  const { strikes, vols, weights } = slice;
  const total = sum(weights);
  const [low, high] = [Math.log(strikes[0]), Math.log(strikes[strikes.length - 1])];
  if (strikes.length <= 1.5 * count || !(total > 0) || high - low < EXHAUSTED) return slice;
  const [centre, radius] = [(high + low) / 2, (high - low) / 2];
  const xs = strikes.slice();
  let least = Infinity;
  let most = 0;
  for (let i = 0; i < xs.length; i++) {
    xs[i] = (Math.log(strikes[i]) - centre) / radius;
    least = Math.min(least, vols[i]);
    most = Math.max(most, vols[i]);
  }
  const series = orthogonalise(xs, weights, vols, count);
  const nodes = rootsOf(series);
  const sums = nodes.map((x) => evaluate(series, x));
  return {
    ...slice,
    indices: [],
    strikes: nodes.map((x) => Math.exp(centre + radius * x)),
    vols: sums.map(({ value }) => clamp(value, least / 2, 2 * most)),
    weights: sums.map(({ squares }) => total / squares),
  };
}

/** Stieltjes's procedure (Gautschi, Orthogonal Polynomials, §2.2.3), which also projects `ys` on each polynomial. */
function orthogonalise(xs: number[], weights: number[], ys: number[], count: number): Series {
  const series: Series = { a: [], b: [], coefficients: [] };
  const total = sum(weights);
  // The polynomials at the quotes, each times the root of the quote's share of the weight.
  const roots = xs.slice();
  for (let i = 0; i < xs.length; i++) roots[i] = Math.sqrt(weights[i] / total);
  const p = roots.slice();
  const before = roots.slice();
  let b = 0;
  for (let j = 0; j < count; j++) {
    let a = 0;
    let coefficient = 0;
    for (let i = 0; i < xs.length; i++) {
      a += xs[i] * p[i] * p[i];
      coefficient += roots[i] * ys[i] * p[i];
    }
    let squares = 0;
    for (let i = 0; i < xs.length; i++) {
      const next = (xs[i] - a) * p[i] - b * before[i];
      before[i] = p[i];
      p[i] = next;
      squares += next * next;
    }
    b = Math.sqrt(squares);
    series.a.push(a);
    series.b.push(Math.max(b, EXHAUSTED));
    series.coefficients.push(coefficient);
    if (b < EXHAUSTED) break;
    const inverse = 1 / b;
    for (let i = 0; i < xs.length; i++) p[i] *= inverse;
  }
  return series;
}

/** At x: the series, Σp[j]², whose inverse is the Gauss weight, and p′/p for the first polynomial past the series. */
function evaluate({ a, b, coefficients }: Series, x: number): { value: number; squares: number; logSlope: number } {
  let p = 1;
  let before = 0;
  let slope = 0;
  let slopeBefore = 0;
  let value = 0;
  let squares = 0;
  for (let j = 0; j < a.length; j++) {
    value += coefficients[j] * p;
    squares += p * p;
    const back = j > 0 ? b[j - 1] : 0;
    const next = ((x - a[j]) * p - back * before) / b[j];
    const nextSlope = (p + (x - a[j]) * slope - back * slopeBefore) / b[j];
    before = p;
    p = next;
    slopeBefore = slope;
    slope = nextSlope;
  }
  return { value, squares, logSlope: slope / p };
}

/** The roots are real and inside [−1, 1], so Newton's method from the left finds each in turn (Maehly's deflation). */
function rootsOf(series: Series): number[] {
  const roots: number[] = [];
  while (roots.length < series.a.length) {
    let x = roots.length === 0 ? -1 : roots[roots.length - 1] + EXHAUSTED;
    for (let n = 0; n < MAX_NEWTON_STEPS; n++) {
      let { logSlope } = evaluate(series, x);
      for (const root of roots) logSlope -= 1 / (x - root);
      const step = -1 / logSlope || 0;
      x = clamp(x + step, -1, 1);
      if (Math.abs(step) < 1e-7) break;
    }
    roots.push(x);
  }
  return roots;
}
