// The entry of a thread. Jobs and replies travel as JSON, just as they do through Redis.
import { parentPort } from "node:worker_threads";
import { handle } from "./jobs/handler";

parentPort?.on("message", async (job: string) => {
  parentPort?.postMessage(JSON.stringify(await handle(JSON.parse(job))));
});
