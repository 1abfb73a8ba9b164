import { HestonError } from "@heston/core";
import { plainCopy } from "../job/job";
import type { Plan } from "../job/plan";
import { Tally } from "../job/tally";
import { aborted } from "../job/watch";
import type { Reply } from "./messages";
import { type Helper, spawnWorker, thisThread, workerFailed } from "./spawn";

/** Each worker has blocks in hand, so that it never waits on a busy main thread. */
const BLOCKS_IN_HAND = 4;

/** Runs a plan on `workers` workers, or on this thread if that is 0. However it ends, no worker outlives it. */
export async function runOnPool(
  plan: Plan,
  workers: number,
  signal: AbortSignal | undefined,
  onMerged: (tally: Tally) => void,
): Promise<Tally> {
  const tally = new Tally(plan);
  const helpers: Helper[] = [];
  let [next, ended] = [0, false];
  let onAbort = (): void => {};
  const giveBlock = (helper: Helper): unknown => next < plan.blocks && helper.send(next++);

  try {
    return await new Promise<Tally>((resolve, reject) => {
      function fail(error: unknown): void {
        ended = true;
        reject(error);
      }
      function take(helper: Helper, reply: Reply): void {
        if ("code" in reply) throw new HestonError(reply.code, reply.message);
        const before = tally.done;
        tally.add(reply.block, reply.moments);
        if (!tally.finished) giveBlock(helper);
        if (tally.done > before) onMerged(tally);
        if (!tally.finished) return;
        ended = true;
        resolve(tally);
      }
      function start(): Helper {
        const reply = (message: Reply): void => {
          try {
            if (!ended) take(helper, message);
          } catch (error) {
            fail(error);
          }
        };
        const helper = (workers > 0 ? spawnWorker : thisThread)({ reply, fail });
        return helper;
      }

      onAbort = () => fail(aborted(signal));
      signal?.addEventListener("abort", onAbort);
      try {
        for (let k = 0; k < Math.min(Math.max(workers, 1), plan.blocks); k++) helpers.push(start());
      } catch (error) {
        throw workerFailed("it could not be started", error);
      }
      const sent = workers > 0 ? plainCopy(plan) : plan;
      for (const helper of helpers) helper.send(sent);
      for (let k = 0; k < BLOCKS_IN_HAND; k++) helpers.forEach(giveBlock);
    });
  } finally {
    signal?.removeEventListener("abort", onAbort);
    await Promise.all(helpers.map((helper) => helper.stop()));
  }
}
