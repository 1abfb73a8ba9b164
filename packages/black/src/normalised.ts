// Black's formula in two variables: x = |ln(K/F)| and the total vol s = vol·√T. With a = x/s − s/2, the undiscounted
// out-of-the-money price over min(F, K) is c = φ(a)·[R(a) − R(a + s)], which rises from 0 to 1 with slope φ(a).
import { MILLS_START, mills, millsDifference } from "./mills";
import { LN_SQRT_2PI, normalPdf, roughDeviate, SQRT_2PI } from "./normal";

/** A bound that is never reached: two or three steps are enough. */
const MAX_STEPS = 8;
/** A step of the fourth order that is this small leaves an error below the last digit. */
const LAST_STEP = 3e-5;
/** Past this (x/s)² + (s/2)², rounding swamps the higher derivatives, and Newton's step is enough. */
const NEWTON_ONLY = 1e6;
/** Below this a price is near underflow, and only its logarithm is trusted. */
const TINY_PRICE = 1e-290;

/** c(x, s). */
export function normalisedPrice(x: number, s: number): number {
  if (s === 0) return 0;
  if (s === Infinity) return 1;
  const a = x / s - s / 2;
  return a >= MILLS_START ? normalPdf(a) * millsDifference(a, s) : 1 - normalPdf(a) * (mills(-a) + mills(a + s));
}

/** The s at which c(x, s) = c, for 0 < c < 1. It takes c, 1 − c and ln c, each as accurate as the caller has it. */
export function normalisedVol(x: number, c: number, complement: number, logC: number): number {
  // Solve for whichever of c and 1 − c is smaller: its logarithm is the better conditioned, and nearly a parabola.
  const upper = c > 0.5;
  const target = upper ? complement : c;
  const logTarget = upper ? Math.log(complement) : logC;
  let s = firstGuess(x, c, complement, logC);
  for (let i = 0; i < MAX_STEPS && s > 0; i++) {
    const h = x / s;
    const t = s / 2;
    const a = h - t;
    const D = upper ? mills(-a) + mills(h + t) : millsDifference(a, s);
    const logRatio = target > TINY_PRICE ? Math.log(D / (SQRT_2PI * target)) : Math.log(D) - LN_SQRT_2PI - logTarget;
    const step = householderStep(0.5 * a * a - logRatio, upper ? -s / D : s / D, h * h, t * t);
    s += s * step;
    if (Math.abs(step) < (h * h + t * t > NEWTON_ONLY ? 1e-9 : LAST_STEP)) break;
  }
  return s;
}

/** The relative change in s that raises f = ln c by `shortfall`, given λ = s·f′: Householder's method of order 3. */
function householderStep(shortfall: number, lambda: number, h2: number, t2: number): number {
  const newton = shortfall / lambda;
  if (h2 + t2 > NEWTON_ONLY) return newton;
  const second = h2 - t2 - lambda; // s·f″/f′
  const third = second * (second - lambda) - 3 * h2 - t2; // s²·f‴/f′
  return (newton * (1 + 0.5 * second * newton)) / (1 + newton * (second + (third * newton) / 6));
}

/**
 * The lower bound L₃ of Choi, Huh and Su, "Tighter uniform bounds for Black–Scholes implied volatility" (2023):
 * Φ(−a) = p = c(c + eˣ)/(2c + eˣ − 1). It is exact at the money, and in the limits of small and large prices.
 */
function firstGuess(x: number, c: number, complement: number, logC: number): number {
  if (x === 0 && c < 1e-9) return SQRT_2PI * c;
  // Everything is divided by eˣ, which may overflow.
  const m = -Math.expm1(-x);
  const scaled = c * Math.exp(-x);
  const denominator = 2 * scaled + m;
  const centred = (2 * c * scaled + (2 * c - 1) * m) / denominator; // 2p − 1
  const w =
    Math.abs(centred) < 0.5
      ? -Math.log1p(-centred * centred)
      : Math.log(denominator) - logC - Math.log(4 * complement * (1 + scaled) * ((scaled + m) / denominator));
  const a = roughDeviate(w);
  const b = Math.sqrt(a * a + 2 * x);
  return centred < 0 ? (2 * x) / (a + b) : a + b;
}
