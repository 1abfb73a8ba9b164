import { HestonError } from "@heston/core";

/** The result of `compute`, or the library's refusal. Any other error is a fault, and is thrown on. */
export function attempt<Result>(compute: () => Result): Result | HestonError {
  try {
    return compute();
  } catch (error) {
    if (error instanceof HestonError) return error;
    throw error;
  }
}
