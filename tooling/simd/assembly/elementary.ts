// Branch-free f64x2 elementary functions, good to a few units in the last place. Arguments are reduced as in Cody
// and Waite (1980); scripts/coefficients.js prints the polynomials.
import { add, choose, div, entry, mul, mulAdd, sub } from "./lanes";

const EXP = memory.data<f64>([
  0.5000000000000001, 0.16666666666666669, 0.041666666666624164, 0.008333333333330065, 0.0013888888917196719,
  0.00019841269863040545, 0.000024801521322368692, 0.0000027557268480310024, 2.7620075879983367e-7,
  2.5100375832561234e-8,
]);
const SIN = memory.data<f64>([
  -0.16666666666666666, 0.008333333333333316, -0.00019841269841254974, 0.0000027557319219163234, -2.5052107616996182e-8,
  1.6058977312464087e-10, -7.643970296798572e-13, 2.7314447669863995e-15,
]);
const COS = memory.data<f64>([
  -0.5, 0.04166666666666634, -0.0013888888888860709, 0.000024801587292446213, -2.755731776732053e-7,
  2.0876630867422994e-9, -1.1464689885720029e-11, 4.6276759850181716e-14,
]);
const LOG = memory.data<f64>([
  0.666666666666667, 0.39999999999899505, 0.28571428625975487, 0.2222221113479508, 0.18182889125261723,
  0.15331721600556042, 0.14616449685043403,
]);
const ATAN = memory.data<f64>([
  -0.3333333333333325, 0.19999999999898407, -0.1428571426609662, 0.11111109636534361, -0.09090852557176049,
  0.0769105515839315, -0.06649613695291669, 0.05736332165907642, -0.04483334622272885, 0.022750526993361664,
]);

// Adding this rounds to a whole number and leaves it in the low bits.
const ROUNDER = memory.data<f64>([6755399441055744.0]);
const ONE = memory.data<f64>([1.0]);
const SIGN = memory.data<f64>([-0.0]);
// 1/ln 2, then ln 2 in two parts; the first has trailing zeros, so its multiples are exact.
const LN2 = memory.data<f64>([1.4426950408889634, 0.6931471803691238, 1.9082149292705877e-10]);
// 1/π, then π in two parts, likewise.
const PI = memory.data<f64>([0.3183098861837907, 3.1415926534682512, 1.2154201013012384e-10]);
// The range of exp. The lower end rounds to the exponent field of zero.
const EXP_RANGE = memory.data<f64>([-709.0, 709.0]);
const SQRT_HALF = memory.data<f64>([0.7071067811865476]);
const OCTANT = memory.data<f64>([0.41421356237309503, 0.7853981633974483, 1.5707963267948966, 3.141592653589793]);

/** @inline */
export function one(): v128 {
  return entry(ONE, 0);
}

// The sign bit of each lane, to pass to `v128.xor`.
/** @inline */
export function signOf(x: v128): v128 {
  return v128.and(x, entry(SIGN, 0));
}

// Polynomials go by Estrin's scheme, whose dependency chain is far shorter than Horner's.
/** @inline */
function linear(table: usize, from: i32, x: v128): v128 {
  return mulAdd(entry(table, from + 1), x, entry(table, from));
}

/** @inline */
function cubic(table: usize, from: i32, x: v128, x2: v128): v128 {
  return mulAdd(linear(table, from + 2, x), x2, linear(table, from, x));
}

/** @inline */
function degree7(table: usize, x: v128): v128 {
  const x2 = mul(x, x);
  return mulAdd(cubic(table, 4, x, x2), mul(x2, x2), cubic(table, 0, x, x2));
}

/** @inline */
function degree9(table: usize, x: v128): v128 {
  const x2 = mul(x, x);
  const x4 = mul(x2, x2);
  return mulAdd(mulAdd(linear(table, 8, x), x4, cubic(table, 4, x, x2)), x4, cubic(table, 0, x, x2));
}

// 2ⁿ(eʳ − 1) + (2ⁿ − offset), for x = n·ln 2 + r.
/** @inline */
function expMinus(x: v128, subtractOne: bool): v128 {
  const clamped = f64x2.pmin(f64x2.pmax(x, entry(EXP_RANGE, 0)), entry(EXP_RANGE, 1));
  const rounded = mulAdd(clamped, entry(LN2, 0), entry(ROUNDER, 0));
  const n = sub(rounded, entry(ROUNDER, 0));
  const r = sub(sub(clamped, mul(n, entry(LN2, 1))), mul(n, entry(LN2, 2)));
  const power = i64x2.add(i64x2.shl(rounded, 52), one());
  return mulAdd(mulAdd(mul(r, r), degree9(EXP, r), r), power, subtractOne ? sub(power, one()) : power);
}

