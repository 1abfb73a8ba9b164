import { count, duration } from "../views/numbers";

/** Work that ends sooner than this shows no progress at all. */
const QUIET_MS = 500;
const TERMINAL_INTERVAL_MS = 100;
const LOG_INTERVAL_MS = 5000;
const BAR_WIDTH = 24;

interface Progress {
  update(done: number, total: number, detail?: string): void;
  /** Erases the bar. */
  end(): void;
}

/** A bar with the time left on standard error, or a plain line now and then where that is not a terminal. */
function startProgress(unit: string): Progress {
  const { stderr } = process;
  // The pace is measured from the first report, so that starting threads does not count towards the time left.
  let first: { time: number; done: number } | undefined;
  let due = Infinity;
  return {
    update(done, total, detail) {
      const now = performance.now();
      if (!first) [first, due] = [{ time: now, done }, now + QUIET_MS];
      if (now < due || done <= first.done || done >= total) return;
      due = now + (stderr.isTTY ? TERMINAL_INTERVAL_MS : LOG_INTERVAL_MS);
      const left = duration((((now - first.time) / 1000) * (total - done)) / (done - first.done));
      const share = `${Math.floor((100 * done) / total)}%`;
      const words = `${share}, ${count(done)} of ${count(total)} ${unit}, ${left} left${detail ? `, ${detail}` : ""}`;
      const bar = "█".repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, "░");
      stderr.write(stderr.isTTY ? `\r${`${bar} ${words}`.slice(0, (stderr.columns || 80) - 1)}\x1b[K` : `${words}\n`);
    },
    end() {
      if (stderr.isTTY) stderr.write("\r\x1b[K");
    },
  };
}

/** Runs `work` with a progress bar, which is erased however it ends. */
export async function withProgress<Result>(
  unit: string,
  work: (update: Progress["update"]) => Result | Promise<Result>,
): Promise<Result> {
  const progress = startProgress(unit);
  try {
    return await work(progress.update);
  } finally {
    progress.end();
  }
}
