// The transform of a price damped by exp(αk), and the error of sampling it.
import type { ComplexArray } from "@heston/complex";
import type { Problem } from "./chain";
import { least, type Moment, type Range } from "./moments";
import { type Series, sampleExponent } from "./series";

/** The weights of the nodes. On these analytic integrands the trapezoid rule needs half as many as Simpson's. */
export type Weights = "trapezoid" | "simpson";

/** Nodes at u = 0, `step`, 2·`step`… */
export interface Nodes {
  readonly step: number;
  readonly count: number;
  readonly weights: Weights;
}

/** Sampling adds to a price its image from one period away, damped by the power p, which these moments bound. */
export interface Image {
  readonly p: number;
  readonly moments: readonly Moment[];
}

/** One way to damp the price so that it has a transform. */
export interface Damping {
  /** The powers p at which it needs φ(u − ip). */
  readonly powers: readonly number[];
  readonly images: readonly Image[];
  /** What an image's size is multiplied by in the price. */
  readonly imageGain: number;
  /** What an error in the series at k is multiplied by in the price. It must be monotonic. */
  gain(k: number): number;
  /** The series, and the way from its sums back to out-of-the-money values. */
  sample(nodes: Nodes): { series: Series; timeValues(ks: Float64Array, sums: Float64Array): Float64Array };
}

/** Carr and Madan's Ψ(u) = φ(u − (α + 1)i)/((α + iu)(α + 1 + iu)), with the rule's weights and 1/π. */
export function dampedSeries({ model, T }: Problem, alpha: number, { step, count, weights }: Nodes): Series {
  const { re, im }: ComplexArray = sampleExponent(model, T, alpha + 1, step, count);
  for (let j = 0; j < count; j++) {
    const u = j * step;
    const weight = weights === "trapezoid" ? (j === 0 ? 1 / 2 : 1) : (j === 0 ? 1 : 2 + 2 * (j % 2)) / 3;
    const [a, b] = [alpha * (alpha + 1) - u * u, (2 * alpha + 1) * u];
    const size = (step * weight * Math.exp(re[j])) / (Math.PI * (a * a + b * b));
    const [cos, sin] = [Math.cos(im[j]), Math.sin(im[j])];
    re[j] = size * (cos * a + sin * b);
    im[j] = size * (sin * a - cos * b);
  }
  return { re, im, step };
}

/** A bound on the images' sum in the price at k. Simpson's rule is the trapezoid rule mixed with one of half the period. */
export function aliasing({ images, imageGain }: Damping, { step, weights }: Nodes, k: number): number {
  const at = (period: number): number => {
    let sum = 0;
    for (const { p, moments } of images) {
      sum += least(
        moments,
        ({ q, logBound }) => Math.exp(logBound + (1 - q) * k) / Math.expm1(Math.abs(q - p) * period),
      );
    }
    return imageGain * sum;
  };
  const period = (2 * Math.PI) / step;
  return weights === "trapezoid" ? at(period) : (4 * at(period) + at(period / 2)) / 3;
}

/** The trapezoid rule's shortest period, 2π/step, that keeps each image below `allowed` across the range. */
export function periodFor({ images, imageGain }: Damping, [low, high]: Range, allowed: number): number {
  const depth = Math.log(imageGain / allowed);
  const periods = images.map(({ p, moments }) =>
    least(
      moments,
      ({ q, logBound }) =>
        (Math.max(logBound + (1 - q) * (q > 1 ? low : high) + depth, 0) + Math.LN2) / Math.abs(q - p),
    ),
  );
  return Math.max(...periods);
}

/** Of the dampings whose peak leaves the sum enough digits, the one that allows the longest step. */
export function bestDamping(problem: Problem, dampings: readonly Damping[]): Damping | undefined {
  const { model, T, range, tolerance } = problem;
  let [best, shortest]: [Damping | undefined, number] = [undefined, Infinity];
  for (const damping of dampings) {
    const period = periodFor(damping, range, tolerance);
    if (!(period < shortest)) continue;
    const peaks = damping.powers.map((p) => Math.exp(model.logMoment(p, T)) / Math.max(Math.abs(p - 0.5), 1));
    const peak = Math.max(...peaks) * Math.max(...range.map(damping.gain));
    if (peak * (model.accuracy + 400 * Number.EPSILON) < tolerance / 4) [best, shortest] = [damping, period];
  }
  return best;
}
