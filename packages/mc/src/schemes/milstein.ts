import type { Scheme } from "./scheme";
import { type VarianceRule, withEulerSpot } from "./spot-steps";

/** Milstein's step for the variance, with weight α on the implicit drift. At or below zero only κθ acts. */
export function milsteinRule(alpha: number): VarianceRule {
  return ({ kappa, theta, sigma }, h) =>
    (v, W) => {
      if (v <= 0) return v + kappa * theta * h;
      const noise = sigma * Math.sqrt(v) * W + (sigma * sigma * (W * W - h)) / 4;
      return (v + kappa * (theta - (1 - alpha) * v) * h + noise) / (1 + alpha * kappa * h);
    };
}

/** Milstein's scheme: explicit at α = 0, and implicit at α = 1. */
export function milstein(alpha: number): Scheme {
  return withEulerSpot(milsteinRule(alpha), 'Milstein\'s variance goes negative and its bias is erratic; prefer "qe"');
}
