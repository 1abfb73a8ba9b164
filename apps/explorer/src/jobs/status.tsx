import type { JSX } from "preact";
import { Problem, Progress } from "../controls/notices";
import type { Job } from "./job";

interface StatusProps {
  job: Job<"profile"> | Job<"price"> | Job<"fourier"> | Job<"schemes">;
  /** What the job is doing while it runs, and what to say once it is done. */
  running: string;
  done: string;
  restart(): void;
}

/** The packages suggest one another's functions, where the page has a list of engines. */
const inPageWords = (message: string): string =>
  message.replace(/use (\w+ from )?@heston\/[^.]*/, "set the engine to Automatic");

/** A line for a job: its progress and a cancel, its failure, or a way to run it again. Its height does not change. */
export function JobStatus({ job, running, done, restart }: StatusProps): JSX.Element {
  const { status, latest, failure } = job.state.value;
  if (failure) return <Problem title="This cannot be computed" message={inPageWords(failure.message)} />;
  if (status === "running" || status === "idle")
    return <Progress label={running} share={latest.share} cancel={job.cancel} />;
  return (
    <div class="progress row spread">
      <span role="status">{status === "cancelled" ? "Cancelled. What is shown is as far as it got." : done}</span>
      <button type="button" onClick={restart}>
        Run again
      </button>
    </div>
  );
}
