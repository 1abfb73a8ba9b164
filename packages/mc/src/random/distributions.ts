import type { Random } from "./stream";

/** Each rejection sampler accepts at least half the time, so this many failures have a chance of 2⁻²⁰⁰. */
const MAX_TRIALS = 200;
/** From here a Poisson variate is a skewed normal to within rounding, and its exact test would lose its digits. */
const HUGE_MEAN = 1e9;

/** A gamma variate of unit scale, by Marsaglia and Tsang (2000). Shape 0 gives 0. */
export function gamma(shape: number, random: Random): number {
  if (shape <= 0) return 0;
  if (shape < 1) return gamma(shape + 1, random) * Math.exp(Math.log(random.uniform()) / shape);
  const d = shape - 1 / 3;
  const c = 1 / Math.sqrt(9 * d);
  for (let trial = 0; trial < MAX_TRIALS; trial++) {
    const z = random.normal();
    const t = c * z;
    if (t <= -1) continue;
    const growth = t * (3 + t * (3 + t));
    const u = random.uniform();
    if (u < 1 - 0.0331 * z * z * z * z || Math.log(u) < (z * z) / 2 + d * (3 * Math.log1p(t) - growth)) {
      return d * (1 + t) * (1 + t) * (1 + t);
    }
  }
  return shape;
}

/** A Poisson variate. */
export function poisson(mean: number, random: Random): number {
  if (mean < 12) return poissonByInversion(mean, random.uniform());
  if (mean < HUGE_MEAN) return poissonByRejection(mean, random);
  const z = random.normal();
  return Math.round(mean + Math.sqrt(mean) * z + (z * z - 1) / 6);
}

function poissonByInversion(mean: number, u: number): number {
  let mass = Math.exp(-mean);
  let k = 0;
  for (let rest = u - mass; rest > 0 && k < MAX_TRIALS; rest -= mass) mass *= mean / ++k;
  return k;
}

/** Hörmann's (1993) transformed rejection, PTRS. */
function poissonByRejection(mean: number, random: Random): number {
  const b = 0.931 + 2.53 * Math.sqrt(mean);
  const a = -0.059 + 0.02483 * b;
  for (let trial = 0; trial < MAX_TRIALS; trial++) {
    const U = random.uniform() - 0.5;
    const V = random.uniform();
    const us = 0.5 - Math.abs(U);
    const k = Math.floor(((2 * a) / us + b) * U + mean + 0.43);
    if (us >= 0.07 && V <= 0.9277 - 3.6224 / (b - 2)) return k;
    if (k < 0 || (us < 0.013 && V > us)) continue;
    const hat = (V * (1.1239 + 1.1328 / (b - 3.4))) / (a / (us * us) + b);
    if (Math.log(hat) <= k * Math.log(mean) - mean - logFactorial(k)) return k;
  }
  return Math.round(mean);
}

function logFactorial(k: number): number {
  if (k < 10) return k < 2 ? 0 : Math.log(k) + logFactorial(k - 1);
  return k * Math.log(k) - k + Math.log(2 * Math.PI * k) / 2 + (1 / 12 - 1 / (360 * k * k)) / k;
}

/** An inverse Gaussian variate from a normal and a uniform, by Michael, Schucany and Haas (1976). */
export function inverseGaussian(mean: number, variance: number, z: number, u: number): number {
  if (!(mean > 1e-150 && variance > 0)) return Math.max(mean, 0);
  const y = (variance * z * z) / (2 * mean * mean);
  const ratio = 1 + y + Math.sqrt(y * (2 + y));
  return u * (1 + ratio) <= ratio ? mean / ratio : mean * ratio;
}
