// Andersen, Lake and Offengenden, "High-performance American option pricing" (2016): the exercise boundary B(τ) is a
// fixed point of their system B, held at Chebyshev points in √τ through ln²(B/X), which is nearly a polynomial.
import { normalCdf } from "./normal";

/** An American put of strike 1. */
export interface UnitPut {
  S: number;
  r: number;
  q: number;
  vol: number;
  T: number;
}

/** A point of a rule for ∫ dt from 0 to τ, with t = τ·sin²θ. */
interface Node {
  sine: number;
  /** Per unit of τ. */
  weight: number;
  /** What each collocation point adds to the boundary's interpolant at τ − t. */
  basis: number[];
}

interface Scheme {
  iterations: number;
  /** √(τ/T) at each collocation point but τ = 0, with the rule for its integrals. */
  points: { root: number; rule: Node[] }[];
  premiumRule: Node[];
}

const schemes: { quick?: Scheme; careful?: Scheme } = {};

/** The early-exercise premium, for r > 0 or q < r = 0. Where exercise is due now it is 0: the payoff then rules. */
export function boundaryPremium(put: UnitPut): number {
  const { S, r, q, vol, T } = put;
  const mild = (Math.abs(r - q) * Math.sqrt(T)) / vol < 0.5 && Math.max(r, Math.abs(q)) * T < 0.15;
  const effort = mild ? "quick" : "careful";
  schemes[effort] ??= mild ? scheme(6, 7, 6, 24) : scheme(10, 18, 12, 48);
  const { iterations, points, premiumRule } = schemes[effort];
  const logX = q > r ? Math.log(r / q) : 0;
  let depths = points.map(({ root }) => firstDepth(put, logX, root * root * T));
  for (let i = 0; i < iterations; i++) {
    const previous = depths;
    depths = points.map(({ root, rule }, j) => nextDepth(put, logX, root * root * T, rule, previous[j], previous));
  }
  const logS = Math.log(S) - logX;
  if (logS <= -depths[depths.length - 1]) return 0;
  let premium = 0;
  for (const { sine, weight, basis } of premiumRule) {
    const t = T * sine * sine;
    const s = vol * Math.sqrt(T) * sine;
    const d = (logS + interpolate(basis, depths) + (r - q) * t) / s;
    premium +=
      weight * (r * Math.exp(-r * t) * normalCdf(s / 2 - d) - q * S * Math.exp(-q * t) * normalCdf(-s / 2 - d));
  }
  return T * premium;
}

/** A guess at the depth ln(X/B(τ)), moving from 0 to the perpetual put's as in Bjerksund and Stensland (1993). */
function firstDepth({ r, q, vol }: UnitPut, logX: number, tau: number): number {
  const m = (r - q) / (vol * vol) - 0.5;
  const beta = m + Math.sqrt(m * m + (2 * r) / (vol * vol));
  const room = 1 - beta / (1 + beta) / Math.exp(logX);
  return -Math.log1p(room * Math.expm1((-2 * vol * Math.sqrt(tau)) / room));
}

/** B ← N/D at one collocation point. */
function nextDepth(put: UnitPut, logX: number, tau: number, rule: Node[], depth: number, depths: number[]): number {
  const { r, q, vol } = put;
  const total = vol * Math.sqrt(tau);
  const d = (logX - depth + (r - q) * tau) / total;
  let N = Math.exp(-r * tau) * normalCdf(d - total / 2);
  let D = Math.exp(-q * tau) * normalCdf(d + total / 2);
  for (const { sine, weight, basis } of rule) {
    const t = tau * sine * sine;
    const s = total * sine;
    const d = (interpolate(basis, depths) - depth + (r - q) * t) / s;
    N += r * tau * weight * Math.exp(-r * t) * normalCdf(d - s / 2);
    if (q !== 0) D += q * tau * weight * Math.exp(-q * t) * normalCdf(d + s / 2);
  }
  return N > 0 && D > 0 ? Math.max(logX - Math.log(N / D), 0) : depth;
}

function interpolate(basis: number[], depths: number[]): number {
  let square = 0;
  for (let j = 0; j < basis.length; j++) square += basis[j] * depths[j] * depths[j];
  return Math.sqrt(Math.max(square, 0));
}

function scheme(pointCount: number, nodeCount: number, iterations: number, premiumNodeCount: number): Scheme {
  const roots = Array.from({ length: pointCount }, (_, j) => Math.sin((Math.PI * (j + 1)) / (2 * pointCount)) ** 2);
  const lagrange = (x: number): number[] =>
    roots.map((root) =>
      roots.reduce((p, other) => (other === root ? p : (p * (x - other)) / (root - other)), x / root),
    );
  // Fejér's first rule in θ, whose substitution removes the square roots at both ends.
  const rule = (root: number, count: number): Node[] =>
    Array.from({ length: count }, (_, i) => {
      const angle = (Math.PI * (i + 0.5)) / count;
      let sum = 1;
      for (let k = 1; 2 * k <= count; k++) sum -= (2 * Math.cos(2 * k * angle)) / (4 * k * k - 1);
      const theta = (Math.PI / 4) * (1 - Math.cos(angle));
      const weight = (Math.PI * sum * Math.sin(2 * theta)) / (2 * count);
      return { sine: Math.sin(theta), weight, basis: lagrange(root * Math.cos(theta)) };
    });
  const points = roots.map((root) => ({ root, rule: rule(root, nodeCount) }));
  return { iterations, points, premiumRule: rule(1, premiumNodeCount) };
}
