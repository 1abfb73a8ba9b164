import { milsteinRule } from "./milstein";
import type { Scheme } from "./scheme";
import { unlessFeller } from "./transition";

/** Kahl and Jäckel's (2006) IJK step for the spot, on implicit Milstein for the variance. */
export const ijk: Scheme = {
  step(parameters, h) {
    const { sigma, rho } = parameters;
    const next = milsteinRule(1)(parameters, h);
    return (state, { z }) => {
      const W = Math.sqrt(h) * z;
      const start = Math.max(state.variance, 0);
      state.variance = next(state.variance, W);
      const end = Math.max(state.variance, 0);
      const meanVol = (Math.sqrt(start) + Math.sqrt(end)) / 2;
      state.integratedVariance = ((start + end) * h) / 2;
      state.logReturn = rho * Math.sqrt(start) * W + (rho * sigma * (W * W - h)) / 4 - state.integratedVariance / 2;
      state.independentVariance = (1 - rho * rho) * meanVol * meanVol * h;
    };
  },
  warning: (parameters) => unlessFeller(parameters, 'the IJK scheme misses the forward by several percent; use "qe"'),
};
