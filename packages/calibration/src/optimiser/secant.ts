import { dot, type Matrix, multiply } from "./linear";

/** A step, the change in the gradient over it, and the part of that change which the known curvature explains. */
export interface Secant {
  step: number[];
  change: number[];
  explained: number[];
}

/**
 * Learns the part S of the Hessian that a stand-in such as JᵀJ leaves out. Market quotes are never fitted exactly, so
 * S is not small, and without it the last steps converge only linearly. This is the update of Dennis, Gay and Welsch
 * (1981), An adaptive nonlinear least-squares algorithm; τ shrinks what was learnt where the errors were larger.
 */
export function updateCorrection(S: Matrix, { step: s, change: y, explained }: Secant): Matrix {
  const ys = dot(y, s);
  if (!(ys > 0)) return S;
  const missing = y.map((entry, j) => entry - explained[j]);
  const Ss = multiply(S, s);
  const tau = Math.min(1, Math.abs(dot(s, missing) / dot(s, Ss)) || 1);
  const z = missing.map((entry, j) => entry - tau * Ss[j]);
  const zs = dot(z, s);
  return S.map((row, j) =>
    row.map((entry, k) => tau * entry + (z[j] * y[k] + y[j] * z[k] - (zs * y[j] * y[k]) / ys) / ys),
  );
}
