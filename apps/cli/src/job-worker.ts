// The entry of a thread. Jobs and replies travel as JSON, just as they do through Redis.
import { parentPort, workerData } from "node:worker_threads";
import { handle } from "./jobs/handler";

if (workerData === "price") await import("./jobs/price-task");

// Replies must leave in the order in which their jobs came.
let previous: Promise<void> = Promise.resolve();
parentPort?.on("message", (job: string) => {
  previous = previous.then(async () => parentPort?.postMessage(JSON.stringify(await handle(JSON.parse(job)))));
});
