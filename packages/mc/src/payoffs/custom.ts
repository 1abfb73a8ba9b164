import { discountFactor, HestonError, type Market } from "@heston/core";
import { BATCH, lanes } from "../kernel/batch";
import { gridTimes, recorder } from "../paths/recorder";
import type { Stop } from "../paths/timeline";
import type { Payoff } from "./payoff";

/** One simulated path. Its arrays are reused, so copy what you want to keep. */
export interface Path {
  /** Years from today. */
  readonly times: Float64Array;
  readonly spots: Float64Array;
  /** The instantaneous variance, summed over the factors. */
  readonly variances: Float64Array;
}

/** A contract that pays any function of the path at `maturity` years. A function cannot be sent to a worker. */
export interface CustomContract {
  kind: "custom";
  maturity: number;
  /** The times (years, increasing) that `payoff` sees. Without them it sees today and the end of every step. */
  fixings?: number[];
  /** The payment, not discounted. */
  payoff(path: Path): number;
}

export function custom(contract: CustomContract, market: Market, stops: readonly Stop[]): Payoff {
  const { maturity, fixings = gridTimes(stops, maturity) } = contract;
  const { spots, variances, ...watcher } = recorder(fixings, maturity);
  const times = Float64Array.from(fixings);
  const row = (array: Float64Array, i: number): Float64Array =>
    array.subarray(i * times.length, (i + 1) * times.length);
  const paths = Array.from({ length: BATCH }, (_, i) => ({
    times,
    spots: row(spots, i),
    variances: row(variances, i),
  }));
  const discount = discountFactor(market, maturity);
  const values = lanes();
  return {
    ...watcher,
    // The user's function runs only after the batch, so it may itself simulate.
    values() {
      for (let i = 0; i < BATCH; i++) {
        const payment = contract.payoff(paths[i]);
        if (!Number.isFinite(payment)) {
          throw new HestonError("invalid-argument", `payoff returned ${payment}, but must return a finite number.`);
        }
        values[i] = discount * payment;
      }
      return values;
    },
  };
}
