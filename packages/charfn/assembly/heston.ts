// Heston's ψ and its derivatives, two points at a time. src/heston/coefficients.ts is the twin and explains the
// symbols. A point where these formulas would lose digits gets NaN, and the twin takes it.
//
// Points come in and results go out as rows, real then imaginary. In between, each pair of points has a record, whose
// small offsets fold into the instructions. Each stage is its own short loop, because the processor overlaps the long
// dependency chains of several points only if it can see them at once.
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

// Rows hold 256 points, and a cache line that keeps them from sharing cache sets.
const ROW: usize = 264 * 8;
const Z_ROWS: usize = 65536;
const PSI_ROWS: usize = Z_ROWS + 2 * ROW;
const DERIVATIVE_ROWS: usize = Z_ROWS + 4 * ROW;
const RECORDS: usize = Z_ROWS + 16 * ROW;

const SHORT: f64 = 0.01;

// The complex fields of a record. B to BY_T are the derivatives in v0, κ, θ, σ, ρ and T.
const Z: usize = 0;
const B: usize = 32;
const BY_KAPPA: usize = 64;
const BY_THETA: usize = 96;
const BY_SIGMA: usize = 128;
const BY_RHO: usize = 160;
const BY_T: usize = 192;
const Q: usize = 224;
const D: usize = 256;
const INVERSE_D: usize = 288;
const M: usize = 320;
const E: usize = 352;
const X: usize = 384;
const LOG_W: usize = 416;
const INVERSE_W: usize = 448;
const J: usize = 480;
const ALONG_BETA: usize = 512;
const ALONG_S: usize = 544;
const RECORD: usize = 576;

/** @inline */
function re(at: usize, array: usize): v128 {
  return v128.load(at + array);
}

/** @inline */
function im(at: usize, array: usize): v128 {
  return v128.load(at + array + 16);
}

/** @inline */
function put(at: usize, array: usize, real: v128, imaginary: v128): void {
  v128.store(at + array, real);
  v128.store(at + array + 16, imaginary);
}

// array ← (real + i·imaginary) · factor
/** @inline */
function putProduct(at: usize, array: usize, real: v128, imaginary: v128, factor: usize): void {
  const a = re(at, factor);
  const b = im(at, factor);
  put(at, array, productRe(real, imaginary, a, b), productIm(real, imaginary, a, b));
}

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
    put(at, E, f64x2.neg(real), f64x2.neg(mul(signed, sinReduced(r))));
  }
  for (let at = RECORDS; at < end; at += RECORD) {
    putProduct(at, E, re(at, E), im(at, E), INVERSE_D);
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
  }
  for (let at = RECORDS; at < end; at += RECORD) v128.store(at + LOG_W + 16, atan2(im(at, X), add(one(), re(at, X))));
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

