import type { HestonErrorCode } from "@heston/core";
import type { Plan } from "../job/plan";
import type { Moments } from "../statistics/moments";

/** A worker is sent its plan once, and then the numbers of blocks. */
export type Request = Plan | number;

/** A worker answers each block with its moments, or with why it has none. */
export type Reply = { block: number; moments: Moments[] } | { code: HestonErrorCode; message: string };

/** Node's worker threads, looked up in a way that bundlers do not see. Undefined in a browser. */
export function nodeThreads(): typeof import("node:worker_threads") | undefined {
  return globalThis.process?.getBuiltinModule?.("node:worker_threads");
}
