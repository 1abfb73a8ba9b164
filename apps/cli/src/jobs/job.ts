// The one format of work for threads and for the queue: plain data, with no code and no paths.
import type { BookSettings, BookTotals, Position } from "@heston/book";
import type { CalibrationSettings } from "@heston/calibration";
import { HestonError, type HestonErrorCode, type Market } from "@heston/core";
import type { MonteCarloBlock, MonteCarloJob } from "@heston/mc";
import type { Chain, ChainSettings, SurfaceSettings } from "@heston/quotes";
import { version as release } from "../../package.json";

export const JOB_FORMAT = "heston-job";
export const JOB_VERSION = 1;

/** Part of a book. */
export interface PriceTask {
  task: "price";
  model: { kind: string; parameters: object };
  market: Market;
  positions: Position[];
  settings: BookSettings;
}

/** One underlying on one day. */
export interface CalibrateTask {
  task: "calibrate";
  chain: Chain;
  cleaning: SurfaceSettings;
  settings: CalibrationSettings;
}

/** A market file. Its own name, without its folder, is among the settings because it may hold a date. */
export interface ReadTask extends Pick<CalibrateTask, "cleaning" | "settings"> {
  task: "read";
  base64: string;
  reading: ChainSettings;
}

/** The blocks of a simulation from `first` up to but not including `end`. */
export interface SimulateTask {
  task: "simulate";
  simulation: MonteCarloJob;
  first: number;
  end: number;
}

export type Task = PriceTask | CalibrateTask | ReadTask | SimulateTask;

export type Job = Task & { format: typeof JOB_FORMAT; version: typeof JOB_VERSION };

/** The text of a model file, or why there is none. */
export interface Fit {
  underlying?: string;
  quoteDate?: string;
  modelFile?: string;
  error?: string;
}

export interface Results {
  /** Each position's columns come as a line of CSV, because writing numbers costs as much as computing them. */
  price: { lines: string[]; totals: BookTotals; failed: number; warned: number };
  calibrate: Fit;
  /** A file with one chain is fitted on the spot. Several come back, to be shared out. */
  read: { fit: Fit } | { chains: Chain[] };
  simulate: MonteCarloBlock[];
}

/** What comes back. An error here is the job's own, and would come again on a second try. */
export type Reply = { release: string } & (
  | { result: Results[keyof Results] }
  | { error: { code: HestonErrorCode; message: string } }
);

export function jobOf(task: Task): Job {
  return { format: JOB_FORMAT, version: JOB_VERSION, ...task };
}

export function replyOf(outcome: Results[keyof Results] | HestonError): Reply {
  return outcome instanceof HestonError
    ? { release, error: { code: outcome.code, message: outcome.message } }
    : { release, result: outcome };
}
