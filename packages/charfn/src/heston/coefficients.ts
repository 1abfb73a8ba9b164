// ψ(z) = κθ·J + v0·B, where B′ = −q/2 − βB + σ²B²/2, B(0) = 0, J = ∫B, q = z(z + i) and β = κ − iρσz.
// This is the form of Albrecher et al. (2007), arranged so that nothing cancels as σ, κ or T vanish. It is the twin
// of assembly/heston.ts, and also serves the points that the kernel declines.
import {
  abs,
  add,
  type Complex,
  complex,
  div,
  exp,
  expm1,
  log,
  log1p,
  mul,
  neg,
  scale,
  sqrt,
  sub,
} from "@heston/complex";
import type { HestonParameters } from "./parameters";

const ZERO: Complex = { re: 0, im: 0 };
const ONE: Complex = { re: 1, im: 0 };
/** Below this |d|·T the closed forms cancel. */
const SHORT = 0.02;
const SERIES_TERMS = 9;

/** The Riccati equation at one point, with s = σ² and d² = β² + s·q. */
interface Equation {
  q: Complex;
  beta: Complex;
  s: number;
  d2: Complex;
}

/** B and J, or their derivatives in one variable. */
interface Pair {
  B: Complex;
  J: Complex;
}

/** The solution, with the quantities that its derivatives reuse. */
interface Solution extends Pair {
  d: Complex;
  /** (β − d)/s, the limit of B. */
  n: Complex;
  /** (1 − e^(−dT))/d. */
  E: Complex;
  /** 1 + x, where x = s·n·E/2. */
  w: Complex;
  x: Complex;
  logW: Complex;
}

function equationAt({ kappa, sigma, rho }: HestonParameters, z: Complex): Equation {
  const isz = complex(-sigma * z.im, sigma * z.re);
  const factor = sub(complex(sigma - 2 * kappa * rho), scale(isz, (1 - rho) * (1 + rho)));
  return {
    q: mul(z, complex(z.re, z.im + 1)),
    beta: sub(complex(kappa), scale(isz, rho)),
    s: sigma * sigma,
    d2: add(complex(kappa * kappa), mul(isz, factor)),
  };
}

function solve(equation: Equation, T: number): Solution {
  const { q, beta, s } = equation;
  const d = sqrt(equation.d2);
  const E = abs(d) === 0 ? complex(T) : neg(div(expm1(scale(d, -T)), d));
  const aligned = beta.re * d.re + beta.im * d.im > 0;
  const n = aligned ? neg(div(q, add(beta, d))) : scale(sub(beta, d), 1 / s);
  const x = scale(mul(n, E), s / 2);
  let w = add(ONE, x);
  let logW = log1p(x);
  if (!aligned && abs(w) < 0.1 && abs(d) * T > 1) {
    // Near z = −i with κ < ρσ, both terms of w = (β + d − (β − d)e^(−dT))/2d are tiny, and 1 + x has lost them.
    w = div(add(div(q, n), scale(mul(n, exp(scale(d, -T))), s)), scale(d, -2));
    logW = log(w);
  }
  const logRatio = abs(x) < 1e-17 ? ONE : div(logW, x);
  const closed = { B: scale(div(mul(q, E), w), -0.5), J: mul(n, sub(complex(T), mul(E, logRatio))) };
  const { B, J } = abs(q) === 0 || Math.max(abs(d), abs(beta)) * T < SHORT ? series(equation, T) : closed;
  return { B, J, d, n, E, w, x, logW };
}

/** Taylor's series in T, straight from the equation. */
function series({ q, beta, s }: Equation, T: number): Pair {
  const terms = [ZERO, scale(q, -T / 2)];
  for (let k = 1; k < SERIES_TERMS; k++) {
    let square = ZERO;
    for (let j = 1; j < k; j++) square = add(square, mul(scale(terms[j], s / 2), terms[k - j]));
    terms.push(scale(sub(square, mul(beta, terms[k])), T / (k + 1)));
  }
  return { B: terms.reduceRight(add), J: terms.map((term, k) => scale(term, T / (k + 1))).reduceRight(add) };
}

