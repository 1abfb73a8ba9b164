/**
 * Why something failed. Codes are stable; messages may be reworded.
 *
 * - `invalid-argument`: a value is missing, of the wrong type or outside its range.
 * - `arbitrage`: a price lies outside its no-arbitrage bounds.
 * - `unsupported`: this engine cannot take that model, market or contract.
 * - `not-converged`: a method could not reach its accuracy within its bound on work.
 * - `limit-exceeded`: the input is larger than a stated limit.
 * - `unreadable-file`: the bytes are not a file of a known kind, or are damaged.
 * - `missing-input`: the input does not determine something, which the caller must supply.
 * - `aborted`: the caller's `AbortSignal` fired.
 * - `worker-failed`: a worker or a queue died or could not be reached.
 */
export type HestonErrorCode =
  | "invalid-argument"
  | "arbitrage"
  | "unsupported"
  | "not-converged"
  | "limit-exceeded"
  | "unreadable-file"
  | "missing-input"
  | "aborted"
  | "worker-failed";

/** The one error that the `@heston` packages throw. Its message names the cause and the cure. */
export class HestonError extends Error {
  override readonly name: string = "HestonError";
  /** The kind of failure, for programs. */
  readonly code: HestonErrorCode;

  constructor(code: HestonErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}
