// E[exp(iuY)] for a normal jump Y, two points at a time. The twin is jumpTransform in src/jumps/lognormal.ts.
import { cosM1Reduced, exp, halfTurns, oddSign, remainder, sinReduced } from "@heston/simd/assembly/elementary";
import { mul, mulAdd, splat, sub } from "@heston/simd/assembly/lanes";

// Works in place on a row of real parts and then one of imaginary parts, each of `stride` bytes.
export function jumpTransform(base: usize, stride: usize, mean: f64, stdDev: f64): void {
  const end = base + stride;
  const means = splat(mean);
  const variances = splat(stdDev * stdDev);
  const half = splat(0.5);
  const largest = splat(709.0);
  for (let at = base; at < end; at += 16) {
    const x = v128.load(at);
    const y = v128.load(at + stride);
    const spread = mul(mul(half, variances), sub(mul(y, y), mul(x, x)));
    const logSize = sub(spread, mul(means, y));
    // exp would level off where it should overflow, and hide that the moment is out of reach. A set mask is a NaN.
    v128.store(at, v128.or(exp(logSize), f64x2.gt(logSize, largest)));
    v128.store(at + stride, mul(x, sub(means, mul(variances, y))));
  }
  for (let at = base; at < end; at += 16) {
    const angle = v128.load(at + stride);
    const turns = halfTurns(angle);
    const r = remainder(angle, turns);
    const size = v128.xor(v128.load(at), oddSign(turns));
    v128.store(at, mulAdd(size, cosM1Reduced(r), size));
    v128.store(at + stride, mul(size, sinReduced(r)));
  }
}
