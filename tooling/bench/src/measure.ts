/** One line of the benchmark's table. */
export interface Measurement {
  workload: string;
  /** Our time, with its unit. */
  ours: string;
  /** The peer's time, or what else ours is compared with. Missing where the peer is not installed. */
  peer?: string;
  /** How many times faster we are. */
  ratio?: number;
  /** The ratio to reach, or another aim, in words. */
  target?: string;
  /** Both sides' errors, memory and the like. */
  notes?: string;
}

const MAX_REPEATS = 100_000;

/** The best time of `work` in seconds, over at least three runs and about `budget` seconds. */
export function bestTime(work: () => unknown, budget: number = 1): number {
  const deadline = performance.now() + 1000 * budget;
  let best = Infinity;
  for (let run = 0; run < MAX_REPEATS && (run < 3 || performance.now() < deadline); run++) {
    const start = performance.now();
    work();
    best = Math.min(best, performance.now() - start);
  }
  return best / 1000;
}

/** A time to three digits, in the unit that suits it. */
export function duration(seconds: number): string {
  const units: [string, number][] = [
    ["s", 1],
    ["ms", 1e-3],
    ["µs", 1e-6],
  ];
  const [unit, size] = units.find(([, size]) => seconds >= size) ?? ["ns", 1e-9];
  return `${Number((seconds / size).toPrecision(3))} ${unit}`;
}

/** The time columns of a measurement, from both sides' seconds. */
export function compare(ours: number, peer: number | undefined): Pick<Measurement, "ours" | "peer" | "ratio"> {
  return peer === undefined
    ? { ours: duration(ours) }
    : { ours: duration(ours), peer: duration(peer), ratio: peer / ours };
}

/** Hands a measurement from a workload's process to the runner. */
export function report(measurement: Measurement): void {
  console.log(JSON.stringify(measurement));
}

/** The largest relative error among `actual`, to two digits. */
export function worstError(actual: ArrayLike<number>, expected: number[]): string {
  return expected.reduce((worst, value, i) => Math.max(worst, Math.abs(actual[i] / value - 1)), 0).toExponential(1);
}
