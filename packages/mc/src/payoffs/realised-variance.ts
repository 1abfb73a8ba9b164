import type { VarianceOption, VarianceSwap, VolatilitySwap } from "@heston/core";
import { BATCH, lanes } from "../kernel/batch";
import { type Payoff, positivePart, signOf } from "./payoff";

export function realisedVariance(terms: VarianceSwap | VolatilitySwap | VarianceOption): Payoff {
  const { maturity, strike, fixings, returns, accrued = { time: 0, variance: 0 } } = terms;
  const [previous, squares, values] = [lanes(), lanes(), lanes()];

  function payment(variance: number): number {
    if (terms.kind === "variance-option") return positivePart(signOf(terms.type) * (variance - strike));
    return (terms.kind === "variance-swap" ? variance : Math.sqrt(variance)) - strike;
  }

  return {
    maturity,
    times: fixings ?? [],
    start() {
      previous.fill(0);
      squares.fill(0);
    },
    observe(paths) {
      const { logReturn } = paths;
      const growth = returns === "simple" ? paths.growthSince(previous) : undefined;
      for (let i = 0; i < BATCH; i++) {
        const change = growth ? growth[i] - 1 : logReturn[i] - previous[i];
        squares[i] += change * change;
      }
      previous.set(logReturn);
    },
    expire({ integratedVariance, squaredJumps, discount }) {
      for (let i = 0; i < BATCH; i++) {
        const variation = fixings ? squares[i] : integratedVariance[i] + squaredJumps[i];
        values[i] = discount * payment((accrued.time * accrued.variance + variation) / (accrued.time + maturity));
      }
    },
    values: () => values,
  };
}
