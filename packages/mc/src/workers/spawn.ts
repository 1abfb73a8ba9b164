import { HestonError } from "@heston/core";
import { blockRunner } from "../job/block-runner";
import type { Moments } from "../statistics/moments";
import { nodeThreads, type Reply, type Request } from "./messages";

/** Something that simulates blocks while the caller waits. */
export interface Helper {
  send(request: Request): void;
  stop(): unknown;
}

export interface Listener {
  reply(reply: Reply): void;
  fail(error: unknown): void;
}

/** The error for a worker that could not start or has died. */
export function workerFailed(reason: string, cause?: unknown): HestonError {
  const message = `A Monte Carlo worker failed (${reason}); try again, or set workers to 0 to stay on this thread.`;
  return new HestonError("worker-failed", message, { cause });
}

/** The number of workers that this machine can keep busy, which is 0 where it has no workers. */
export function availableWorkers(): number {
  const os = globalThis.process?.getBuiltinModule?.("node:os");
  if (os) return os.availableParallelism();
  return typeof Worker === "function" ? (globalThis.navigator?.hardwareConcurrency ?? 2) : 0;
}

/** Starts a worker thread in Node, or a Web Worker in a browser. */
export function spawnWorker({ reply, fail }: Listener): Helper {
  const threads = nodeThreads();
  if (threads) {
    // A variable, so that Vite rewrites only the browser's address. Inherited flags such as --input-type break a worker.
    const file = "./mc-worker.js";
    const thread = new threads.Worker(new URL(file, import.meta.url), { execArgv: [] });
    thread.on("message", reply);
    thread.on("error", (error: Error) => fail(workerFailed(error.message, error)));
    thread.on("exit", (code) => fail(workerFailed(`it exited with code ${code}`)));
    return { send: (request) => thread.postMessage(request), stop: () => thread.terminate() };
  }
  const worker = new Worker(new URL("./mc-worker.js", import.meta.url), { type: "module" });
  worker.onmessage = ({ data }) => reply(data);
  worker.onerror = (event) => fail(workerFailed(event.message || "its script did not load"));
  return { send: (request) => worker.postMessage(request), stop: () => worker.terminate() };
}

/** Simulates on the calling thread, and lets it do other work between blocks. */
export function thisThread({ reply, fail }: Listener): Helper {
  let run: (block: number) => Moments[];
  let stopped = false;
  function simulate(block: number): void {
    try {
      if (!stopped) reply({ block, moments: run(block) });
    } catch (error) {
      fail(error);
    }
  }
  return {
    send(request) {
      if (typeof request === "number") setTimeout(simulate, 0, request);
      else run = blockRunner(request);
    },
    stop() {
      stopped = true;
    },
  };
}
