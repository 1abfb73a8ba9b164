import { exp, log, one } from "@heston/simd/assembly/elementary";
import { add, mul, mulAdd, splat } from "@heston/simd/assembly/lanes";
import { BATCH_BYTES, increase } from "./batch";

/** out = scale·eˣ. */
export function exponentials(x: usize, scale: f64, out: usize): void {
  const factor = splat(scale);
  for (let i: usize = 0; i < BATCH_BYTES; i += 16) v128.store(out + i, mul(factor, exp(v128.load(x + i))));
}

/** out = ln x. */
export function logarithms(x: usize, out: usize): void {
  for (let i: usize = 0; i < BATCH_BYTES; i += 16) v128.store(out + i, log(v128.load(x + i)));
}

/** x += drift + ½·ln(correction) + √variance·z, after which the correction is 1 and the variance 0. */
export function settle(x: usize, drift: f64, correction: usize, variance: usize, z: usize): void {
  const half = splat(0.5);
  const shift = splat(drift);
  for (let i: usize = 0; i < BATCH_BYTES; i += 16) {
    const noise = mul(f64x2.sqrt(v128.load(variance + i)), v128.load(z + i));
    increase(x + i, add(mulAdd(half, log(v128.load(correction + i)), shift), noise));
    v128.store(correction + i, one());
    v128.store(variance + i, splat(0.0));
  }
}
