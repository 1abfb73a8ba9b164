// Piecewise Heston through Heston's kernel. A Riccati flow is a Möbius map, so the solution from any start y₀ follows
// from the solution B from zero. With h = B/P, g = B′/P = 1 − βh + RBh and w = 1 − Ry₀h, a period gives
//   y = B + y₀g/w   and   ∫y = ∫B + L,   where L = −(ln w)/R.
import { add, type Complex, type ComplexArray, complex, div, log1p, mul, neg, scale, sub } from "@heston/complex";
import { hestonBatch, hestonDerivativesBatch } from "../heston/batch";
import { solveRiccati } from "../riccati";
import { addInto, at, put, scratchArray } from "../scratch";
import { coefficientsAt, type Period } from "./periods";

const ONE: Complex = { re: 1, im: 0 };
const PER_PIECE = 4;

const pool: ((count: number) => ComplexArray)[] = [];

/** Working array number `index`. */
function row(index: number, count: number): ComplexArray {
  pool[index] ??= scratchArray();
  return pool[index](count);
}

// Rows 0 to 5 are temporary. Period i then keeps its B, and the y₀ that it started from and the L that it gave.
const fromZeroRow = (i: number, count: number): ComplexArray => row(6 + 3 * i, count);
const startRow = (i: number, count: number): ComplexArray => row(7 + 3 * i, count);
const logRow = (i: number, count: number): ComplexArray => row(8 + 3 * i, count);

/** ψ at the first `count` points, into `out`. Returns y at time zero, which is ∂ψ/∂v0, in a working array. */
export function piecewiseBatch(
  v0: number,
  periods: readonly Period[],
  points: ComplexArray,
  count: number,
  out: ComplexArray,
): ComplexArray {
  let y = startRow(periods.length - 1, count);
  for (const part of [y.re, y.im, out.re, out.im]) part.fill(0, 0, count);
  for (let i = periods.length - 1; i >= 0; i--) {
    const { kappa, theta, sigma, rho, length } = periods[i];
    const [A, B, L] = [row(0, count), fromZeroRow(i, count), logRow(i, count)];
    const next = i > 0 ? startRow(i - 1, count) : row(1, count);
    hestonBatch({ v0: 0, kappa, theta, sigma, rho }, points, count, length, A);
    hestonBatch({ v0: 1, kappa, theta: 0, sigma, rho }, points, count, length, B);
    advance(periods[i], points, count, B, y, next, L);
    addInto(out, A, count);
    addInto(out, L, count, kappa * theta);
    y = next;
  }
  addInto(out, y, count, v0);
  return y;
}

/** One period's y and L. It is the hot loop, so it works on bare parts. */
function advance(
  period: Period,
  points: ComplexArray,
  count: number,
  B: ComplexArray,
  start: ComplexArray,
  y: ComplexArray,
  L: ComplexArray,
): void {
  const { kappa, sigma, rho, length } = period;
  const R = (sigma * sigma) / 2;
  for (let j = 0; j < count; j++) {
    const [uRe, uIm, bRe, bIm] = [points.re[j], points.im[j], B.re[j], B.im[j]];
    const pRe = 0.5 * (uIm * (uIm + 1) - uRe * uRe);
    const pIm = -uRe * (uIm + 0.5);
    // t = y₀h, and then y₀g = y₀ + t·(RB − β).
    const inverse = 1 / (pRe * pRe + pIm * pIm);
    const hRe = (bRe * pRe + bIm * pIm) * inverse;
    const hIm = (bIm * pRe - bRe * pIm) * inverse;
    const tRe = start.re[j] * hRe - start.im[j] * hIm;
    const tIm = start.re[j] * hIm + start.im[j] * hRe;
    const wRe = 1 - R * tRe;
    const wIm = -R * tIm;
    if (!(wRe > 0.1 && inverse > 0)) {
      // Here w may have wound about zero, or lost its digits.
      const coefficients = coefficientsAt(period, at(points, j));
      const { value, integral } = solveRiccati(coefficients, length, at(start, j));
      put(y, j, value);
      put(L, j, sub(integral, solveRiccati(coefficients, length).integral));
      continue;
    }
    const cRe = R * bRe - kappa - rho * sigma * uIm;
    const cIm = R * bIm + rho * sigma * uRe;
    const topRe = start.re[j] + tRe * cRe - tIm * cIm;
    const topIm = start.im[j] + tRe * cIm + tIm * cRe;
    const norm = wRe * wRe + wIm * wIm;
    y.re[j] = bRe + (topRe * wRe + topIm * wIm) / norm;
    y.im[j] = bIm + (topIm * wRe - topRe * wIm) / norm;
    const linear = R * (Math.abs(tRe) + Math.abs(tIm)) < 1e-17;
    L.re[j] = linear ? tRe : (-0.5 * Math.log1p(wIm * wIm - R * tRe * (1 + wRe))) / R;
    L.im[j] = linear ? tIm : -Math.atan(wIm / wRe) / R;
  }
}

