// Heston's ψ, in the stages of src/heston/coefficients.ts.
import {
  atan2,
  cosM1Reduced,
  expm1,
  halfTurns,
  logNearOne,
  oddSign,
  one,
  remainder,
  signOf,
  sinReduced,
} from "@heston/simd/assembly/elementary";
import {
  add,
  choose,
  div,
  dot,
  mul,
  mulAdd,
  pinned,
  productIm,
  productRe,
  splat,
  sub,
} from "@heston/simd/assembly/lanes";
import {
  B,
  D,
  E,
  INVERSE_D,
  INVERSE_W,
  im,
  J,
  LOG_W,
  M,
  PSI_ROWS,
  put,
  putProduct,
  Q,
  RECORD,
  RECORDS,
  ROW,
  re,
  X,
  Z,
  Z_ROWS,
} from "./heston-records";

// Below this |d|·T the formulas cancel.
export const SHORT: f64 = 0.01;

// q, d and 1/d. A point is declined if |d| is below `leastD`.
function roots(end: usize, kappa: f64, sigma: f64, rho: f64, leastD: f64): void {
  const kappa2 = pinned(splat(kappa * kappa));
  const linear = pinned(splat(sigma * (sigma - 2.0 * kappa * rho)));
  const quadratic = pinned(splat(sigma * sigma * (1.0 - rho) * (1.0 + rho)));
  const shortest = pinned(splat(leastD * leastD));
  const half = pinned(splat(0.5));
  for (let at = RECORDS, row = Z_ROWS; at < end; at += RECORD, row += 16) {
    const x = v128.load(row);
    const y = v128.load(row, ROW);
    put(at, Z, x, y);
    const y1 = add(y, one());
    put(at, Q, productRe(x, y, x, y1), productIm(x, y, x, y1));
    const a = mul(quadratic, x);
    const b = mulAdd(quadratic, y, linear);
    const d2Re = add(kappa2, productRe(x, y, a, b));
    const d2Im = productIm(x, y, a, b);
    const size = f64x2.sqrt(dot(d2Re, d2Im, d2Re, d2Im));
    const absRe = v128.xor(d2Re, signOf(d2Re));
    const large = f64x2.sqrt(mul(half, add(size, absRe)));
    // One division gives both 1/large and 1/size; an all-ones mask is a NaN.
    const inverse = v128.or(div(one(), mul(large, size)), f64x2.lt(size, shortest));
    const small = mul(mul(half, d2Im), mul(inverse, size));
    const left = f64x2.lt(d2Re, absRe);
    const dRe = choose(left, v128.xor(small, signOf(d2Im)), large);
    const dIm = choose(left, v128.xor(large, signOf(d2Im)), small);
    const inverseSize = mul(inverse, large);
    put(at, D, dRe, dIm);
    put(at, INVERSE_D, mul(dRe, inverseSize), f64x2.neg(mul(dIm, inverseSize)));
  }
}

// m = β − d = σ²n, taken as −σ²q/(β + d) where the difference would cancel.
function limits(end: usize, kappa: f64, sigma: f64, rho: f64): void {
  const kappas = pinned(splat(kappa));
  const rhoSigma = pinned(splat(rho * sigma));
  const minusS = pinned(splat(-sigma * sigma));
  for (let at = RECORDS; at < end; at += RECORD) {
    const betaRe = mulAdd(rhoSigma, im(at, Z), kappas);
    const betaIm = f64x2.neg(mul(rhoSigma, re(at, Z)));
    const sumRe = add(betaRe, re(at, D));
    const sumIm = add(betaIm, im(at, D));
    const factor = div(minusS, dot(sumRe, sumIm, sumRe, sumIm));
    const aligned = f64x2.gt(dot(betaRe, betaIm, re(at, D), im(at, D)), splat(0.0));
    const quotientRe = mul(factor, dot(re(at, Q), im(at, Q), sumRe, sumIm));
    const quotientIm = mul(factor, productRe(im(at, Q), re(at, Q), sumRe, sumIm));
    put(
      at,
      M,
      choose(aligned, quotientRe, sub(betaRe, re(at, D))),
      choose(aligned, quotientIm, sub(betaIm, im(at, D))),
    );
  }
}

