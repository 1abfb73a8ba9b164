import { normalCdf, normalPdf } from "@heston/black";
import type { Scheme } from "./scheme";
import { andersenWeights, driftWarning, withAndersenSpot } from "./spot-steps";
import { unlessFeller } from "./transition";

/** Below this ψ the Gaussian is six deviations from zero, and truncation changes nothing. */
const LEAST_PSI = 1 / 36;
/** The table runs in ln ψ, up to where the variance is zero on all but one path in 10¹⁰. */
const SPACING = 1 / 128;
const ENTRIES = 3584;

let roots: Float64Array | undefined;

/** E(t + Z)⁺. */
function g(t: number): number {
  return normalPdf(t) + t * normalCdf(t);
}

function solveRoots(): Float64Array {
  let t = 6;
  return Float64Array.from({ length: ENTRIES + 1 }, (_, k) => {
    const target = Math.log1p(LEAST_PSI * Math.exp(k * SPACING));
    for (let iteration = 0; iteration < 3; iteration++) {
      const [first, N] = [g(t), normalCdf(t)];
      const second = t * first + N;
      t -= (Math.log(second / (first * first)) - target) / ((2 * first) / second - (2 * N) / first);
    }
    return t;
  });
}

/** The t at which (t + Z)⁺ has a variance of ψ times its squared mean, for ψ ≥ 1/36. */
function root(psi: number): number {
  roots ??= solveRoots();
  const position = Math.min(Math.log(psi / LEAST_PSI) / SPACING, ENTRIES - 1);
  const k = Math.floor(position);
  return roots[k] + (position - k) * (roots[k + 1] - roots[k]);
}

/** Andersen's (2008) truncated Gaussian scheme, v′ = ς(t + Z)⁺, with or without his martingale correction. */
export function truncatedGaussian(corrected: boolean): Scheme {
  return {
    step(parameters, h) {
      const { A } = andersenWeights(parameters, h);
      return withAndersenSpot(parameters, h, (state, m, s2, z) => {
        if (s2 < LEAST_PSI * m * m) {
          state.variance = Math.max(m + Math.sqrt(s2) * z, 0);
          return corrected ? A * m + (A * A * s2) / 2 : undefined;
        }
        const t = root(s2 / (m * m));
        const scale = m / g(t);
        state.variance = scale * Math.max(t + z, 0);
        return corrected ? logMoment(A * scale, t) : undefined;
      });
    },
    warning: (parameters, h) =>
      (corrected ? undefined : driftWarning(parameters, h)) ??
      unlessFeller(parameters, 'the truncated Gaussian\'s bias falls slowly with the step; prefer "qe"'),
  };
}

/** ln E exp(b(t + Z)⁺), in a form that cannot overflow. */
function logMoment(b: number, t: number): number {
  const positive = b * (t + b / 2) + Math.log(normalCdf(t + b));
  const larger = Math.max(positive, 0);
  return larger + Math.log(Math.exp(positive - larger) + Math.exp(-larger) * normalCdf(-t));
}
