// The derivatives of Heston's ψ, from what its stages leave in the records.
import { one } from "@heston/simd/assembly/elementary";
import { add, dot, mul, mulAdd, pinned, productIm, productRe, splat, sub } from "@heston/simd/assembly/lanes";
import { SHORT, solve } from "./heston-psi";
import {
  ALONG_BETA,
  ALONG_S,
  B,
  BY_KAPPA,
  BY_RHO,
  BY_SIGMA,
  BY_T,
  BY_THETA,
  D,
  DERIVATIVE_ROWS,
  E,
  INVERSE_D,
  INVERSE_W,
  im,
  J,
  M,
  put,
  putProduct,
  Q,
  RECORD,
  RECORDS,
  ROW,
  re,
  Z,
} from "./heston-records";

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
