// The non-central chi-square law with δ degrees of freedom and non-centrality Λ. Its density is
// ½·e^(−(y + Λ)/2)·(y/Λ)^(ν/2)·I_ν(√(Λy)), with ν = δ/2 − 1.
import { logGamma } from "./log-gamma";

/** From this value of √(ν² + Λy) on, Debye's expansion of I_ν is good to rounding. */
const DEBYE_FROM = 30;
const DEBYE_TERMS = 13;
const MAX_SERIES_TERMS = 100;
/** Up to this standard deviation the distribution is summed term by term. */
const MAX_SUMMED_DEVIATION = 500;
const MAX_SUMMED_TERMS = 20_000;

let debyeTable: number[][] | undefined;

/** The log-density at y ≥ 0, in bounded work for any order and argument. */
export function chiSquareLogDensity(y: number, delta: number, lambda: number): number {
  const nu = delta / 2 - 1;
  if (y === 0 && nu !== 0) return delta === 0 ? Math.log(lambda / 4) - lambda / 2 : nu > 0 ? -Infinity : Infinity;
  const squared = nu * nu + lambda * y;
  const r = squared < Infinity ? Math.sqrt(squared) : Math.hypot(nu, Math.sqrt(lambda) * Math.sqrt(y));
  return r < DEBYE_FROM ? bySeries(y, delta / 2, lambda) : byDebye(y, nu, lambda, r);
}

/** P(χ² ≤ y) for y ≥ 0, with full relative accuracy in the left tail. */
export function chiSquareDistribution(y: number, delta: number, lambda: number): number {
  if (y === 0) return delta === 0 ? Math.exp(-lambda / 2) : 0;
  const deviation = Math.sqrt(2 * delta + 4 * lambda);
  // Laurent and Massart's (2000) bound puts less than e⁻⁴⁰ beyond this.
  if (y > delta + lambda + 9 * deviation + 80) return 1;
  // Two more degrees of freedom lower the distribution by twice the new density, so it is a sum of densities.
  const term = (j: number): number => 2 * Math.exp(chiSquareLogDensity(y, delta + 2 * j, lambda));
  const total = deviation <= MAX_SUMMED_DEVIATION ? sumTerms(term) : integrateTerms(term, deviation);
  return Math.min(total, 1);
}

/** The terms rise to one peak and then fall. */
function sumTerms(term: (j: number) => number): number {
  let sum = 0;
  for (let j = 1; j <= MAX_SUMMED_TERMS; j++) {
    const next = term(j);
    sum += next;
    if (next <= 1e-18 * sum) break;
  }
  return sum;
}

/** The same sum by Euler–Maclaurin, with the integral from j = 3/2 taken by a double-exponential rule. */
function integrateTerms(term: (j: number) => number, width: number): number {
  const h = 1 / 64;
  let sum = 0;
  for (let t = -3.75; t <= 3; t += h) {
    const j = width * Math.exp(t - Math.exp(-t));
    sum += term(1.5 + j) * j * (1 + Math.exp(-t));
  }
  const [g0, g1, g2, g3] = [0, 1, 2, 3].map(term);
  return g1 + h * sum + (g2 - g1) / 24 - (17 * (g3 - 3 * g2 + 3 * g1 - g0)) / 5760;
}

/** The power series of I_ν, with a = ν + 1 taken out of 1/Γ(a) so that a = 0 is no special case. */
function bySeries(y: number, a: number, lambda: number): number {
  const q = (lambda * y) / 4;
  let sum = a;
  let term = q;
  for (let j = 1; j <= MAX_SERIES_TERMS && term > 1e-17 * sum; j++) {
    sum += term;
    term *= q / ((j + 1) * (a + j));
  }
  const power = a === 1 ? 0 : (a - 1) * Math.log(y / 2);
  return power - (y + lambda) / 2 + Math.log(sum / 2) - logGamma(a + 1);
}

/** DLMF 10.41.3, written about the saddle point s so that the large terms in the exponent cancel by hand. */
function byDebye(y: number, nu: number, lambda: number, r: number): number {
  debyeTable ??= debyePolynomials();
  const t2 = (nu / r) ** 2;
  let series = 0;
  for (let k = DEBYE_TERMS - 1; k >= 0; k--) {
    const polynomial = debyeTable[k];
    let value = 0;
    for (let j = k; j >= 0; j--) value = value * t2 + polynomial[j];
    series = series / r + value;
  }
  const s = (nu + r) / y;
  const logS = s < Infinity ? Math.log(s) : Math.log(nu + r) - Math.log(y);
  // Far from s = 1 the plain form cancels less.
  const exponent = s < 2 ? nu * (s - 1 - logS) - (y * (s - 1) ** 2) / 2 : r - nu * logS - (y + lambda) / 2;
  return exponent + Math.log(series / Math.sqrt(8 * Math.PI * r));
}

/** Row k holds the coefficients of U_k(t)/tᵏ in powers of t², from the recurrence of DLMF 10.41.9. */
function debyePolynomials(): number[][] {
  const rows = [[1]];
  for (let k = 0; k + 1 < DEBYE_TERMS; k++) {
    const next = new Array<number>(k + 2).fill(0);
    rows[k].forEach((coefficient, j) => {
      const power = k + 2 * j;
      next[j] += coefficient * (power / 2 + 1 / (8 * (power + 1)));
      next[j + 1] -= coefficient * (power / 2 + 5 / (8 * (power + 3)));
    });
    rows.push(next);
  }
  return rows;
}
