// The one handler of jobs. It runs on a thread of this process, or of a `heston worker`.
import { HestonError } from "@heston/core";
import { checkJob } from "./check-job";
import { type Job, type Reply, type Results, replyOf } from "./job";

export async function handle(data: unknown): Promise<Reply> {
  try {
    checkJob(data);
    return replyOf(await perform(data));
  } catch (error) {
    if (error instanceof HestonError) return replyOf(error);
    throw error;
  }
}

/** A thread loads only the packages that its jobs need. */
async function perform(job: Job): Promise<Results[keyof Results]> {
  switch (job.task) {
    case "price":
      return (await import("./price-task")).pricePositions(job);
    case "calibrate":
      return (await import("./fit-tasks")).fitChain(job);
    case "read":
      return (await import("./fit-tasks")).readFile(job);
    case "simulate":
      return (await import("@heston/mc")).runBlocks(job.simulation, job.first, job.end);
  }
}
