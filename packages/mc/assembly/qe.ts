// Andersen's (2008) QE step with the martingale correction, in short loops that keep the processor's pipeline full.
// src/kernel/qe-twin.ts is the same step for one path at a time, and derives the formulas.
import { log, one } from "@heston/simd/assembly/elementary";
import { add, choose, div, entry, mul, mulAdd, splat, sub } from "@heston/simd/assembly/lanes";
import { BATCH_BYTES, increase } from "./batch";
import { normalOf, toNormals } from "./random";

// Entries of the table of constants.
const MEAN_SLOPE = 0;
const MEAN_BASE = 1;
const SPREAD_SLOPE = 2;
const SPREAD_BASE = 3;
const A = 4;
const INDEPENDENT_WEIGHT = 5;
const INTEGRAL_WEIGHT = 6;
const INTEGRAL_BASE = 7;
const RESTING_CHANCE = 8;
const RESTING_FACTOR = 9;

const NUMBERS = memory.data<f64>([0.5, 0.75]);
// With more quadratic paths than this, running through all of them beats picking them out.
const MOST_PICKED: usize = 192;

// What the branches leave for `accumulate`: v′, and A·v′ − ln M as gain + ½·ln(factor).
const NEXT = memory.data(<i32>BATCH_BYTES, 16);
const GAIN = memory.data(<i32>BATCH_BYTES, 16);
const FACTOR = memory.data(<i32>BATCH_BYTES, 16);
const NORMALS = memory.data(<i32>BATCH_BYTES, 16);
// The byte offsets of the paths on each branch, with room to pad an odd number of them.
const QUADRATIC = memory.data(1032, 16);
const EXPONENTIAL = memory.data(1032, 16);
let quadraticEnd: usize = 0;
let exponentialEnd: usize = 0;

/** One step of every path. `table` is that of the normal quantile. */
export function qe(
  c: usize,
  table: usize,
  variance: usize,
  uniforms: usize,
  x: usize,
  correction: usize,
  independent: usize,
  integrated: usize,
): void {
  // ψ is greatest at v = 0, so if no path can rest there, every path is quadratic.
  const mixed = load<f64>(c, RESTING_CHANCE << 3) > 0.0;
  if (mixed) sort(c, variance, uniforms);
  if (mixed && quadraticEnd - QUADRATIC <= MOST_PICKED << 2) {
    rest(c, variance);
    quadraticOnListed(c, table, variance, uniforms);
  } else {
    quadraticOnAll(c, table, variance, uniforms);
    if (mixed) rest(c, variance);
  }
  if (mixed) exponentialOnListed(c, variance, uniforms);
  accumulate(c, variance, x, correction, independent, integrated);
}

/** @inline */
function mean(c: usize, v: v128): v128 {
  return mulAdd(v, entry(c, MEAN_SLOPE), entry(c, MEAN_BASE));
}

/** @inline */
function halfSpread(c: usize, v: v128): v128 {
  return mulAdd(v, entry(c, SPREAD_SLOPE), entry(c, SPREAD_BASE));
}

// Appends, without a branch, those of the paths at i and i + 8 whose bits are set in `mask`.
/** @inline */
function append(end: usize, i: usize, mask: i32): usize {
  store<u32>(end, i);
  const next = end + <usize>((mask & 1) << 2);
  store<u32>(next, i + 8);
  return next + <usize>((mask & 2) << 1);
}

// Lists the paths on each branch. Where Feller fails badly, most are at zero and stay there, and need neither.
function sort(c: usize, variance: usize, uniforms: usize): void {
  let quadratic = QUADRATIC;
  let exponential = EXPONENTIAL;
  const zero = splat(0.0);
  for (let i: usize = 0; i < BATCH_BYTES; i += 16) {
    const v = v128.load(variance + i);
    const m = mean(c, v);
    const wide = f64x2.gt(halfSpread(c, v), mul(mul(m, m), entry(NUMBERS, 1)));
    const resting = v128.and(f64x2.eq(v, zero), f64x2.le(v128.load(uniforms + i), entry(c, RESTING_CHANCE)));
    quadratic = append(quadratic, i, ~i64x2.bitmask(wide));
    exponential = append(exponential, i, i64x2.bitmask(v128.andnot(wide, resting)));
  }
  quadraticEnd = quadratic;
  exponentialEnd = exponential;
}

/** @inline */
function gather(array: usize, i: usize, j: usize): v128 {
  return v128.load64_lane(array + j, v128.load64_zero(array + i), 1);
}

// Stores two paths' values, which lie side by side unless they are `listed`.
/** @inline */
function put(array: usize, i: usize, j: usize, listed: bool, x: v128): void {
  if (listed) {
    v128.store64_lane(array + i, x, 0);
    v128.store64_lane(array + j, x, 1);
  } else v128.store(array + i, x);
}

