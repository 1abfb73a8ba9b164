// Work that runs in a Web Worker, so that the page stays alive and a cancel is immediate.
import { type ReadonlySignal, signal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import type { Failure, InputOf, Jobs, Reply, UpdateOf } from "./messages";

/** Where a job has got to. */
export interface JobState<Name extends keyof Jobs> {
  status: "idle" | "running" | "done" | "cancelled" | "failed";
  /** Every update of this run, merged. */
  latest: Partial<UpdateOf<Name>>;
  input?: InputOf<Name>;
  failure?: Failure;
}

/** One kind of job, with its own worker. Starting it again cancels the run before. */
export interface Job<Name extends keyof Jobs> {
  state: ReadonlySignal<JobState<Name>>;
  /** `latest` is what to show until the first update. */
  start(input: InputOf<Name>, latest?: Partial<UpdateOf<Name>>): void;
  cancel(): void;
}

/** A slider that is still moving does not start a job. */
const SETTLE_MS = 150;

/** A job that has not started. Its worker is made on first use, and kept warm between runs. */
export function createJob<Name extends keyof Jobs>(name: Name): Job<Name> {
  const state = signal<JobState<Name>>({ status: "idle", latest: {} });
  const change = (part: Partial<JobState<Name>>): void => {
    state.value = { ...state.peek(), ...part };
  };
  let worker: Worker | undefined;

  function stop(ending: Partial<JobState<Name>>): void {
    if (worker) worker.onmessage = null;
    worker?.terminate();
    worker = undefined;
    change(ending);
  }
  function cancel(): void {
    if (state.peek().status === "running") stop({ status: "cancelled" });
  }
  function start(input: InputOf<Name>, latest: Partial<UpdateOf<Name>> = {}): void {
    cancel();
    worker ??= new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Reply<UpdateOf<Name>>>) => {
      if ("update" in data) change({ latest: { ...state.peek().latest, ...data.update } });
      else change("failure" in data ? { status: "failed", failure: data.failure } : { status: "done" });
    };
    worker.onerror = () => {
      stop({
        status: "failed",
        failure: { message: "The worker stopped. Check that the server is still running, and reload the page." },
      });
    };
    state.value = { status: "running", latest, input };
    worker.postMessage({ name, input });
  }
  return { state, start, cancel };
}

/** What a job has found, and the input that it was found for. */
export interface Shown<Name extends keyof Jobs> extends JobState<Name> {
  /** True while it is that of an earlier input, which stays on the page until the new run has something to show. */
  isStale: boolean;
}

/** Runs `job` whenever `input` changes, for as long as the component is shown. */
export function useJob<Name extends keyof Jobs>(job: Job<Name>, input: InputOf<Name>): Shown<Name> {
  const key = JSON.stringify(input);
  useEffect(() => {
    const timer = setTimeout(() => job.start(input), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [key]);
  useEffect(() => job.cancel, []);
  const now = job.state.value;
  const shown = useRef(now);
  if (now.status !== "running" || Object.keys(now.latest).length > 0) shown.current = now;
  return { ...shown.current, isStale: JSON.stringify(shown.current.input) !== key };
}
