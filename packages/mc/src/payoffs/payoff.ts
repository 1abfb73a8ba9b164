import type { OptionType } from "@heston/core";
import type { Watcher } from "../paths/paths";

/** A watcher that values a contract on each path of a batch. */
export interface Payoff extends Watcher {
  /** Today's value of each path's payments. It is asked for once the whole batch has been simulated. */
  values(): Float64Array;
}

/** 1 for a call and −1 for a put. */
export function signOf(type: OptionType): number {
  return type === "call" ? 1 : -1;
}

/** max(x, 0) without a branch, which the processor would guess wrongly on half of all paths. */
export function positivePart(x: number): number {
  return 0.5 * (x + Math.abs(x));
}