/** @inline */
function quadratic(c: usize, v: v128, z: v128, i: usize, j: usize, listed: bool): void {
  const m = mean(c, v);
  const halfS2 = halfSpread(c, v);
  const r = f64x2.sqrt(f64x2.abs(sub(mul(m, m), halfS2)));
  // One division gives both a = (s²/2)/sum and w/(1 − w) = As²/shrunk.
  const sum = add(m, r);
  const As2 = mul(add(halfS2, halfS2), entry(c, A));
  const shrunk = sub(sum, As2);
  const inverse = div(one(), mul(sum, shrunk));
  const overSum = mul(shrunk, inverse);
  const a = mul(halfS2, overSum);
  const cross = f64x2.sqrt(mul(r, a));
  const g = mul(z, mulAdd(a, z, add(cross, cross)));
  put(NEXT, i, j, listed, f64x2.abs(add(r, g)));
  put(GAIN, i, j, listed, mul(entry(c, A), sub(g, mul(mul(r, As2), mul(sum, inverse)))));
  put(FACTOR, i, j, listed, mul(shrunk, overSum));
}

function quadraticOnAll(c: usize, table: usize, variance: usize, uniforms: usize): void {
  toNormals(table, uniforms, NORMALS);
  for (let i: usize = 0; i < BATCH_BYTES; i += 16) {
    quadratic(c, v128.load(variance + i), v128.load(NORMALS + i), i, i, false);
  }
}

// Leaves every path that is at zero there. The exponential branch then moves those that leave.
function rest(c: usize, variance: usize): void {
  const zero = splat(0.0);
  for (let i: usize = 0; i < BATCH_BYTES; i += 16) {
    const atZero = f64x2.eq(v128.load(variance + i), zero);
    v128.store(NEXT + i, v128.andnot(v128.load(NEXT + i), atZero));
    v128.store(GAIN + i, v128.andnot(v128.load(GAIN + i), atZero));
    v128.store(FACTOR + i, choose(atZero, entry(c, RESTING_FACTOR), v128.load(FACTOR + i)));
  }
}

function quadraticOnListed(c: usize, table: usize, variance: usize, uniforms: usize): void {
  const end = quadraticEnd;
  store<u32>(end, load<u32>(end - 4));
  for (let pair = QUADRATIC; pair < end; pair += 8) {
    const u = gather(uniforms, load<u32>(pair, 0), load<u32>(pair, 4));
    v128.store(NORMALS + ((pair - QUADRATIC) << 1), normalOf(table, u));
  }
  for (let pair = QUADRATIC; pair < end; pair += 8) {
    const i = <usize>load<u32>(pair, 0);
    const j = <usize>load<u32>(pair, 4);
    quadratic(c, gather(variance, i, j), v128.load(NORMALS + ((pair - QUADRATIC) << 1)), i, j, true);
  }
}

function exponentialOnListed(c: usize, variance: usize, uniforms: usize): void {
  const end = exponentialEnd;
  store<u32>(end, load<u32>(end - 4));
  for (let pair = EXPONENTIAL; pair < end; pair += 8) {
    const i = <usize>load<u32>(pair, 0);
    const j = <usize>load<u32>(pair, 4);
    const v = gather(variance, i, j);
    const m = mean(c, v);
    const m2 = mul(m, m);
    // With n = (m² + s²)/2: 1/β = n/m, 1 − p = m²/n, and M = f/e.
    const n = mulAdd(m2, entry(NUMBERS, 0), halfSpread(c, v));
    const odds = f64x2.pmax(div(m2, mul(n, sub(one(), gather(uniforms, i, j)))), one());
    const e = sub(m, mul(n, entry(c, A)));
    const f = mulAdd(m2, entry(c, A), e);
    const inverse = div(one(), mul(m, f));
    const next = mul(mul(n, mul(f, inverse)), log(odds));
    const inverseM = mul(e, mul(m, inverse));
    put(NEXT, i, j, true, next);
    put(GAIN, i, j, true, mul(next, entry(c, A)));
    put(FACTOR, i, j, true, mul(inverseM, inverseM));
  }
}

function accumulate(
  c: usize,
  variance: usize,
  x: usize,
  correction: usize,
  independent: usize,
  integrated: usize,
): void {
  const independentWeight = entry(c, INDEPENDENT_WEIGHT);
  const integralWeight = entry(c, INTEGRAL_WEIGHT);
  const integralBase = entry(c, INTEGRAL_BASE);
  const half = entry(NUMBERS, 0);
  for (let i: usize = 0; i < BATCH_BYTES; i += 16) {
    const next = v128.load(NEXT + i);
    const ends = add(v128.load(variance + i), next);
    const owed = mul(ends, independentWeight);
    v128.store(variance + i, next);
    increase(x + i, sub(v128.load(GAIN + i), mul(owed, half)));
    v128.store(correction + i, mul(v128.load(correction + i), v128.load(FACTOR + i)));
    increase(independent + i, owed);
    increase(integrated + i, mulAdd(ends, integralWeight, integralBase));
  }
}