/** The derivatives of B and J in β and in s. */
function slopes(equation: Equation, solution: Solution, T: number): { byBeta: Pair; byS: Pair } {
  const { q, beta, s } = equation;
  const { d, n, E, w, x, logW, B } = solution;
  if (abs(q) === 0 || T === 0) return { byBeta: { B: ZERO, J: ZERO }, byS: { B: ZERO, J: ZERO } };
  if (abs(d) * T < SHORT) return slopesByDifferences(equation, T);
  const dEdd = div(sub(scale(exp(scale(d, -T)), T), E), d);
  const nE = mul(n, E);
  const along = (dd: Complex, dn: Complex, ds: number): Pair => {
    const dE = mul(dEdd, dd);
    const dnE = add(mul(dn, E), mul(n, dE));
    const dw = scale(add(scale(dnE, s), scale(nE, ds)), 0.5);
    return { B: neg(div(add(scale(mul(q, dE), 0.5), mul(B, dw)), w)), J: sub(scale(dn, T), div(dnE, w)) };
  };
  const byS = along(div(scale(q, 0.5), d), div(scale(mul(n, n), 0.5), d), 1);
  // J also holds s outside n and E, which adds (nE)²/2 · (ln w − x/w)/x².
  const remainder =
    abs(x) < 1e-4
      ? add(complex(1 / 2), mul(x, add(complex(-2 / 3), scale(x, 3 / 4))))
      : div(sub(logW, div(x, w)), mul(x, x));
  return {
    byBeta: along(div(beta, d), neg(div(n, d)), 0),
    byS: { B: byS.B, J: add(byS.J, scale(mul(mul(nE, nE), remainder), 0.5)) },
  };
}

/** Where d vanishes the closed slopes are 0/0, but B and J are smooth, so five-point differences give ten digits. */
function slopesByDifferences({ q, beta, s, d2 }: Equation, T: number): { byBeta: Pair; byS: Pair } {
  const slope = (step: number, shifted: (h: number) => Equation): Pair => {
    const [a, b, c, d] = [-2, -1, 1, 2].map((n) => solve(shifted(n * step), T));
    const of = (part: keyof Pair): Complex =>
      scale(add(sub(a[part], d[part]), scale(sub(c[part], b[part]), 8)), 1 / (12 * step));
    return { B: of("B"), J: of("J") };
  };
  const shiftBeta = (h: number): Equation => {
    const shifted = add(beta, complex(h));
    return { q, beta: shifted, s, d2: add(d2, scale(add(beta, shifted), h)) };
  };
  return {
    byBeta: slope(2e-3 / (T * (1 + abs(beta) * T)), shiftBeta),
    byS: slope(1e-2 / (T * T * abs(q)), (h) => ({ q, beta, s: s + h, d2: add(d2, scale(q, h)) })),
  };
}

function weigh({ v0, kappa, theta }: HestonParameters, { B, J }: Pair): Complex {
  return add(scale(J, kappa * theta), scale(B, v0));
}

/** ψ(z). */
export function hestonLogCharacteristic(parameters: HestonParameters, z: Complex, T: number): Complex {
  return weigh(parameters, solve(equationAt(parameters, z), T));
}

/** The derivatives of ψ(z) in v0, κ, θ, σ, ρ and T, in that order. */
export function hestonDerivatives(parameters: HestonParameters, z: Complex, T: number): Complex[] {
  const { kappa, theta, sigma, rho } = parameters;
  const equation = equationAt(parameters, z);
  const solution = solve(equation, T);
  const { B, J } = solution;
  const { byBeta, byS } = slopes(equation, solution, T);
  const psiBeta = weigh(parameters, byBeta);
  const rotated = mul(complex(z.im, -z.re), psiBeta);
  return [
    B,
    add(scale(J, theta), psiBeta),
    scale(J, kappa),
    add(scale(rotated, rho), scale(weigh(parameters, byS), 2 * sigma)),
    scale(rotated, sigma),
    weigh(parameters, { B: timeSlope(equation, solution, T), J: B }),
  ];
}

/** B′(T). */
function timeSlope({ q, beta, s }: Equation, { B, d, w }: Solution, T: number): Complex {
  if (abs(q) === 0 || abs(d) * T < 1) return sub(mul(B, sub(scale(B, s / 2), beta)), scale(q, 0.5));
  return scale(div(mul(q, exp(scale(d, -T))), mul(w, w)), -0.5);
}
