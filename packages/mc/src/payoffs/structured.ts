import type { Autocallable, Cliquet } from "@heston/core";
import { BATCH, lanes } from "../kernel/batch";
import type { Payoff } from "./payoff";

export function cliquet(terms: Cliquet): Payoff {
  const { localFloor = -Infinity, localCap = Infinity, globalFloor = -Infinity, globalCap = Infinity } = terms;
  const [previous, sum] = [lanes(), lanes()];
  return {
    maturity: terms.maturity,
    times: terms.fixings,
    start() {
      previous.fill(0);
      sum.fill(0);
    },
    observe(paths) {
      const growth = paths.growthSince(previous);
      for (let i = 0; i < BATCH; i++) sum[i] += Math.min(Math.max(growth[i] - 1, localFloor), localCap);
      previous.set(paths.logReturn);
    },
    expire({ discount }) {
      for (let i = 0; i < BATCH; i++) sum[i] = discount * Math.min(Math.max(sum[i], globalFloor), globalCap);
    },
    values: () => sum,
  };
}

export function autocallable(terms: Autocallable): Payoff {
  const { strike, autocallBarrier, protectionBarrier, coupon, memory } = terms;
  const couponBarrier = terms.couponBarrier ?? autocallBarrier;
  const [values, missed] = [lanes(), lanes()];
  const called = new Uint8Array(BATCH);
  return {
    maturity: terms.maturity,
    times: terms.fixings,
    start() {
      for (const array of [values, missed, called]) array.fill(0);
    },
    observe(paths) {
      const spots = paths.spots();
      for (let i = 0; i < BATCH; i++) {
        if (called[i]) continue;
        if (spots[i] >= couponBarrier) {
          values[i] += paths.discount * coupon * (1 + missed[i]);
          missed[i] = 0;
        } else if (memory) missed[i]++;
        if (spots[i] >= autocallBarrier) {
          values[i] += paths.discount;
          called[i] = 1;
        }
      }
    },
    expire(paths) {
      const spots = paths.spots();
      for (let i = 0; i < BATCH; i++) {
        if (!called[i]) values[i] += paths.discount * (spots[i] < protectionBarrier ? spots[i] / strike : 1);
      }
    },
    values: () => values,
  };
}
