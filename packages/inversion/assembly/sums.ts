// The default engine's arithmetic, two nodes or two strikes at a time. src/engine/sums-twin.ts is the twin, and
// src/engine/layout.ts describes the rows and each function. Counts of nodes are even.
// A row is the last argument of a load or store, where it folds into the instruction.
import {
  cosM1Reduced,
  exp,
  expm1,
  halfTurns,
  oddSign,
  one,
  remainder,
  sinReduced,
} from "@heston/simd/assembly/elementary";
import {
  add,
  div,
  dot,
  entry,
  mul,
  mulAdd,
  pinned,
  productIm,
  productRe,
  splat,
  sub,
  sumLanes,
} from "@heston/simd/assembly/lanes";

const SCRATCH: usize = 65536;
const ROW: usize = 32776 * 8;
const TOTALS: usize = SCRATCH;
const MOMENTS: usize = TOTALS + 64;
const Z: usize = SCRATCH + 1024;
const PSI: usize = Z + 2 * ROW;
const WEIGHT: usize = Z + 4 * ROW;
const TERM: usize = Z + 6 * ROW;
const ZETA: usize = Z + 8 * ROW;
const ZETA_NORM: usize = Z + 10 * ROW;
const ZETA_POWER: usize = Z + 11 * ROW;
const EVEN: usize = Z + 12 * ROW;
const ODD: usize = Z + 13 * ROW;
const OFFSET: usize = Z + 14 * ROW;
const TILT: usize = Z + 15 * ROW;
const VALUE: usize = Z + 16 * ROW;

/** @inline */
function bytes(count: i32): usize {
  return <usize>(count << 3);
}

export function layNodes(from: i32, to: i32, p: f64, bCos: f64, bSin: f64, h: f64): void {
  const half = pinned(splat(0.5));
  const factor = pinned(splat(-h / Math.PI));
  const alongs = pinned(splat(bCos));
  const across = pinned(splat(bSin));
  const start = pinned(splat(-p));
  // e^t/2 and e^(−t)/2 grow by small increments, so that the rounding of the step does not compound.
  const times = f64x2(h * <f64>from, h * <f64>(from + 1));
  const steps = expm1(f64x2(2.0 * h, -2.0 * h));
  const up = pinned(splat(f64x2.extract_lane(steps, 0)));
  const down = pinned(splat(f64x2.extract_lane(steps, 1)));
  let rising = mul(half, exp(times));
  let falling = div(mul(half, half), rising);
  for (let at = bytes(from); at < bytes(to); at += 16) {
    const sinh = sub(rising, falling);
    const cosh = add(rising, falling);
    rising = mulAdd(rising, up, rising);
    falling = mulAdd(falling, down, falling);
    const x = mul(alongs, sinh);
    const y = mulAdd(across, sub(cosh, one()), start);
    v128.store(at, x, Z);
    v128.store(at, y, Z + ROW);
    const qRe = productRe(x, y, x, add(y, one()));
    const qIm = productIm(x, y, x, add(y, one()));
    const size = div(factor, dot(qRe, qIm, qRe, qIm));
    const dx = mul(alongs, cosh);
    const dy = mul(across, sinh);
    v128.store(at, mul(size, dot(dx, dy, qRe, qIm)), WEIGHT);
    v128.store(at, mul(size, productRe(dy, dx, qRe, qIm)), WEIGHT + ROW);
  }
  if (from === 0) store<f64>(WEIGHT, 0.5 * load<f64>(WEIGHT));
}

export function sumTerms(count: i32, k: f64, shift: f64): void {
  const ks = pinned(splat(k));
  const shifts = pinned(splat(shift));
  const zero = splat(0.0);
  for (let at: usize = 0; at < bytes(count); at += 16) {
    v128.store(at, exp(sub(mulAdd(add(one(), v128.load(at, Z + ROW)), ks, v128.load(at, PSI)), shifts)), TERM);
  }
  let sum = zero;
  let size = zero;
  for (let at: usize = 0; at < bytes(count); at += 16) {
    const modulus = v128.load(at, TERM);
    // The phase of a term that has underflowed may be too large to reduce.
    const phase = v128.and(sub(v128.load(at, PSI + ROW), mul(v128.load(at, Z), ks)), f64x2.ne(modulus, zero));
    const turns = halfTurns(phase);
    const r = remainder(phase, turns);
    const signed = v128.xor(modulus, oddSign(turns));
    const wRe = mul(signed, v128.load(at, WEIGHT));
    const wIm = mul(signed, v128.load(at, WEIGHT + ROW));
    const cos = add(one(), cosM1Reduced(r));
    const sin = sinReduced(r);
    const re = productRe(wRe, wIm, cos, sin);
    v128.store(at, re, TERM);
    v128.store(at, productIm(wRe, wIm, cos, sin), TERM + ROW);
    sum = add(sum, re);
    size = add(size, f64x2.sqrt(dot(wRe, wIm, wRe, wIm)));
  }
  v128.store(TOTALS, sum);
  store<f64>(TOTALS + 16, sumLanes(size));
}

