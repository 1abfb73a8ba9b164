import type { DigitalOption, ForwardStartOption, OptionTerms } from "@heston/core";
import { BATCH, lanes } from "../kernel/batch";
import { type Payoff, positivePart, signOf } from "./payoff";

export function european({ type, strike, maturity }: OptionTerms): Payoff {
  const sign = signOf(type);
  const values = lanes();
  return {
    maturity,
    times: [],
    expire(paths) {
      const spots = paths.spots();
      for (let i = 0; i < BATCH; i++) values[i] = paths.discount * positivePart(sign * (spots[i] - strike));
    },
    values: () => values,
  };
}

export function digital({ type, strike, maturity, payout }: DigitalOption): Payoff {
  const sign = signOf(type);
  const inShares = payout === "asset";
  const values = lanes();
  return {
    maturity,
    times: [],
    expire(paths) {
      const spots = paths.spots();
      for (let i = 0; i < BATCH; i++) {
        values[i] = sign * (spots[i] - strike) > 0 ? paths.discount * (inShares ? spots[i] : 1) : 0;
      }
    },
    values: () => values,
  };
}

export function forwardStart({ type, moneyness, start, maturity, underlying }: ForwardStartOption): Payoff {
  const sign = signOf(type);
  const [atStart, units, values] = [lanes(), lanes().fill(1), lanes()];
  return {
    maturity,
    times: [start],
    observe(paths) {
      atStart.set(paths.logReturn);
      if (underlying !== "return") units.set(paths.spots());
    },
    expire(paths) {
      const growth = paths.growthSince(atStart);
      for (let i = 0; i < BATCH; i++)
        values[i] = paths.discount * units[i] * positivePart(sign * (growth[i] - moneyness));
    },
    values: () => values,
  };
}