/**
 * The derivatives of ψ in v0, in each period's κ, θ, σ and ρ if `byPiece` is given, and in the maturity. One sweep
 * forward in time carries a = ∂ψ/∂y, so the cost grows with the number of pieces, not with its square.
 */
export function piecewiseDerivatives(
  v0: number,
  periods: readonly Period[],
  points: ComplexArray,
  count: number,
  out: { v0: ComplexArray; byPiece?: readonly ComplexArray[]; maturity?: ComplexArray },
): void {
  const initial = piecewiseBatch(v0, periods, points, count, out.v0);
  for (let j = 0; j < count; j++) put(out.v0, j, at(initial, j));
  const adjoint = row(2, count);
  adjoint.re.fill(v0, 0, count);
  adjoint.im.fill(0, 0, count);
  periods.forEach((period, i) => {
    const { kappa, theta, sigma, rho, length } = period;
    const own = out.byPiece?.slice(PER_PIECE * i, PER_PIECE * (i + 1));
    const ofB = [row(3, count), undefined, row(4, count), row(5, count)] as const;
    if (own) {
      hestonDerivativesBatch({ v0: 0, kappa, theta, sigma, rho }, points, count, length, [undefined, ...own]);
      hestonDerivativesBatch({ v0: 1, kappa, theta: 0, sigma, rho }, points, count, length, [undefined, ...ofB]);
    }
    const [Bs, starts, Ls] = [fromZeroRow(i, count), startRow(i, count), logRow(i, count)];
    for (let j = 0; j < count; j++) {
      const u = at(points, j);
      const slopes = sensitivities(period, u, at(Bs, j), at(starts, j), at(adjoint, j));
      put(adjoint, j, slopes.byStart);
      if (!own) continue;
      const alongU = mul(complex(u.im, -u.re), slopes.byBeta);
      const L = at(Ls, j);
      accumulate(own[0], j, add(mul(slopes.byB, at(ofB[0], j)), add(slopes.byBeta, scale(L, theta))));
      accumulate(own[1], j, scale(L, kappa));
      accumulate(own[2], j, add(mul(slopes.byB, at(ofB[2], j)), add(scale(alongU, rho), scale(slopes.byR, sigma))));
      accumulate(own[3], j, add(mul(slopes.byB, at(ofB[3], j)), scale(alongU, sigma)));
    }
  });
  // A later expiry starts the last period from P·dT instead of zero.
  for (let j = 0; out.maturity && j < count; j++) {
    put(out.maturity, j, mul(at(adjoint, j), coefficientsAt(periods[0], at(points, j)).P));
  }
}

/** The partial derivatives of a·y + κθ·L in y₀, B, β and R. */
function sensitivities(
  period: Period,
  u: Complex,
  B: Complex,
  start: Complex,
  a: Complex,
): Record<"byStart" | "byB" | "byBeta" | "byR", Complex> {
  const { P, beta, R } = coefficientsAt(period, u);
  const drift = period.kappa * period.theta;
  const inverseP = P.re === 0 && P.im === 0 ? P : div(ONE, P);
  const h = mul(B, inverseP);
  const t = mul(start, h);
  const q = scale(t, R);
  const inverseW = div(ONE, sub(ONE, q));
  const gOverW = mul(add(ONE, mul(h, sub(scale(B, R), beta))), inverseW);
  const aOverW = mul(a, inverseW);
  const throughW = mul(aOverW, gOverW);
  const byH = add(mul(aOverW, sub(scale(B, 2 * R), beta)), scale(inverseW, drift));
  // (q/w + ln w)/q², which cancels for small q.
  const curvature =
    Math.abs(q.re) + Math.abs(q.im) < 1e-4
      ? add(complex(1 / 2), mul(q, add(complex(2 / 3), scale(q, 3 / 4))))
      : div(add(mul(q, inverseW), log1p(neg(q))), mul(q, q));
  return {
    byStart: add(throughW, scale(mul(h, inverseW), drift)),
    byB: add(a, mul(mul(start, inverseP), add(byH, scale(mul(start, throughW), R)))),
    byBeta: neg(mul(aOverW, t)),
    byR: mul(t, add(add(mul(aOverW, B), mul(throughW, start)), scale(mul(t, curvature), drift))),
  };
}

function accumulate(out: ComplexArray, j: number, term: Complex): void {
  put(out, j, add(at(out, j), term));
}
