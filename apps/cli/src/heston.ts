#!/usr/bin/env node
import { reportFailure } from "./io/failure";
import { createProgram } from "./program";

// A reader that has seen enough, such as `head`, closes the pipe. That is not a failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  process.exit(error.code === "EPIPE" ? 0 : reportFailure(error));
});
process.stderr.on("error", () => {});
process.on("uncaughtException", (error) => process.exit(reportFailure(error)));

try {
  const words = process.argv.slice(2);
  await (await createProgram(words[0])).parseAsync(words, { from: "user" });
} catch (error) {
  process.exitCode = reportFailure(error);
  // A connection that was lost may still be waiting to try again.
  setTimeout(() => process.exit(), 1000).unref();
}