function solve(count: i32, v0: f64, kappa: f64, theta: f64, sigma: f64, rho: f64, T: f64, leastD: f64): bool {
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

// With δd and δm in BY_SIGMA and BY_RHO, out ← κθ·δ(σ²J)/σ² + v0·δB. BY_T holds ∂E/∂d.
function along(end: usize, out: usize, v0: f64, kappaThetaOverS: f64, T: f64): void {
  const half = pinned(splat(0.5));
  const ofB = pinned(splat(-0.5 * v0));
  const ofJ = pinned(splat(kappaThetaOverS));
  const Ts = pinned(splat(T));
  for (let at = RECORDS; at < end; at += RECORD) {
    const dERe = productRe(re(at, BY_T), im(at, BY_T), re(at, BY_SIGMA), im(at, BY_SIGMA));
    const dEIm = productIm(re(at, BY_T), im(at, BY_T), re(at, BY_SIGMA), im(at, BY_SIGMA));
    const dmRe = re(at, BY_RHO);
    const dmIm = im(at, BY_RHO);
    const dxRe = mul(
      half,
      add(productRe(dmRe, dmIm, re(at, E), im(at, E)), productRe(dERe, dEIm, re(at, M), im(at, M))),
    );
    const dxIm = mul(
      half,
      add(productIm(dmRe, dmIm, re(at, E), im(at, E)), productIm(dERe, dEIm, re(at, M), im(at, M))),
    );
    // δB = −(q·δE/2 + B·δx)/w and δ(σ²J) = T·δm − 2δx/w.
    const cRe = sub(mul(add(ofB, ofB), re(at, B)), add(ofJ, ofJ));
    const cIm = mul(add(ofB, ofB), im(at, B));
    const topRe = mulAdd(ofB, productRe(dERe, dEIm, re(at, Q), im(at, Q)), productRe(cRe, cIm, dxRe, dxIm));
    const topIm = mulAdd(ofB, productIm(dERe, dEIm, re(at, Q), im(at, Q)), productIm(cRe, cIm, dxRe, dxIm));
    putProduct(at, out, topRe, topIm, INVERSE_W);
    put(at, out, mulAdd(mul(ofJ, Ts), dmRe, re(at, out)), mulAdd(mul(ofJ, Ts), dmIm, im(at, out)));
  }
}

// Writes ψ and its six derivatives for `count` points. The one in σ loses digits as σ⁻², so σ must not be tiny.
export function derivatives(count: i32, v0: f64, kappa: f64, theta: f64, sigma: f64, rho: f64, T: f64): bool {
  const declined = solve(count, v0, kappa, theta, sigma, rho, T, SHORT / T);
  const end = RECORDS + <usize>((count + 1) >> 1) * RECORD;
  const kappaThetaOverS = (kappa * theta) / (sigma * sigma);
  const half = pinned(splat(0.5));
  for (let at = RECORDS; at < end; at += RECORD) {
    // e^(−dT) = 1 − dE waits in BY_THETA.
    const eRe = sub(one(), productRe(re(at, D), im(at, D), re(at, E), im(at, E)));
    const eIm = f64x2.neg(productIm(re(at, D), im(at, D), re(at, E), im(at, E)));
    put(at, BY_THETA, eRe, eIm);
    putProduct(at, BY_T, sub(mul(splat(T), eRe), re(at, E)), sub(mul(splat(T), eIm), im(at, E)), INVERSE_D);
    // In β: δm = −m/d and δd = 1 − δm.
    putProduct(at, BY_RHO, f64x2.neg(re(at, M)), f64x2.neg(im(at, M)), INVERSE_D);
    put(at, BY_SIGMA, sub(one(), re(at, BY_RHO)), f64x2.neg(im(at, BY_RHO)));
  }
  along(end, ALONG_BETA, v0, kappaThetaOverS, T);
  for (let at = RECORDS; at < end; at += RECORD) {
    // In s = σ²: δd = q/2d and δm = −δd.
    putProduct(at, BY_SIGMA, mul(half, re(at, Q)), mul(half, im(at, Q)), INVERSE_D);
    put(at, BY_RHO, f64x2.neg(re(at, BY_SIGMA)), f64x2.neg(im(at, BY_SIGMA)));
  }
  along(end, ALONG_S, v0, kappaThetaOverS, T);
  chainRule(end, v0, kappa, theta, sigma, rho);
  for (let part: usize = 0; part < 12; part++) {
    for (let at = RECORDS + B + 16 * part, row = DERIVATIVE_ROWS + part * ROW; at < end; at += RECORD, row += 16)
      v128.store(row, v128.load(at));
  }
  return declined;
}

// From the derivatives in β and s to those in the parameters.
function chainRule(end: usize, v0: f64, kappa: f64, theta: f64, sigma: f64, rho: f64): void {
  const ofS = pinned(splat(2.0 * sigma));
  const ofJ = pinned(splat((-2.0 * kappa * theta) / sigma));
  const ofQ = pinned(splat(-0.5 * v0));
  const kappaTheta = pinned(splat(kappa * theta));
  for (let at = RECORDS; at < end; at += RECORD) {
    // B′ = −q·e^(−dT)/2w².
    putProduct(at, BY_T, mul(ofQ, re(at, Q)), mul(ofQ, im(at, Q)), BY_THETA);
    putProduct(at, BY_T, re(at, BY_T), im(at, BY_T), INVERSE_W);
    putProduct(at, BY_T, re(at, BY_T), im(at, BY_T), INVERSE_W);
    put(at, BY_T, mulAdd(kappaTheta, re(at, B), re(at, BY_T)), mulAdd(kappaTheta, im(at, B), im(at, BY_T)));
    const jRe = re(at, J);
    const jIm = im(at, J);
    put(at, BY_THETA, mul(splat(kappa), jRe), mul(splat(kappa), jIm));
    put(at, BY_KAPPA, mulAdd(splat(theta), jRe, re(at, ALONG_BETA)), mulAdd(splat(theta), jIm, im(at, ALONG_BETA)));
    putProduct(at, BY_RHO, im(at, Z), f64x2.neg(re(at, Z)), ALONG_BETA);
    const sigmaRe = mulAdd(splat(rho), re(at, BY_RHO), dot(ofS, ofJ, re(at, ALONG_S), jRe));
    const sigmaIm = mulAdd(splat(rho), im(at, BY_RHO), dot(ofS, ofJ, im(at, ALONG_S), jIm));
    put(at, BY_SIGMA, sigmaRe, sigmaIm);
    put(at, BY_RHO, mul(splat(sigma), re(at, BY_RHO)), mul(splat(sigma), im(at, BY_RHO)));
  }
}
