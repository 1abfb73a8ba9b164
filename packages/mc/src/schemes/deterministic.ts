import type { Scheme } from "./scheme";
import { transition } from "./transition";

/** The exact step without vol-of-vol, where the spot is lognormal. It stands in for every scheme. */
export const deterministic: Scheme = {
  step(parameters, h) {
    const { meanSlope, meanBase, integralWeight, integralBase } = transition(parameters, h);
    return (state) => {
      const next = meanSlope * state.variance + meanBase;
      const I = integralWeight * (state.variance + next) + integralBase;
      state.variance = next;
      state.logReturn = -I / 2;
      state.independentVariance = I;
      state.integratedVariance = I;
    };
  },
};
