// The working end of the queue.
import { Worker } from "bullmq";
import { inform } from "../io/terminal";
import { counted } from "../views/numbers";
import type { Job, Reply } from "./job";
import { connect, QUEUE_NAME } from "./redis";
import { openThreads } from "./threads";

/**
 * A job whose lock is not renewed goes to another worker. Jobs run on threads, so this one is always free to renew,
 * and the locks can be short: the jobs of a worker that was killed are taken over in about ten seconds.
 */
const LOCKS = { lockDuration: 8000, lockRenewTime: 2000, stalledInterval: 2000, maxStalledCount: 3 };

/** Takes jobs until the signal fires, and then finishes those in hand. */
export async function serve(flag: string | true, size: number | undefined, signal: AbortSignal): Promise<void> {
  const { client, address, lost, close } = await connect(flag);
  const threads = openThreads(size);
  const worker = new Worker<Job, Reply>(
    QUEUE_NAME,
    async ({ data }) => JSON.parse(await threads.run(JSON.stringify(data))),
    {
      connection: client,
      concurrency: threads.size,
      ...LOCKS,
    },
  );
  let done = 0;
  worker.on("completed", ({ name, id }, reply) => {
    done++;
    inform("error" in reply ? `Refused ${name} job ${id}: ${reply.error.message}` : `Finished ${name} job ${id}.`);
  });
  worker.on("failed", (job, error) => inform(`Job ${job?.id} failed: ${error.message}`));
  // Errors of the connection are for `lost` to report.
  worker.on("error", () => {});

  const stopped = new Promise((resolve) =>
    signal.aborted ? resolve(signal) : signal.addEventListener("abort", resolve),
  );
  try {
    await Promise.race([worker.waitUntilReady(), lost]);
    inform(`Taking jobs from ${address} on ${counted(threads.size, "thread")}; Ctrl-C stops.`);
    await Promise.race([stopped, lost]);
    inform("Finishing the jobs in hand; Ctrl-C again leaves them to another worker.");
    await Promise.race([worker.close(), lost]);
    inform(`Stopped after ${counted(done, "job")}.`);
  } finally {
    await Promise.all([threads.close(), close(() => worker.close(true))]);
  }
}
