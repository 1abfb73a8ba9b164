import { zeroRate } from "@heston/core";
import type { Chain, ChainExpiry } from "./chain";

/** What a chain states of its market as a whole. */
export type Carry = Pick<Chain, "spot" | "impliedSpot" | "rate" | "dividendYield">;

/** An expiry's rate from the file, or else from the settings; undefined if neither gives one. */
export function statedRate({ rate }: Carry, expiry: Omit<ChainExpiry, "quotes">): number | undefined {
  return expiry.rate ?? (rate === undefined ? undefined : zeroRate(rate, expiry.maturity));
}

/** An expiry's forward from the file, or else the spot carried at the stated rate and yield; NaN with no spot. */
export function statedForward(carry: Carry, expiry: Omit<ChainExpiry, "quotes">): number {
  const dividendYield = expiry.dividendYield ?? zeroRate(carry.dividendYield, expiry.maturity);
  return (
    expiry.forward ??
    (carry.impliedSpot ?? carry.spot ?? NaN) *
      Math.exp(((statedRate(carry, expiry) ?? 0) - dividendYield) * expiry.maturity)
  );
}
