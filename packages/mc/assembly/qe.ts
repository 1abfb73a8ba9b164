// Andersen's (2008) QE step with the martingale correction, in three short loops that keep the processor's pipeline
// full. src/kernel/qe-twin.ts is the same step for one path at a time, and derives the formulas.
import { log, one } from "@heston/simd/assembly/elementary";
import { add, div, entry, mul, mulAdd, sub } from "@heston/simd/assembly/lanes";
import { BATCH_BYTES, increase } from "./batch";

// Entries of the table of constants.
const MEAN_SLOPE = 0;
const MEAN_BASE = 1;
const SPREAD_SLOPE = 2;
const SPREAD_BASE = 3;
const A = 4;
const INDEPENDENT_WEIGHT = 5;
const INTEGRAL_WEIGHT = 6;
const INTEGRAL_BASE = 7;

const NUMBERS = memory.data<f64>([0.5, 0.75]);

// What the two branches leave for `qeAccumulate`: v′, and A·v′ − ln M as gain + ½·ln(factor).
const NEXT = memory.data(<i32>BATCH_BYTES, 16);
const GAIN = memory.data(<i32>BATCH_BYTES, 16);
const FACTOR = memory.data(<i32>BATCH_BYTES, 16);
// The byte offsets of the paths on the exponential branch, with room for one more.
const LIST = memory.data(1028, 16);

/** Takes the quadratic branch on every path, and lists and counts those that need the other. */
export function qeQuadratic(c: usize, variance: usize, normals: usize): i32 {
  let end = LIST;
  for (let i: usize = 0; i < BATCH_BYTES; i += 16) {
    const v = v128.load(variance + i);
    const z = v128.load(normals + i);
    const m = mulAdd(v, entry(c, MEAN_SLOPE), entry(c, MEAN_BASE));
    const halfS2 = mulAdd(v, entry(c, SPREAD_SLOPE), entry(c, SPREAD_BASE));
    const m2 = mul(m, m);
    const exponential = i64x2.bitmask(f64x2.gt(halfS2, mul(m2, entry(NUMBERS, 1))));
    store<u32>(end, i);
    end += (exponential & 1) << 2;
    store<u32>(end, i + 8);
    end += (exponential & 2) << 1;

    const r = f64x2.sqrt(f64x2.abs(sub(m2, halfS2)));
    const sum = add(m, r);
    const As2 = mul(add(halfS2, halfS2), entry(c, A));
    const shrunk = sub(sum, As2);
    const inverse = div(one(), mul(sum, shrunk));
    const ratio = mul(shrunk, inverse);
    const a = mul(halfS2, ratio);
    const cross = f64x2.sqrt(mul(r, a));
    const g = mul(z, mulAdd(a, z, add(cross, cross)));
    v128.store(NEXT + i, f64x2.abs(add(r, g)));
    v128.store(GAIN + i, mul(entry(c, A), sub(g, mul(mul(r, As2), mul(sum, inverse)))));
    v128.store(FACTOR + i, mul(shrunk, ratio));
  }
  return <i32>(end - LIST) >> 2;
}

/** @inline */
function gather(array: usize, i: usize, j: usize): v128 {
  return v128.load64_lane(array + j, v128.load64_zero(array + i), 1);
}

/** @inline */
function scatter(array: usize, i: usize, j: usize, x: v128): void {
  v128.store64_lane(array + i, x, 0);
  v128.store64_lane(array + j, x, 1);
}

/** Takes the exponential branch on the `count` listed paths, of which there is at least one. */
export function qeExponential(c: usize, variance: usize, uniforms: usize, count: i32): void {
  const end = LIST + <usize>(count << 2);
  store<u32>(end, load<u32>(end - 4));
  for (let pair = LIST; pair < end; pair += 8) {
    const i = <usize>load<u32>(pair, 0);
    const j = <usize>load<u32>(pair, 4);
    const v = gather(variance, i, j);
    const m = mulAdd(v, entry(c, MEAN_SLOPE), entry(c, MEAN_BASE));
    const halfS2 = mulAdd(v, entry(c, SPREAD_SLOPE), entry(c, SPREAD_BASE));
    const m2 = mul(m, m);
    const n = mulAdd(m2, entry(NUMBERS, 0), halfS2);
    const odds = f64x2.pmax(div(m2, mul(n, sub(one(), gather(uniforms, i, j)))), one());
    const e = sub(m, mul(n, entry(c, A)));
    const f = mulAdd(m2, entry(c, A), e);
    const inverse = div(one(), mul(m, f));
    const next = mul(mul(n, mul(f, inverse)), log(odds));
    const inverseM = mul(e, mul(m, inverse));
    scatter(NEXT, i, j, next);
    scatter(GAIN, i, j, mul(next, entry(c, A)));
    scatter(FACTOR, i, j, mul(inverseM, inverseM));
  }
}

/** Moves every path to the end of the step. */
export function qeAccumulate(
  c: usize,
  variance: usize,
  x: usize,
  correction: usize,
  independent: usize,
  integrated: usize,
): void {
  for (let i: usize = 0; i < BATCH_BYTES; i += 16) {
    const next = v128.load(NEXT + i);
    const ends = add(v128.load(variance + i), next);
    const owed = mul(ends, entry(c, INDEPENDENT_WEIGHT));
    v128.store(variance + i, next);
    increase(x + i, sub(v128.load(GAIN + i), mul(owed, entry(NUMBERS, 0))));
    v128.store(correction + i, mul(v128.load(correction + i), v128.load(FACTOR + i)));
    increase(independent + i, owed);
    increase(integrated + i, mulAdd(ends, entry(c, INTEGRAL_WEIGHT), entry(c, INTEGRAL_BASE)));
  }
}
