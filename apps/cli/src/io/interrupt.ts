import { HestonError } from "@heston/core";

/**
 * Runs `work` with a signal that Ctrl-C or SIGTERM fires, whose reason is an `aborted` error with this message. A
 * second one ends the process. The work must not block this thread for long, or it would not hear either.
 */
export async function interruptible<Result>(
  work: (signal: AbortSignal) => Promise<Result>,
  message: string = "Interrupted.",
): Promise<Result> {
  const controller = new AbortController();
  const interrupt = (): void => {
    if (controller.signal.aborted) process.exit(130);
    controller.abort(new HestonError("aborted", message));
  };
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  try {
    return await work(controller.signal);
  } catch (error) {
    throw controller.signal.reason ?? error;
  } finally {
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
  }
}
