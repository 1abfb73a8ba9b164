import { gamma, inverseGaussian, poisson } from "../random/distributions";
import { exactVariance, integralMoments } from "./exact-variance";
import type { Scheme } from "./scheme";
import { exactSpotStep } from "./spot-steps";

const MOST_TERMS = 8;

/**
 * Choi and Kwok's (2024) scheme: the exact variance, and ∫v dt as the first `terms` gammas of its expansion with an
 * inverse Gaussian for the rest. By default a short step takes no term, and a long one up to eight.
 */
export function choiKwok(terms?: number): Scheme {
  return {
    step(parameters, h) {
      const { kappa, sigma } = parameters;
      const drawVariance = exactVariance(parameters, h);
      const rest = integralMoments(parameters, h);
      const length = terms ?? Math.min(Math.floor(h * Math.max(kappa, sigma)), MOST_TERMS);
      const series = Array.from({ length }, (_, j) => {
        const wave = (2 * Math.PI * (j + 1)) ** 2;
        const q = (kappa * h) ** 2 + wave;
        return { scale: (2 * (sigma * h) ** 2) / q, lambda: (4 * wave) / (sigma * sigma * h * q) };
      });
      for (const { scale, lambda } of series) {
        rest.meanV -= lambda * scale;
        rest.meanNu -= scale;
        rest.varianceV -= 2 * lambda * scale * scale;
        rest.varianceNu -= scale * scale;
      }
      return (state, noise) => {
        const { next, V, nu } = drawVariance(state.variance, noise);
        const [mean, variance] = [V * rest.meanV + nu * rest.meanNu, V * rest.varianceV + nu * rest.varianceNu];
        let I = inverseGaussian(mean, variance, noise.z, noise.uniform());
        for (const { scale, lambda } of series) I += scale * gamma(poisson(V * lambda, noise) + nu, noise);
        exactSpotStep(parameters, h, state, next, I);
      };
    },
  };
}
