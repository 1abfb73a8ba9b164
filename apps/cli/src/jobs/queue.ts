// The submitting end of the queue. Retries and the recovery of stalled jobs are BullMQ's.
import { randomUUID } from "node:crypto";
import { HestonError } from "@heston/core";
import { type JobsOptions, Queue, QueueEvents } from "bullmq";
import { version } from "../../package.json";
import { inform, warn } from "../io/terminal";
import type { Job, Reply } from "./job";
import { connect, QUEUE_NAME } from "./redis";
import type { Backend } from "./runner";

/** The most jobs that one command has in Redis at a time, and so the most threads that it can keep busy. */
const LANES = 256;
/** BullMQ copies each result into its stream of events, which by default keeps 10,000. A job makes four events. */
const KEPT_EVENTS = 8 * LANES;
const WATCH_MS = 2000;
const MAX_WAIT_FOR_WORKERS_MS = 600_000;

/** A job is removed once its result is collected; the ages clear up after a command that was killed. */
const JOB_OPTIONS: JobsOptions = {
  attempts: 3,
  backoff: { type: "exponential", delay: 500 },
  removeOnComplete: { age: 3600 },
  removeOnFail: { age: 3600 },
};

export async function onQueue(flag: string | true): Promise<Backend> {
  const { client, address, lost, close } = await connect(flag);
  const queue = new Queue<Job, Reply>(QUEUE_NAME, { connection: client, streams: { events: { maxLen: KEPT_EVENTS } } });
  // BullMQ's default, "$", would miss an event that falls between two of its reads.
  const [now] = await Promise.race([client.time(), lost]);
  const events = new QueueEvents(QUEUE_NAME, { connection: client, lastEventId: `${Number(now) - 1}000-0` });
  // Errors of the connection are for `lost` to report.
  queue.on("error", () => {});
  events.on("error", () => {});

  const pending = new Map<string, { resolve(reply: Reply): void; reject(error: unknown): void }>();
  const failed = (reason: string): HestonError =>
    new HestonError("worker-failed", `A job on ${address} failed: ${reason}`);
  events.on("completed", ({ jobId, returnvalue }) => pending.get(jobId)?.resolve(returnvalue as unknown as Reply));
  events.on("failed", ({ jobId, failedReason }) => pending.get(jobId)?.reject(failed(failedReason)));

  let waited = 0;
  /** Events can be trimmed and Redis can restart empty, so the oldest job is also looked up now and then. */
  async function watch(): Promise<void> {
    const [[id, waiter] = []] = pending;
    if (id === undefined || !waiter) return;
    const job = await queue.getJob(id);
    if (!job) waiter.reject(failed("it has vanished from Redis, which may have restarted; run this again."));
    else if (job.returnvalue) waiter.resolve(job.returnvalue);
    else if (job.finishedOn) waiter.reject(failed(job.failedReason));
    waited = (await queue.getWorkersCount()) > 0 ? 0 : waited + WATCH_MS;
    if (waited === WATCH_MS) inform(`Waiting for a worker; start one with: heston worker --queue ${address}`);
    if (waited >= MAX_WAIT_FOR_WORKERS_MS)
      waiter.reject(failed("no worker came for ten minutes; start heston worker."));
  }
  const watcher = setInterval(() => watch().catch(() => {}), WATCH_MS);

  const releases = new Set([version]);
  let closed = false;
  return {
    lanes: LANES,
    lost,
    async submit(job) {
      if (closed) throw failed("the run has ended.");
      const jobId = randomUUID();
      const reply = await new Promise<Reply>((resolve, reject) => {
        pending.set(jobId, { resolve, reject });
        queue.add(job.task, job, { ...JOB_OPTIONS, jobId }).catch((error: Error) => reject(failed(error.message)));
      }).finally(() => pending.delete(jobId));
      await queue.remove(jobId);
      if (!releases.has(reply.release))
        warn([`A worker runs release ${reply.release}, not ${version}; its last digits may differ.`]);
      releases.add(reply.release);
      return reply;
    },
    close() {
      closed = true;
      clearInterval(watcher);
      const abandoned = [...pending.keys()];
      pending.clear();
      return close(async () => {
        await Promise.all([...abandoned.map((id) => queue.remove(id)), events.close()]);
        await queue.close();
      });
    },
  };
}
