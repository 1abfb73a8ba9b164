// Total vols from log prices, in the symbols of src/normalised.ts. Each stage is a loop of its own, because the
// processor overlaps short bodies better. Far from market values a quote gets NaN, and is left to the twin.
import { exp, log, one } from "@heston/simd/assembly/elementary";
import { add, choose, div, entry, mul, mulAdd, sub } from "@heston/simd/assembly/lanes";
import { MILLS, millsDifference } from "./mills";

// From scripts/guess.py, highest power first.
const P = memory.data<f64>([
  8.09653212e-8, 0.000132495691, 0.0149346484, 0.0303744792, 0.268337339, 0.53401047, 1.05163324, 0.636637174,
]);
const Q = memory.data<f64>([4.04876359e-8, 6.68424902e-5, 0.00815641241, 0.0682723177, 0.185368216, 1.65363081, 1.0]);
const HALF = memory.data<f64>([0.5]);
const LN_2 = memory.data<f64>([0.6931471805599453]);
const LN_SQRT_2PI = memory.data<f64>([0.9189385332046728]);
const CONVEXITY = memory.data<f64>([24.0, 11.2]);
const WHOLE = memory.data<f64>([3.0, 12.0]);
const FRACTION = memory.data<f64>([0.16666666666666666, 0.3333333333333333, 0.041666666666666664, 0.25, 1.5]);
// The least and greatest ln c, the greatest x, the least s, and the greatest step that leaves no error.
const LIMITS = memory.data<f64>([-10000.0, -0.6931471805599453, 20.0, 1e-100, 0.0008]);
const MAX_STEPS = 3;

/** @inline */
function cubic(table: usize, from: i32, y: v128, y2: v128): v128 {
  const high = mulAdd(entry(table, from), y, entry(table, from + 1));
  return mulAdd(high, y2, mulAdd(entry(table, from + 2), y, entry(table, from + 3)));
}

// Inverts Bachelier's formula, the limit for small s, and adds the next term in s².
/** @inline */
function firstGuess(x: v128, width: v128, y: v128): v128 {
  const y2 = mul(y, y);
  const y4 = mul(y2, y2);
  const p = mulAdd(cubic(P, 0, y, y2), y4, cubic(P, 4, y, y2));
  const q = mulAdd(mulAdd(entry(Q, 0), y2, mulAdd(entry(Q, 1), y, entry(Q, 2))), y4, cubic(Q, 3, y, y2));
  const s2 = div(mul(mul(width, width), q), p);
  const correction = div(mul(s2, s2), mulAdd(s2, entry(CONVEXITY, 0), mul(mul(x, x), entry(CONVEXITY, 1))));
  return mul(f64x2.sqrt(s2), add(one(), correction));
}

// The relative change in s, by Householder's method of order 4 on f = ln c, given D = R(a) − R(a + s) and its log.
/** @inline */
function householderStep(x: v128, logC: v128, s: v128, D: v128, logD: v128): v128 {
  const h = div(x, s);
  const t = mul(s, entry(HALF, 0));
  const a = sub(h, t);
  const h2 = mul(h, h);
  const t2 = mul(t, t);
  const lambda = div(s, D);
  const shortfall = add(mulAdd(mul(a, a), entry(HALF, 0), logC), sub(entry(LN_SQRT_2PI, 0), logD));
  const newton = div(shortfall, lambda);
  // fₙ is sⁿ⁻¹·f⁽ⁿ⁾/f′, and λ = s·f′.
  const f2 = sub(sub(h2, t2), lambda);
  const f2Slope = sub(f64x2.neg(mulAdd(h2, entry(WHOLE, 0), t2)), mul(lambda, f2));
  const f3 = mulAdd(f2, f2, f2Slope);
  const f4 = add(mul(f2, add(f3, add(f2Slope, f2Slope))), sub(mul(h2, entry(WHOLE, 1)), mul(lambda, f3)));
  const above = mulAdd(mulAdd(mul(f3, entry(FRACTION, 0)), newton, f2), newton, one());
  const middle = mulAdd(mul(f2, f2), entry(FRACTION, 3), mul(f3, entry(FRACTION, 1)));
  const inner = mulAdd(mulAdd(mul(f4, entry(FRACTION, 2)), newton, middle), newton, mul(f2, entry(FRACTION, 4)));
  const step = div(mul(newton, above), mulAdd(inner, newton, one()));
  // Outside the range of the Mills ratio, or far from the root, a small step proves nothing.
  const trusted = v128.and(f64x2.ge(a, entry(MILLS, 0)), f64x2.lt(f64x2.abs(newton), one()));
  return choose(trusted, step, f64x2.splat(NaN));
}

// Five rows of `stride` bytes start at `logCs`: log prices, log strikes, the vols, and two of scratch.
export function totalVols(logCs: usize, stride: usize): void {
  const end = logCs + stride;
  const vols = stride * 2;
  const first = stride * 3;
  const second = stride * 4;
  for (let p = logCs; p < end; p += 16) {
    const k = v128.load(p + stride);
    const x = f64x2.abs(k);
    const logC = sub(v128.load(p), f64x2.pmin(k, f64x2.splat(0.0)));
    const logTwiceB = add(sub(logC, mul(x, entry(HALF, 0))), entry(LN_2, 0));
    v128.store(p, logC);
    v128.store(p + stride, x);
    v128.store(p + first, add(x, exp(logTwiceB)));
    v128.store(p + second, logTwiceB);
  }
  for (let p = logCs; p < end; p += 16) v128.store(p + second, sub(log(v128.load(p + first)), v128.load(p + second)));
  for (let p = logCs; p < end; p += 16) {
    v128.store(p + vols, firstGuess(v128.load(p + stride), v128.load(p + first), v128.load(p + second)));
  }
  for (let p = logCs; p < end; p += 16) v128.store(p + first, millsTerm(v128.load(p + stride), v128.load(p + vols)));
  for (let p = logCs; p < end; p += 16) v128.store(p + second, log(v128.load(p + first)));
  for (let p = logCs; p < end; p += 16) {
    const s = v128.load(p + vols);
    v128.store(
      p + first,
      householderStep(v128.load(p + stride), v128.load(p), s, v128.load(p + first), v128.load(p + second)),
    );
  }
  for (let p = logCs; p < end; p += 16) {
    v128.store(p + vols, finish(v128.load(p + stride), v128.load(p), v128.load(p + vols), v128.load(p + first)));
  }
}

/** @inline */
function millsTerm(x: v128, s: v128): v128 {
  return millsDifference(sub(div(x, s), mul(s, entry(HALF, 0))), s);
}

// Takes the step, and more if it was large. Most quotes under a total vol of ½ need only the one.
/** @inline */
function finish(x: v128, logC: v128, s: v128, step: v128): v128 {
  s = mulAdd(s, step, s);
  for (let i = 1; i < MAX_STEPS && v128.any_true(f64x2.gt(f64x2.abs(step), entry(LIMITS, 4))); i++) {
    const D = millsTerm(x, s);
    step = householderStep(x, logC, s, D, log(D));
    s = mulAdd(s, step, s);
  }
  const priceInRange = v128.and(f64x2.gt(logC, entry(LIMITS, 0)), f64x2.lt(logC, entry(LIMITS, 1)));
  const volInRange = v128.and(f64x2.lt(x, entry(LIMITS, 2)), f64x2.gt(s, entry(LIMITS, 3)));
  const converged = f64x2.le(f64x2.abs(step), entry(LIMITS, 4));
  return choose(v128.and(converged, v128.and(priceInRange, volInRange)), s, f64x2.splat(NaN));
}
