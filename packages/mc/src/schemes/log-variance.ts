import type { Scheme } from "./scheme";
import { withEulerSpot } from "./spot-steps";

// The drift of ln v is singular at zero, and throws a path that comes near it out of the range of a double.
const LEAST_VARIANCE = 1e-12;
const MOST_VARIANCE = 1e4;

const inLogs = /* @__PURE__ */ withEulerSpot(({ kappa, theta, sigma }, h) => (start, W) => {
  const v = Math.max(start, LEAST_VARIANCE);
  const change = ((kappa * (theta - v) - (sigma * sigma) / 2) * h) / v + (sigma * W) / Math.sqrt(v);
  return Math.min(v * Math.exp(change), MOST_VARIANCE);
});

/** Euler's step for ln v. */
export const logVariance: Scheme = {
  step: (parameters, h) => inLogs.step(parameters, h),
  warning: (parameters, h) =>
    parameters.kappa * parameters.theta < 4 * parameters.sigma ** 2
      ? 'With κθ < 4σ² the log-variance scheme blows up on paths whose variance nears zero; use "qe".'
      : inLogs.warning?.(parameters, h),
};
