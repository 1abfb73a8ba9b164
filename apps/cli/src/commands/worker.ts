import { Command } from "commander";
import { queueFlag, type RunFlags, workersFlag } from "../flags/running";
import { interruptible } from "../io/interrupt";

const EXAMPLES = `
Examples:
  heston worker --queue redis://queue.example:6379
  HESTON_QUEUE=redis://:password@queue.example heston worker --workers 4`;

export function command(): Command {
  return new Command("worker")
    .summary("do jobs from a Redis queue")
    .description("Do the jobs that heston price and heston batch send with --queue, until stopped.")
    .addOption(queueFlag("the Redis server to take jobs from"))
    .addOption(workersFlag())
    .addHelpText("after", EXAMPLES)
    .action(async ({ queue = true, workers }: RunFlags) => {
      const { serve } = await import("../jobs/serve");
      await interruptible((signal) => serve(queue, workers, signal));
    });
}
