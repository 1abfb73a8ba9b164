import type { Scheme, StepParameters } from "./scheme";
import { andersenWeights, driftWarning, withAndersenSpot } from "./spot-steps";
import { decayTime, transition } from "./transition";

/** Andersen's (2008) quadratic-exponential scheme as he first states it, without the martingale correction. */
export const uncorrectedQe: Scheme = {
  step: (parameters, h) =>
    withAndersenSpot(parameters, h, (state, m, s2, z, u) => {
      const psi = s2 / (m * m);
      if (psi <= 1.5) {
        const a = (m * psi) / (2 + Math.sqrt(4 - 2 * psi));
        state.variance = (Math.sqrt(m - a) + Math.sqrt(a) * z) ** 2;
      } else {
        const q = 2 / (psi + 1);
        state.variance = 1 - u >= q ? 0 : (m / q) * Math.log(q / (1 - u));
      }
      return undefined;
    }),
  warning: driftWarning,
};

/**
 * The kernel's constants for a corrected step, or undefined if E exp(A·v′) may be infinite. Since s²/m is at most
 * c = σ²(1 − e^(−κh))/κ, both 2a and 1/β are at most 5c/6, whatever the variance.
 */
export function qeConstants(parameters: StepParameters, h: number): Float64Array | undefined {
  const { A, K3 } = andersenWeights(parameters, h);
  if (A * parameters.sigma ** 2 * decayTime(parameters.kappa, h) >= 1) return undefined;
  const { meanSlope, meanBase, spreadSlope, spreadBase, integralWeight, integralBase } = transition(parameters, h);
  // At v = 0 the exponential branch has the same p and M on every path.
  const psi = spreadBase / (meanBase * meanBase);
  const restingChance = spreadBase / 2 > 0.75 * (meanBase * meanBase) ? (psi - 1) / (psi + 1) : 0;
  const M = 1 + (A * meanBase) / (1 - (A * meanBase * (psi + 1)) / 2);
  const moments = [meanSlope, meanBase, spreadSlope / 2, spreadBase / 2];
  return Float64Array.of(...moments, A, K3, integralWeight, integralBase, restingChance, 1 / (M * M));
}

/** QE with the martingale correction. The engine runs it in the kernel, and takes `step` where there is none. */
export const qe: Scheme = {
  step: (parameters, h) => uncorrectedQe.step(parameters, h),
  warning(parameters, h) {
    if (!qeConstants(parameters, h)) {
      return "With ρ > 0 and steps this long QE has no martingale correction, and may miss the forward; take more steps.";
    }
    return parameters.kappa * h > 1 ? "Steps are longer than 1/κ, which biases QE; take more steps." : undefined;
  },
};
