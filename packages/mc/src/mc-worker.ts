// The entry of a worker thread or a Web Worker.
import { HestonError } from "@heston/core";
import { blockRunner } from "./job/block-runner";
import type { Moments } from "./statistics/moments";
import { nodeThreads, type Reply, type Request } from "./workers/messages";

const port = (nodeThreads()?.parentPort ?? globalThis) as unknown as Partial<MessagePort>;
let run: (block: number) => Moments[];

port.addEventListener?.("message", ({ data: request }: MessageEvent<Request>) => {
  try {
    if (typeof request === "number") port.postMessage?.({ block: request, moments: run(request) } satisfies Reply);
    else run = blockRunner(request);
  } catch (error) {
    if (!(error instanceof HestonError)) throw error;
    port.postMessage?.({ code: error.code, message: error.message } satisfies Reply);
  }
});
port.start?.();
