import type { Command, Option } from "commander";
import { addFlags, flag, number, reject } from "./values";

export interface RunFlags {
  workers?: number;
  /** True if the flag has no value. */
  queue?: string | true;
}

const MAX_WORKERS = 256;

export const workersFlag = (): Option =>
  flag("--workers <count>", "how many threads to use; one for each core by default", (text) => {
    const workers = number(text);
    const valid = Number.isInteger(workers) && workers >= 1 && workers <= MAX_WORKERS;
    return valid ? workers : reject(`It must be a whole number from 1 to ${MAX_WORKERS}.`);
  });

/** Without a value it takes $HESTON_QUEUE, which keeps a password out of the list of processes. */
export const queueFlag = (help: string): Option =>
  flag("--queue [redis://…]", `${help}; without a value, the address in $HESTON_QUEUE`);

export function addRunFlags(command: Command): void {
  addFlags(command, "Where to run", [
    workersFlag(),
    queueFlag("send the work to heston worker processes through Redis"),
  ]);
}
