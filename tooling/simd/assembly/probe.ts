// Exposes the elementary functions one value at a time, for their tests.
import * as simd from "./elementary";
import { add, splat } from "./lanes";

function first(x: v128): f64 {
  return f64x2.extract_lane(x, 0);
}

export function exp(x: f64): f64 {
  return first(simd.exp(splat(x)));
}

export function expm1(x: f64): f64 {
  return first(simd.expm1(splat(x)));
}

export function log(x: f64): f64 {
  return first(simd.log(splat(x)));
}

export function log1p(x: f64): f64 {
  return first(simd.logNearOne(splat(1.0 + x), splat(x)));
}

export function atan2(y: f64, x: f64): f64 {
  return first(simd.atan2(splat(y), splat(x)));
}

export function sin(x: f64): f64 {
  const turns = simd.halfTurns(splat(x));
  return first(v128.xor(simd.sinReduced(simd.remainder(splat(x), turns)), simd.oddSign(turns)));
}

export function cos(x: f64): f64 {
  const turns = simd.halfTurns(splat(x));
  return first(v128.xor(add(simd.one(), simd.cosM1Reduced(simd.remainder(splat(x), turns))), simd.oddSign(turns)));
}
