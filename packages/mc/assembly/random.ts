import { one, signOf } from "@heston/simd/assembly/elementary";
import { entry, mul, mulAdd, sub } from "@heston/simd/assembly/lanes";
import { BATCH_BYTES } from "./batch";

// 2²⁰, whose last bit is worth 2⁻³², and 2²⁰ − 2⁻³³.
const UNIT = memory.data<f64>([1048576.0, 1048575.9999999999]);
const HALF = memory.data<f64>([0.5]);

/** @inline */
function rotateLeft(x: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(x, bits), i32x4.shr_u(x, 32 - bits));
}

// (k + ½)/2³² for two words k, each zero-extended to 64 bits.
/** @inline */
function toUniforms(words: v128): v128 {
  return sub(v128.or(words, entry(UNIT, 0)), entry(UNIT, 1));
}

/** Uniforms from four xoshiro128++ generators side by side (Blackman and Vigna 2021). */
export function fillUniforms(state: usize, out: usize): void {
  let s0 = v128.load(state, 0);
  let s1 = v128.load(state, 16);
  let s2 = v128.load(state, 32);
  let s3 = v128.load(state, 48);
  for (let i: usize = 0; i < BATCH_BYTES; i += 32) {
    const words = i32x4.add(rotateLeft(i32x4.add(s0, s3), 7), s0);
    const t = i32x4.shl(s1, 9);
    s2 = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s1 = v128.xor(s1, s2);
    s0 = v128.xor(s0, s3);
    s2 = v128.xor(s2, t);
    s3 = rotateLeft(s3, 11);
    v128.store(out + i, toUniforms(i64x2.extend_low_i32x4_u(words)), 0);
    v128.store(out + i, toUniforms(i64x2.extend_high_i32x4_u(words)), 16);
  }
  v128.store(state, s0, 0);
  v128.store(state, s1, 16);
  v128.store(state, s2, 32);
  v128.store(state, s3, 48);
}

// The cubic for a tail probability whose upper 32 bits are `high`; see src/random/quantile-table.ts.
/** @inline */
function cubicOf(table: usize, high: i32): usize {
  return table + <usize>(((0x3fdfffff - high) >>> 15) << 5);
}

// The normal quantiles of two uniforms.
/** @inline */
export function normalOf(table: usize, u: v128): v128 {
  const p = f64x2.pmin(u, sub(one(), u));
  const a = cubicOf(table, i32x4.extract_lane(p, 1));
  const b = cubicOf(table, i32x4.extract_lane(p, 3));
  const lowA = v128.load(a, 0);
  const lowB = v128.load(b, 0);
  const highA = v128.load(a, 16);
  const highB = v128.load(b, 16);
  const low = mulAdd(v128.shuffle<f64>(lowA, lowB, 1, 3), p, v128.shuffle<f64>(lowA, lowB, 0, 2));
  const high = mulAdd(v128.shuffle<f64>(highA, highB, 1, 3), p, v128.shuffle<f64>(highA, highB, 0, 2));
  return v128.xor(mulAdd(high, mul(p, p), low), signOf(sub(entry(HALF, 0), u)));
}

/** The normal quantiles of a batch of uniforms. */
export function toNormals(table: usize, uniforms: usize, out: usize): void {
  for (let i: usize = 0; i < BATCH_BYTES; i += 16) v128.store(out + i, normalOf(table, v128.load(uniforms + i)));
}
