import { HestonError } from "@heston/core";
import type { RunFlags } from "../flags/running";
import { type Job, jobOf, type Reply, type Results, type Task } from "./job";
import { JOBS_PER_THREAD, openThreads } from "./threads";

/** A way to get jobs done: threads, or the queue. */
export interface Backend {
  /** How many jobs to have under way at once. */
  lanes: number;
  submit(job: Job): Promise<Reply>;
  /** Rejects if no more jobs can be done. */
  lost?: Promise<never>;
  close(): Promise<void>;
}

export interface Runner {
  lanes: number;
  run<T extends Task>(task: T): Promise<Results[T["task"]]>;
}

/** Runs `work` with a runner of jobs. Whatever ends the work, jobs that are still under way are abandoned. */
export async function withRunner<Result>(
  { queue, workers }: RunFlags,
  signal: AbortSignal,
  work: (runner: Runner) => Promise<Result>,
): Promise<Result> {
  const backend = queue === undefined ? onThreads(workers) : await (await import("./queue")).onQueue(queue);
  const run = async <T extends Task>(task: T): Promise<Results[T["task"]]> => {
    signal.throwIfAborted();
    const reply = await backend.submit(jobOf(task));
    if ("error" in reply) throw new HestonError(reply.error.code, reply.error.message);
    return reply.result as Results[T["task"]];
  };
  const aborted = new Promise<never>((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));
  try {
    return await Promise.race([work({ lanes: backend.lanes, run }), aborted, backend.lost ?? aborted]);
  } finally {
    await backend.close();
  }
}

/** Calls `work` on each item, with at most `lanes` calls under way. */
export async function inLanes<Item>(
  items: Iterable<Item>,
  lanes: number,
  work: (item: Item) => Promise<void>,
): Promise<void> {
  const iterator = items[Symbol.iterator]();
  const shared = { [Symbol.iterator]: () => iterator };
  await Promise.all(
    Array.from({ length: lanes }, async () => {
      for (const item of shared) await work(item);
    }),
  );
}

function onThreads(workers: number | undefined): Backend {
  const threads = openThreads(workers);
  // One more job for each thread is being prepared while it holds the others.
  return {
    lanes: (JOBS_PER_THREAD + 1) * threads.size,
    submit: async (job) => JSON.parse(await threads.run(JSON.stringify(job))),
    close: threads.close,
  };
}
