import type { Scheme } from "./scheme";
import { withEulerSpot } from "./spot-steps";

/** The balanced implicit method (Milstein, Platen and Schurz 1998), whose variance stays positive. */
const method: Scheme = /* @__PURE__ */ withEulerSpot(
  ({ kappa, theta, sigma }, h) =>
    (v, W) => {
      // C is infinite at zero, which would hold the variance there for ever.
      if (v <= 0) return (kappa * theta * h) / (1 + kappa * h);
      const C = kappa * h + (sigma * Math.abs(W)) / Math.sqrt(v);
      return v + (kappa * (theta - v) * h + sigma * Math.sqrt(v) * W) / (1 + C);
    },
  'the balanced implicit scheme does not converge; use "qe"',
);

/** It is biased even where Feller holds, so it always warns. */
export const balancedImplicit: Scheme = {
  step: (parameters, h) => method.step(parameters, h),
  warning: (parameters, h) =>
    method.warning?.(parameters, h) ??
    'The balanced implicit scheme\'s bias falls only as the root of the step; use "qe".',
};
