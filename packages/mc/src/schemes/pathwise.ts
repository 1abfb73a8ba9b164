import type { Scheme } from "./scheme";
import { withEulerSpot } from "./spot-steps";

/** Kahl and Jäckel's (2006) pathwise adapted linearisation. It is singular at zero, where only κθ acts. */
export const pathwise: Scheme = /* @__PURE__ */ withEulerSpot(
  ({ kappa, theta, sigma }, h) =>
    (v, W) => {
      if (v <= 0) return v + kappa * theta * h;
      const change = (kappa * (theta - v) - (sigma * sigma) / 4) * h + sigma * Math.sqrt(v) * W;
      return v + change * (1 - (kappa * h) / 2 + (sigma * W) / (4 * Math.sqrt(v)));
    },
  'the pathwise scheme is badly biased; use "qe"',
);
