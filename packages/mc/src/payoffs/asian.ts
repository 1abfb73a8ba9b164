import type { AsianOption } from "@heston/core";
import { BATCH, lanes } from "../kernel/batch";
import type { Paths } from "../paths/paths";
import type { Stop } from "../paths/timeline";
import { type Payoff, positivePart, signOf } from "./payoff";

/** A continuous average is taken by the trapezoid rule on the steps. */
export function asian({ type, strike, maturity, average, fixings }: AsianOption, stops: readonly Stop[]): Payoff {
  const sign = signOf(type);
  const geometric = average === "geometric";
  const [mean, values] = [lanes(), lanes()];

  function weight(stop: number): number {
    if (fixings !== "continuous") return 1 / fixings.length;
    if (maturity === 0) return 1;
    const after = Math.min(stops[stop + 1]?.time ?? maturity, maturity);
    return (after - stops[Math.max(stop - 1, 0)].time) / (2 * maturity);
  }

  function observe(paths: Paths): void {
    const level = geometric ? paths.logReturn : paths.spots();
    const share = weight(paths.stop);
    for (let i = 0; i < BATCH; i++) mean[i] += share * level[i];
  }

  return {
    maturity,
    times: fixings,
    start(paths) {
      mean.fill(0);
      if (fixings === "continuous") observe(paths);
    },
    observe,
    expire({ discount, initialSpot }) {
      for (let i = 0; i < BATCH; i++) {
        const level = geometric ? initialSpot * Math.exp(mean[i]) : mean[i];
        values[i] = discount * positivePart(sign * (level - strike));
      }
    },
    values: () => values,
  };
}
