import { BATCH } from "../kernel/batch";
import type { Watcher } from "./paths";
import type { Stop } from "./timeline";

/** A watcher that keeps a whole batch: path i at `times[k]` is entry i·times.length + k. */
export interface Recorder extends Watcher {
  readonly times: readonly number[];
  readonly spots: Float64Array;
  readonly variances: Float64Array;
}

/** Today and the end of every step, up to `maturity`. */
export function gridTimes(stops: readonly Stop[], maturity: number): number[] {
  return [...new Set(stops.map(({ time }) => time))].filter((time) => time <= maturity);
}

export function recorder(times: readonly number[], maturity: number): Recorder {
  const width = times.length;
  const [spots, variances] = [new Float64Array(BATCH * width), new Float64Array(BATCH * width)];
  let k = 0;
  return {
    maturity,
    times,
    spots,
    variances,
    start() {
      k = 0;
    },
    observe(paths) {
      const [spot, variance] = [paths.spots(), paths.variances()];
      for (let i = 0; i < BATCH; i++) {
        spots[i * width + k] = spot[i];
        variances[i * width + k] = variance[i];
      }
      k++;
    },
  };
}
