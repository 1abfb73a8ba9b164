// Each transform method's error and time, at six levels of effort.
import { cumulants, type Model, modelFromJSON } from "@heston/charfn";
import { forwardPrice, HestonError, type Market, type OptionChain } from "@heston/core";
import { carrMadanFft, carrMadanTimeValueFft, chourdakisFrft, fangOosterleeCos } from "@heston/fourier";
import {
  bakshiMadanPrice,
  gaussLegendreRule,
  hestonOneIntegralPrice,
  hestonProbabilitiesPrice,
  lewisPrice,
  priceChain,
} from "@heston/inversion";
import { max, range } from "d3-array";
import { attempt } from "../attempt";
import type { ModelJSON } from "../state/state";
import { reach } from "./reach";

/** One method's runs, from the least effort to the most. */
export interface MethodRuns {
  name: string;
  /** For the whole chain. */
  microseconds: number[];
  /** The largest over the strikes, as a fraction of the spot. */
  errors: number[];
}

interface Task {
  model: Model;
  market: Market;
  chain: OptionChain;
}

/** Sets a method up for the task at one level of effort, and returns the part that is timed. */
type Pricer = (task: Task, level: number) => () => ArrayLike<number>;

const toleranceAt = (level: number): number => 10 ** (-2 * level);

const byTolerance =
  (
    method: (...args: [Model, Market, OptionChain, { tolerance: number }]) => Float64Array | { prices: Float64Array },
  ): Pricer =>
  ({ model, market, chain }, level) =>
  () => {
    const result = method(model, market, chain, { tolerance: toleranceAt(level) });
    return "prices" in result ? result.prices : result;
  };

/** Left to themselves these formulas converge to the last digit at any tolerance, so they get a rule of growing size. */
const byRule =
  (method: typeof lewisPrice): Pricer =>
  ({ model, market, chain: { strikes, maturity } }, level) => {
    const quadrature = gaussLegendreRule({ points: 4 * 2 ** level, upper: reach(model, maturity, toleranceAt(level)) });
    return () =>
      Array.from(strikes, (strike) => method(model, market, { type: "call", strike, maturity }, { quadrature }));
  };

const METHODS: Record<string, Pricer> = {
  "Default engine": byTolerance(priceChain),
  COS: byTolerance(fangOosterleeCos),
  "Carr–Madan FFT": byTolerance(carrMadanFft),
  "Fractional FFT": byTolerance(chourdakisFrft),
  "Time-value FFT": byTolerance(carrMadanTimeValueFft),
  Lewis: byRule(lewisPrice),
  "Heston, P₁ and P₂": byRule(hestonProbabilitiesPrice),
  "Heston, one integral": byRule(hestonOneIntegralPrice),
  "Bakshi–Madan": byRule(bakshiMadanPrice),
};
const LEVELS = [1, 2, 3, 4, 5, 6];
/** Browsers round their clocks to as much as a millisecond. */
const BATCH_MS = 3;
/** Each run keeps its best time. Rounds are spread out so that a busy moment, or cold code, spoils only one. */
const ROUNDS = 8;
const MAX_REPEATS = 100_000;

/** Prices `strikes` calls across two deviations each side of the forward, or one at it, by every method. */
export function fourierJob(
  input: { model: ModelJSON; market: Market; maturity: number; strikes: number },
  report: (update: { methods: MethodRuns[]; share: number }) => void,
): void {
  const { market, maturity, strikes: count } = input;
  const model = modelFromJSON(input.model);
  const deviation = Math.sqrt(cumulants(model, maturity)[1]);
  const strikes = range(count).map(
    (i) => forwardPrice(market, maturity) * Math.exp((4 * deviation * (i - (count - 1) / 2)) / count),
  );
  const chain: OptionChain = { type: "call", strikes, maturity };
  const reference = priceChain(model, market, chain, { tolerance: 1e-14 });

  const methods = Object.keys(METHODS).map((name): MethodRuns => ({ name, microseconds: [], errors: [] }));
  const timed = methods.map((): (() => unknown)[] => []);
  for (const round of range(ROUNDS)) {
    for (const [index, runs] of methods.entries()) {
      for (const level of round === 0 ? LEVELS : []) {
        const run = METHODS[runs.name]({ model, market, chain }, level);
        const prices = attempt(run);
        // A method that cannot meet a tolerance refuses it, and has no point there.
        if (prices instanceof HestonError) continue;
        runs.errors.push((max(reference, (right, i) => Math.abs(prices[i] - right)) ?? 0) / market.spot);
        timed[index].push(run);
      }
      runs.microseconds = timed[index].map((run, i) => Math.min(timeOf(run), runs.microseconds[i] ?? Infinity));
      report({ methods, share: (round + (index + 1) / methods.length) / ROUNDS });
    }
  }
}

function timeOf(run: () => unknown): number {
  const start = performance.now();
  let repeats = 0;
  do run();
  while (++repeats < MAX_REPEATS && performance.now() - start < BATCH_MS);
  return (1000 * (performance.now() - start)) / repeats;
}