export function prepareSeries(count: i32, p: f64, b: f64, order: i32): void {
  const unit = pinned(splat(1.0 / b));
  for (let at: usize = 0; at < bytes(count); at += 16) {
    const re = mul(add(v128.load(at, Z + ROW), splat(p)), unit);
    const im = f64x2.neg(mul(v128.load(at, Z), unit));
    let norm = dot(re, im, re, im);
    v128.store(at, re, ZETA);
    v128.store(at, im, ZETA + ROW);
    v128.store(at, norm, ZETA_NORM);
    let power = one();
    for (let n = order >> 1; n > 0; n >>= 1) {
      if (n & 1) power = mul(power, norm);
      norm = mul(norm, norm);
    }
    v128.store(at, power, ZETA_POWER);
  }
}

export function remainderSize(count: i32): f64 {
  let sum = splat(0.0);
  for (let at: usize = 0; at < bytes(count); at += 16) {
    const size = add(f64x2.abs(v128.load(at, TERM)), f64x2.abs(v128.load(at, TERM + ROW)));
    sum = mulAdd(size, v128.load(at, ZETA_POWER), sum);
  }
  return sumLanes(sum);
}

export function tilt(strikes: i32, rate: f64): void {
  for (let at: usize = 0; at < bytes(strikes); at += 16)
    v128.store(at, exp(mul(v128.load(at, OFFSET), splat(rate))), TILT);
}

// Re(T·ζⁿ) obeys a real three-term recurrence, which costs half of a complex product.
function moments(count: i32, factor: usize, order: i32): void {
  let evenSum = splat(0.0);
  let oddSum = evenSum;
  for (let at: usize = 0; at < bytes(count); at += 16) {
    let re = v128.load(at, TERM);
    let im = v128.load(at, TERM + ROW);
    if (factor) {
      const a = v128.load(factor + at);
      const b = v128.load(factor + bytes(count) + at);
      const product = productRe(re, im, a, b);
      im = productIm(re, im, a, b);
      re = product;
    }
    const odd = productRe(re, im, v128.load(at, ZETA), v128.load(at, ZETA + ROW));
    v128.store(at, re, EVEN);
    v128.store(at, odd, ODD);
    evenSum = add(evenSum, re);
    oddSum = add(oddSum, odd);
  }
  let factorial = 1.0;
  for (let n = 0; n < order; n += 2) {
    store<f64>(MOMENTS + bytes(n), sumLanes(evenSum) / factorial);
    factorial *= <f64>(n + 1);
    store<f64>(MOMENTS + bytes(n + 1), sumLanes(oddSum) / factorial);
    factorial *= <f64>(n + 2);
    if (n + 2 === order) break;
    evenSum = splat(0.0);
    oddSum = evenSum;
    for (let at: usize = 0; at < bytes(count); at += 16) {
      const trace = add(v128.load(at, ZETA), v128.load(at, ZETA));
      const norm = v128.load(at, ZETA_NORM);
      const last = v128.load(at, ODD);
      const even = productRe(trace, norm, last, v128.load(at, EVEN));
      const odd = productRe(trace, norm, even, last);
      v128.store(at, even, EVEN);
      v128.store(at, odd, ODD);
      evenSum = add(evenSum, even);
      oddSum = add(oddSum, odd);
    }
  }
}

export function sumSeries(count: i32, factor: i32, order: i32, strikes: i32): void {
  moments(count, factor ? SCRATCH + bytes(factor) : 0, order);
  // Four strikes at a time, and odd and even powers apart: four independent chains.
  for (let at: usize = 0; at < bytes(strikes); at += 32) {
    const x = v128.load(at, OFFSET);
    const y = v128.load(at, OFFSET + 16);
    const x2 = mul(x, x);
    const y2 = mul(y, y);
    let xEven = entry(MOMENTS, order - 2);
    let xOdd = entry(MOMENTS, order - 1);
    let yEven = xEven;
    let yOdd = xOdd;
    for (let n = order - 4; n >= 0; n -= 2) {
      const even = entry(MOMENTS, n);
      const odd = entry(MOMENTS, n + 1);
      xEven = mulAdd(xEven, x2, even);
      xOdd = mulAdd(xOdd, x2, odd);
      yEven = mulAdd(yEven, y2, even);
      yOdd = mulAdd(yOdd, y2, odd);
    }
    v128.store(at, mul(mulAdd(xOdd, x, xEven), v128.load(at, TILT)), VALUE);
    v128.store(at, mul(mulAdd(yOdd, y, yEven), v128.load(at, TILT + 16)), VALUE + 16);
  }
}
