import type { Model } from "@heston/charfn";
import type { OptionChain } from "@heston/core";

/** What turns one maturity's time values into prices. */
export interface ParityTerms {
  readonly forward: number;
  /** 1 for calls, −1 for puts, and 0 for whichever is out of the money. */
  readonly sign: number;
  /** A displaced price may be negative, and then its options have no upper bound. */
  readonly isBounded: boolean;
}

export function parityTerms(model: Model, type: OptionChain["type"], forward: number): ParityTerms {
  return { forward, sign: type === "call" ? 1 : type === "put" ? -1 : 0, isBounded: model.displacement === undefined };
}

/** The undiscounted price, by put-call parity. Rounding must not lift the time value above min(F, K). */
export function byParity(timeValue: number, { forward, sign, isBounded }: ParityTerms, strike: number): number {
  const isOver = isBounded && (timeValue > forward || timeValue > strike);
  return (isOver ? Math.min(forward, strike) : timeValue) + Math.max(sign * (forward - strike), 0);
}
