import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { HestonError } from "@heston/core";

/** Threads that run jobs in the order given. A job and its reply are JSON text. */
export interface Threads {
  size: number;
  run(job: string): Promise<string>;
  /** Stops every thread in the middle of its work. Jobs that had no reply never get one. */
  close(): Promise<void>;
}

interface Request {
  job: string;
  resolve(reply: string): void;
  reject(error: unknown): void;
}

/** Threads start when there is work for them, and one that dies fails only its own job. */
export function openThreads(size: number = availableParallelism()): Threads {
  const waiting: Request[] = [];
  const threads = new Map<Worker, Request | undefined>();
  let closed = false;

  function start(): Worker {
    const thread = new Worker(new URL("./job-worker.js", import.meta.url), { execArgv: [] });
    const fail = (reason: string): void => {
      if (!closed) threads.get(thread)?.reject(new HestonError("worker-failed", `A worker thread failed: ${reason}`));
      threads.delete(thread);
      dispatch();
    };
    thread
      .on("error", (error: Error) => fail(error.message))
      .on("exit", (code) => fail(`it exited with code ${code}.`));
    return thread.on("message", (reply: string) => {
      threads.get(thread)?.resolve(reply);
      threads.set(thread, undefined);
      dispatch();
    });
  }

  function dispatch(): void {
    if (closed || waiting.length === 0) return;
    const thread =
      [...threads.keys()].find((idle) => !threads.get(idle)) ?? (threads.size < size ? start() : undefined);
    if (!thread) return;
    const request = waiting.shift() as Request;
    threads.set(thread, request);
    thread.postMessage(request.job);
  }

  return {
    size,
    run: (job) =>
      new Promise((resolve, reject) => {
        waiting.push({ job, resolve, reject });
        dispatch();
      }),
    async close() {
      closed = true;
      await Promise.all([...threads.keys()].map((thread) => thread.terminate()));
    },
  };
}
