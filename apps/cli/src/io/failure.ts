import { HestonError } from "@heston/core";
import { CommanderError } from "commander";
import { inform } from "./terminal";

/** The flags are incomplete or contradict each other, whatever their values. */
export class UsageError extends Error {}

/** The packages suggest functions, and here the same cures are flags. */
const CURES: [RegExp, string][] = [
  [/(pdePrice from )?@heston\/pde/g, "--method pde"],
  [/(monteCarloPrice from )?@heston\/mc/g, "--method mc"],
  [/variancePrice from @heston\/variance/g, "--method variance"],
  [/\w+ from @heston\/inversion/g, "--method inversion"],
];

/** Says in one line what went wrong, and returns the exit code. */
export function reportFailure(error: unknown): number {
  // Commander has already printed its own errors, and the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const interrupted = error instanceof HestonError && error.code === "aborted";
  inform(`${interrupted ? "" : "error: "}${withoutPasswords(messageOf(error))}`);
  if (process.env.HESTON_DEBUG && error instanceof Error) console.error(withoutPasswords(error.stack ?? ""));
  return interrupted ? 130 : error instanceof UsageError ? 2 : 1;
}

/** An error's message, in the words of the command line. */
export function messageOf(error: unknown): string {
  return inFlags(error instanceof Error ? error.message : String(error));
}

/** A package's message, with flags in place of the functions that it suggests. */
export function inFlags(message: string): string {
  return CURES.reduce((text, [name, flag]) => text.replace(name, flag), message);
}

/** Hides the credentials in any address that was given to the command, even in a mistyped flag. */
export function withoutPasswords(text: string): string {
  const addresses = [...process.argv.slice(2), process.env.HESTON_QUEUE ?? ""];
  const secrets = addresses.flatMap((word) => /:\/\/(.+)@/s.exec(word)?.[1] ?? []);
  return secrets
    .reduce((hidden, secret) => hidden.replaceAll(`${secret}@`, "***@"), text)
    .replace(/([?&]password=)[^\s&']+/gi, "$1***");
}

/** Runs `work`, and puts the name of the input before any failure's message. */
export async function naming<Result>(name: string, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof HestonError) || error.message.includes(name)) throw error;
    throw new HestonError(error.code, `${name}: ${error.message}`, { cause: error });
  }
}
