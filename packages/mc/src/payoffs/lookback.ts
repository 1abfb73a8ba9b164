import type { LookbackOption } from "@heston/core";
import { BATCH, lanes } from "../kernel/batch";
import type { Paths } from "../paths/paths";
import { excursionVariance } from "./excursion";
import { type Payoff, positivePart, signOf } from "./payoff";

/** Watched continuously, each step's extreme is drawn from the law of a Brownian bridge's. */
export function lookback({ type, strike, maturity, fixings }: LookbackOption): Payoff {
  const sign = signOf(type);
  // 1 follows the maximum, and −1 the minimum.
  const side = strike ? sign : -sign;
  const [extreme, previous, previousVariance, values] = Array.from({ length: 4 }, lanes);

  function watchAtFixing({ logReturn }: Paths): void {
    for (let i = 0; i < BATCH; i++) extreme[i] += positivePart(side * logReturn[i] - extreme[i]);
  }

  function watchSinceLastStop(paths: Paths): void {
    const { logReturn, beforeJumps, integratedVariance } = paths;
    const leverage = side * paths.leverage;
    const logU = paths.logUniforms();
    for (let i = 0; i < BATCH; i++) {
      const a = side * previous[i];
      const b = side * beforeJumps[i];
      const I = integratedVariance[i] - previousVariance[i];
      // The distance out to the extreme and back, first at the step's own variance and then at the variance out there.
      const rough = Math.sqrt((b - a) * (b - a) - 2 * I * logU[i]);
      const distance = Math.sqrt((b - a) * (b - a) - 2 * excursionVariance(I, leverage, rough) * logU[i]);
      extreme[i] += positivePart((a + b + distance) / 2 - extreme[i]);
    }
    if (beforeJumps !== logReturn) watchAtFixing(paths);
    previous.set(logReturn);
    previousVariance.set(integratedVariance);
  }

  return {
    maturity,
    times: fixings ?? "continuous",
    start() {
      for (const array of [extreme, previous, previousVariance]) array.fill(0);
    },
    observe: fixings ? watchAtFixing : watchSinceLastStop,
    expire(paths) {
      const spots = paths.spots();
      for (let i = 0; i < BATCH; i++) {
        const level = paths.initialSpot * Math.exp(side * extreme[i]);
        values[i] = paths.discount * positivePart(sign * (strike ? level - strike : spots[i] - level));
      }
    },
    values: () => values,
  };
}
