import type { Scheme } from "./scheme";
import { withEulerSpot } from "./spot-steps";

/** Euler with full truncation (Lord, Koekkoek and van Dijk 2010). A negative variance is carried, not floored. */
export const fullTruncation: Scheme = /* @__PURE__ */ withEulerSpot(
  ({ kappa, theta, sigma }, h) =>
    (v, W) => {
      const positive = Math.max(v, 0);
      return v + kappa * (theta - positive) * h + sigma * Math.sqrt(positive) * W;
    },
  'Euler\'s bias is large and falls slowly with the step; prefer "qe"',
);

/** Euler with the variance reflected at zero. */
export const reflection: Scheme = /* @__PURE__ */ withEulerSpot(
  ({ kappa, theta, sigma }, h) =>
    (v, W) =>
      Math.abs(v + kappa * (theta - v) * h + sigma * Math.sqrt(v) * W),
  'reflection adds variance and the price can be wrong several times over; use "qe"',
);
