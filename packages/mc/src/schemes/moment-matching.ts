import type { Scheme } from "./scheme";
import { withEulerSpot } from "./spot-steps";
import { decayTime, transition } from "./transition";

/** Andersen and Brotherton-Ratcliffe's (2005) lognormal step for the variance. G is their Γ²h. */
export const momentMatching: Scheme = /* @__PURE__ */ withEulerSpot((parameters, h) => {
  const { meanSlope, meanBase } = transition(parameters, h);
  const spread = parameters.sigma ** 2 * decayTime(2 * parameters.kappa, h);
  return (v, W) => {
    const m = meanSlope * v + meanBase;
    const G = Math.log1p((spread * v) / (m * m));
    return m * Math.exp(Math.sqrt(G / h) * W - G / 2);
  };
}, 'a lognormal variance is badly biased; use "qe"');
