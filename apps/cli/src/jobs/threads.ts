import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { HestonError } from "@heston/core";
import type { Task } from "./job";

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

/** A thread holds its next job too, so that it never waits for the main thread between two. */
export const JOBS_PER_THREAD = 2;

/** Threads that were started ahead of their work. Until they are taken, they do not keep the process alive. */
const spares: Worker[] = [];

/** Starts up to `wanted` threads now, so that they load their code while the main thread reads a book. */
export function startThreadsEarly(wanted: number, size: number = availableParallelism()): void {
  for (let i = 0; i < Math.min(wanted, size); i++) {
    const thread = newThread("price");
    thread.unref();
    // One that fails this early is replaced when it is needed.
    thread.on("error", () => {});
    spares.push(thread);
  }
}

function newThread(expectedTask?: Task["task"]): Worker {
  return new Worker(new URL("./job-worker.js", import.meta.url), { execArgv: [], workerData: expectedTask });
}

/** Threads start when there is work for them, and one that dies fails only the job that it was doing. */
export function openThreads(size: number = availableParallelism()): Threads {
  const waiting: Request[] = [];
  const threads = new Map<Worker, Request[]>();
  let closed = false;

  function start(): Worker {
    const spare = spares.pop();
    const thread = spare && spare.threadId >= 0 ? spare : newThread();
    thread.ref();
    const held: Request[] = [];
    threads.set(thread, held);
    const fail = (reason: string): void => {
      if (!closed) held.shift()?.reject(new HestonError("worker-failed", `A worker thread failed: ${reason}`));
      waiting.unshift(...held.splice(0));
      threads.delete(thread);
      dispatch();
    };
    thread
      .on("error", (error: Error) => fail(error.message))
      .on("exit", (code) => fail(`it exited with code ${code}.`));
    return thread.on("message", (reply: string) => {
      held.shift()?.resolve(reply);
      dispatch();
    });
  }

  function dispatch(): void {
    const holding = (most: number): Worker | undefined => [...threads].find(([, held]) => held.length <= most)?.[0];
    while (!closed && waiting.length > 0) {
      const thread = holding(0) ?? (threads.size < size ? start() : holding(JOBS_PER_THREAD - 1));
      if (!thread) return;
      const request = waiting.shift() as Request;
      threads.get(thread)?.push(request);
      thread.postMessage(request.job);
    }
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
