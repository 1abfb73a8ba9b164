// Each simulation scheme's bias on a European put, against the step.
import { modelFromJSON } from "@heston/charfn";
import { forwardPrice, HestonError, type Market } from "@heston/core";
import { price } from "@heston/inversion";
import { monteCarloPrice, type SchemeName } from "@heston/mc";
import type { ModelJSON } from "../state/state";

/** One scheme's runs, from the longest step to the shortest. Biases and their errors are in currency. */
export interface SchemeRuns {
  scheme: string;
  /** Years. */
  stepSizes: number[];
  biases: number[];
  standardErrors: number[];
  /** Why the scheme stopped, if it did. */
  refusal?: string;
}

const STEPS = [1, 2, 4, 8, 16, 32, 64];
const PATHS = 100_000;
/** These invert a transform at every step. */
const COSTLY: Record<string, number> = { "broadie-kaya": 2000, "choi-kwok": 30_000 };

/** Prices a put struck at the forward by each scheme. A put's payoff is bounded, so its standard error can be trusted. */
export function schemesJob(
  input: { model: ModelJSON; market: Market; maturity: number; schemes: string[] },
  report: (update: { schemes: SchemeRuns[]; exact: number; share: number }) => void,
): void {
  const { market, maturity } = input;
  const model = modelFromJSON(input.model);
  if (model.kind === "rough-heston")
    throw new HestonError("unsupported", "No scheme simulates rough Heston; choose another model.");
  const option = { type: "put", strike: forwardPrice(market, maturity), maturity } as const;
  const exact = price(model, market, option);
  const schemes = input.schemes.map(
    (scheme): SchemeRuns => ({ scheme, stepSizes: [], biases: [], standardErrors: [] }),
  );
  for (const steps of STEPS) {
    for (const [index, runs] of schemes.entries()) {
      try {
        const settings = { scheme: runs.scheme as SchemeName, steps, paths: COSTLY[runs.scheme] ?? PATHS, seed: 1 };
        const result = monteCarloPrice(model, market, option, settings);
        runs.stepSizes.push(maturity / steps);
        runs.biases.push(result.price - exact);
        runs.standardErrors.push(result.standardError);
      } catch (error) {
        if (!(error instanceof HestonError)) throw error;
        runs.refusal = error.message;
      }
      // The steps double, so those before this round add up to one fewer than its own.
      report({
        schemes,
        exact,
        share: (steps - 1 + (steps * (index + 1)) / schemes.length) / (2 * STEPS[STEPS.length - 1] - 1),
      });
    }
  }
}