// E = (1 − e^(−dT))/d and x = mE/2.
function decays(end: usize, T: f64): void {
  const minusT = pinned(splat(-T));
  const half = pinned(splat(0.5));
  for (let at = RECORDS; at < end; at += RECORD) v128.store(at + E, expm1(mul(re(at, D), minusT)));
  for (let at = RECORDS; at < end; at += RECORD) {
    const angle = mul(im(at, D), minusT);
    const turns = halfTurns(angle);
    const r = remainder(angle, turns);
    const growth = re(at, E);
    const signed = v128.xor(add(growth, one()), oddSign(turns));
    const odd = f64x2.lt(signed, splat(0.0));
    const real = mulAdd(signed, cosM1Reduced(r), choose(odd, sub(signed, one()), growth));
    putProduct(at, E, f64x2.neg(real), f64x2.neg(mul(signed, sinReduced(r))), INVERSE_D);
    putProduct(at, X, mul(half, re(at, M)), mul(half, im(at, M)), E);
  }
}

// ln w and 1/w, for w = 1 + x.
function logarithms(end: usize): void {
  const half = pinned(splat(0.5));
  const smallest = pinned(splat(1.0e-4));
  for (let at = RECORDS; at < end; at += RECORD) {
    const xRe = re(at, X);
    const xIm = im(at, X);
    const wRe = add(one(), xRe);
    const norm = dot(wRe, xIm, wRe, xIm);
    const inverse = v128.or(div(one(), norm), f64x2.lt(norm, smallest));
    put(at, INVERSE_W, mul(wRe, inverse), f64x2.neg(mul(xIm, inverse)));
    v128.store(at + LOG_W, mul(half, logNearOne(norm, dot(xRe, xIm, add(one(), wRe), xIm))));
    v128.store(at + LOG_W + 16, atan2(xIm, wRe));
  }
}

// Writes ψ for `count` points. Returns whether it may have declined any.
export function logCharacteristic(count: i32, v0: f64, kappa: f64, theta: f64, sigma: f64, rho: f64, T: f64): bool {
  // J cancels where |d|·T is small, which matters only if κθ·J is a large part of ψ.
  return solve(
    count,
    v0,
    kappa,
    theta,
    sigma,
    rho,
    T,
    v0 > kappa * theta * T ? (SHORT * kappa * theta) / v0 : SHORT / T,
  );
}

export function solve(count: i32, v0: f64, kappa: f64, theta: f64, sigma: f64, rho: f64, T: f64, leastD: f64): bool {
  const end = RECORDS + <usize>((count + 1) >> 1) * RECORD;
  roots(end, kappa, sigma, rho, leastD);
  limits(end, kappa, sigma, rho);
  decays(end, T);
  logarithms(end);
  const minusHalf = pinned(splat(-0.5));
  const ofM = pinned(splat(T / (sigma * sigma)));
  const ofLog = pinned(splat(-2.0 / (sigma * sigma)));
  const kappaTheta = pinned(splat(kappa * theta));
  const v0s = pinned(splat(v0));
  let total = splat(0.0);
  for (let at = RECORDS, row = PSI_ROWS; at < end; at += RECORD, row += 16) {
    putProduct(at, B, mul(minusHalf, re(at, Q)), mul(minusHalf, im(at, Q)), E);
    putProduct(at, B, re(at, B), im(at, B), INVERSE_W);
    put(at, J, dot(ofM, ofLog, re(at, M), re(at, LOG_W)), dot(ofM, ofLog, im(at, M), im(at, LOG_W)));
    const psiRe = dot(kappaTheta, v0s, re(at, J), re(at, B));
    v128.store(row, psiRe);
    v128.store(row, dot(kappaTheta, v0s, im(at, J), im(at, B)), ROW);
    total = add(total, psiRe);
  }
  return v128.any_true(f64x2.ne(total, total));
}
