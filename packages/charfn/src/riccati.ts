// y′ = P − βy + Ry², the equation behind every transform of a square-root process (Duffie, Pan and Singleton, 2000).
import {
  abs,
  add,
  arg,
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
import { HestonError } from "@heston/core";

/** The constant coefficients of y′ = P − βy + Ry². For a variance process, R is σ²/2. */
export interface RiccatiCoefficients {
  readonly P: Complex;
  readonly beta: Complex;
  readonly R: number;
}

/** y(τ), and its integral from 0 to τ. */
export interface RiccatiSolution {
  readonly value: Complex;
  readonly integral: Complex;
}

const ZERO: Complex = { re: 0, im: 0 };
const ONE: Complex = { re: 1, im: 0 };
const SERIES_RADIUS = 0.1;
const SERIES_TERMS = 16;

/**
 * Solves y′ = P − βy + Ry² over `tau` years from y(0) = `start`. The integral follows the solution continuously, so
 * it has no branch jumps, and both results keep their digits as R, β or τ tend to zero.
 */
export function solveRiccati(coefficients: RiccatiCoefficients, tau: number, start: Complex = ZERO): RiccatiSolution {
  const { P, beta, R } = coefficients ?? {};
  if (
    typeof P?.re !== "number" ||
    typeof beta?.re !== "number" ||
    typeof start?.re !== "number" ||
    !(R >= 0 && tau >= 0)
  ) {
    throw new HestonError(
      "invalid-argument",
      "P, beta and start must each be { re, im }, and R and tau numbers of at least 0.",
    );
  }
  if (tau === 0 || (isZero(P) && isZero(start))) return { value: start, integral: ZERO };
  const d = R === 0 ? beta : sqrt(sub(mul(beta, beta), scale(P, 4 * R)));
  const dTau = scale(d, tau);
  const { E, lag } = decayIntegrals(d, dTau, tau);
  const decay = exp(neg(dTau));
  if (R === 0 || (isZero(d) && isZero(beta) && isZero(start))) {
    return { value: add(mul(start, decay), mul(P, E)), integral: add(mul(start, E), mul(P, lag)) };
  }

  // The roots are y₋ = m/R and y₊ = n/R. One of β ± d may cancel, so that root comes from mn = PR.
  let m = scale(sub(beta, d), 0.5);
  let n = scale(add(beta, d), 0.5);
  const minusIsSmaller = abs(m) <= abs(n);
  const yMinus = !minusIsSmaller ? scale(m, 1 / R) : isZero(n) ? ZERO : div(P, n);
  if (minusIsSmaller) m = scale(yMinus, R);
  else n = div(P, yMinus);

  const fromMinus = sub(scale(start, R), m);
  const fromPlus = sub(scale(start, R), n);
  const z = mul(fromMinus, E);
  const w = abs(fromMinus) <= abs(fromPlus) ? sub(ONE, z) : sub(decay, mul(fromPlus, E));
  const value = div(add(mul(start, sub(decay, mul(m, E))), mul(P, E)), w);

  const turns = windingNumber(w, fromMinus, fromPlus, d, tau);
  if (turns === 0 && abs(z) < SERIES_RADIUS) {
    // y₋τ − (ln w)/R, with the terms that cancel taken out by hand.
    const bend = mul(mul(sub(start, yMinus), E), logRemainder(z));
    return { value, integral: add(add(mul(start, E), mul(mul(yMinus, d), lag)), bend) };
  }
  const logW = add(abs(z) < 0.5 ? log1p(neg(z)) : log(w), complex(0, 2 * Math.PI * turns));
  return { value, integral: sub(scale(yMinus, tau), scale(logW, 1 / R)) };
}

/** The time at which the solution from `start` becomes infinite, or Infinity. Only real parts are read. */
export function riccatiExplosionTime({ P, beta, R }: RiccatiCoefficients, start: number = 0): number {
  if (R === 0) return Infinity;
  // Andersen and Piterbarg (2007), applied to y − start.
  const b = 2 * R * start - beta.re;
  const discriminant = beta.re ** 2 - 4 * P.re * R;
  const g = Math.sqrt(Math.abs(discriminant));
  if (discriminant < 0) return (2 * Math.atan2(g, b)) / g;
  const rise = 4 * R * (P.re + start * (R * start - beta.re));
  if (b <= 0 || rise <= 0) return Infinity;
  return g === 0 ? 2 / b : Math.log1p((2 * g * (b + g)) / rise) / g;
}

/** E = (1 − e^(−dτ))/d, and lag = (τ − E)/d, its integral. */
function decayIntegrals(d: Complex, dTau: Complex, tau: number): { E: Complex; lag: Complex } {
  if (abs(dTau) >= SERIES_RADIUS) {
    const E = div(neg(expm1(neg(dTau))), d);
    return { E, lag: div(sub(complex(tau), E), d) };
  }
  let series = ONE;
  for (let j = 12; j > 2; j--) series = sub(ONE, scale(mul(series, dTau), 1 / j));
  const lag = scale(series, (tau * tau) / 2);
  return { E: sub(complex(tau), mul(d, lag)), lag };
}

/** −ln(1 − z)/z − 1, for small z. */
function logRemainder(z: Complex): Complex {
  let sum = ZERO;
  for (let j = SERIES_TERMS + 1; j > 1; j--) sum = mul(z, complex(sum.re + 1 / j, sum.im));
  return sum;
}

/** How often w(t) = (1 − Ge^(−dt))/(1 − G), with G = (y₀ − y₋)/(y₀ − y₊), has wound about zero by t = τ. */
function windingNumber(w: Complex, fromMinus: Complex, fromPlus: Complex, d: Complex, tau: number): number {
  if (abs(fromMinus) <= abs(fromPlus)) return 0;
  const logG = isZero(fromPlus) ? complex(Infinity) : sub(log(fromMinus), log(fromPlus));
  // Until |Ge^(−dt)| falls to 1, take e^(−dt) out of w; every factor that is left stays in the right half plane.
  const t = logG.re < d.re * tau ? logG.re / d.re : tau;
  const angleOfOneMinusExp = (x: Complex): number => arg(neg(expm1(x)));
  let angle = -d.im * t + angleOfOneMinusExp(sub(scale(d, t), logG)) - angleOfOneMinusExp(neg(logG));
  if (t < tau) angle += angleOfOneMinusExp(sub(logG, scale(d, tau))) - angleOfOneMinusExp(sub(logG, scale(d, t)));
  return Math.round((angle - arg(w)) / (2 * Math.PI));
}

function isZero({ re, im }: Complex): boolean {
  return re === 0 && im === 0;
}