// eˣ. It is 0 below −708.8, and stays at e⁷⁰⁹ above 709.
/** @inline */
export function exp(x: v128): v128 {
  return expMinus(x, false);
}

/** @inline */
export function expm1(x: v128): v128 {
  return expMinus(x, true);
}

// The nearest whole number n of half turns in x, in the form that `remainder` and `oddSign` take. Then
// sin x = ±sinReduced(r) and cos x = ±(1 + cosM1Reduced(r)), to full absolute accuracy for |x| < 1e6.
/** @inline */
export function halfTurns(x: v128): v128 {
  return mulAdd(x, entry(PI, 0), entry(ROUNDER, 0));
}

// r = x − nπ.
/** @inline */
export function remainder(x: v128, turns: v128): v128 {
  const n = sub(turns, entry(ROUNDER, 0));
  return sub(sub(x, mul(n, entry(PI, 1))), mul(n, entry(PI, 2)));
}

// A sign bit where n is odd, to pass to `v128.xor`.
/** @inline */
export function oddSign(turns: v128): v128 {
  return i64x2.shl(turns, 63);
}

// sin r, for |r| ≤ π/2.
/** @inline */
export function sinReduced(r: v128): v128 {
  const r2 = mul(r, r);
  return mulAdd(mul(r, r2), degree7(SIN, r2), r);
}

// cos r − 1, for |r| ≤ π/2.
/** @inline */
export function cosM1Reduced(r: v128): v128 {
  const r2 = mul(r, r);
  return mul(r2, degree7(COS, r2));
}

// The whole number e, as an integer, that puts x/2ᵉ in [√½, √2), biased by 1023.
/** @inline */
function biasedExponent(x: v128): v128 {
  return i64x2.shr_u(i64x2.add(i64x2.sub(x, entry(SQRT_HALF, 0)), one()), 52);
}

// 2⁻ᵉ.
/** @inline */
function inversePower(biased: v128): v128 {
  return i64x2.sub(i64x2.add(one(), one()), i64x2.shl(biased, 52));
}

const EXPONENT_BIAS = memory.data<f64>([6755399441056767.0]);

// e·ln 2 + ln(1 + f), by the series in s = f/(2 + f).
/** @inline */
function logOfParts(biased: v128, f: v128): v128 {
  const e = sub(v128.or(biased, entry(ROUNDER, 0)), entry(EXPONENT_BIAS, 0));
  const s = div(f, add(add(one(), one()), f));
  const w = mul(s, s);
  const w2 = mul(w, w);
  const series = mulAdd(mulAdd(entry(LOG, 6), w2, linear(LOG, 4, w)), mul(w2, w2), cubic(LOG, 0, w, w2));
  return mulAdd(e, entry(LN2, 1), add(f, mulAdd(s, sub(mul(w, series), f), mul(e, entry(LN2, 2)))));
}

// ln x, for x from 1e-307 to 1e307.
/** @inline */
export function log(x: v128): v128 {
  const biased = biasedExponent(x);
  return logOfParts(biased, sub(mul(x, inversePower(biased)), one()));
}

// ln y, given also y − 1 from a formula that keeps its digits near y = 1.
/** @inline */
export function logNearOne(y: v128, yMinusOne: v128): v128 {
  const biased = biasedExponent(y);
  const power = inversePower(biased);
  return logOfParts(biased, choose(f64x2.eq(power, one()), yMinusOne, sub(mul(y, power), one())));
}

// The angle of x + iy in [−π, π], for a point other than the origin.
/** @inline */
export function atan2(y: v128, x: v128): v128 {
  const absX = v128.xor(x, signOf(x));
  const absY = v128.xor(y, signOf(y));
  const low = f64x2.pmin(absX, absY);
  const high = f64x2.pmax(absX, absY);
  // Past π/8, measure the angle from the diagonal.
  const diagonal = f64x2.gt(low, mul(high, entry(OCTANT, 0)));
  const t = div(sub(low, v128.and(diagonal, high)), add(high, v128.and(diagonal, low)));
  const t2 = mul(t, t);
  const inOctant = add(mulAdd(mul(t, t2), degree9(ATAN, t2), t), v128.and(diagonal, entry(OCTANT, 1)));
  const inQuadrant = choose(f64x2.gt(absY, absX), sub(entry(OCTANT, 2), inOctant), inOctant);
  const inHalfPlane = choose(f64x2.lt(x, absX), sub(entry(OCTANT, 3), inQuadrant), inQuadrant);
  return v128.xor(inHalfPlane, signOf(y));
}
