import type { UnitPut } from "./american-boundary";
import { forwardValue } from "./price";

const STEPS = 1200;
/** Paths further than this many standard deviations from the middle do not count. */
const REACH = 6;

/**
 * The early-exercise premium from a binomial tree with Black's formula on its last step, and Richardson's
 * extrapolation (Broadie and Detemple, 1996). It assumes nothing about the shape of the exercise region.
 */
export function latticePremium(put: UnitPut): number {
  return 2 * treePremium(put, STEPS) - treePremium(put, STEPS / 2);
}

function treePremium({ S, r, q, vol, T }: UnitPut, steps: number): number {
  const dt = T / steps;
  const jump = vol * Math.sqrt(dt);
  const growth = Math.exp((r - q) * dt);
  const down = (growth * Math.exp(-jump)) / Math.cosh(jump);
  const spacing = Math.exp(2 * jump);
  const discount = Math.exp(-r * dt);
  const american = new Float64Array(steps + 1);
  const european = new Float64Array(steps + 1);
  for (let i = steps - 1; i >= 0; i--) {
    const first = Math.max(0, Math.ceil((i - REACH * Math.sqrt(steps)) / 2));
    let spot = S * down ** i * spacing ** first;
    for (let j = first; j <= i - first; j++, spot *= spacing) {
      const last = i === steps - 1;
      european[j] = discount * (last ? forwardValue(-1, spot * growth, 1, jump) : (european[j] + european[j + 1]) / 2);
      american[j] = Math.max(1 - spot, last ? european[j] : (discount * (american[j] + american[j + 1])) / 2);
    }
  }
  return american[0] - european[0];
}
