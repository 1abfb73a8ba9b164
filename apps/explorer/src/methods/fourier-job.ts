// Each transform method's error and time, over a ladder of tolerances.
import { cumulants, type Model, modelFromJSON } from "@heston/charfn";
import { forwardPrice, HestonError, type Market, type OptionChain } from "@heston/core";
import { carrMadanFft, carrMadanTimeValueFft, chourdakisFrft, fangOosterleeCos } from "@heston/fourier";
import {
  bakshiMadanPrice,
  hestonOneIntegralPrice,
  hestonProbabilitiesPrice,
  lewisPrice,
  priceChain,
} from "@heston/inversion";
import { max, range } from "d3-array";
import type { ModelJSON } from "../state/state";

/** One method's runs, from the loosest tolerance to the tightest that it met. */
export interface MethodRuns {
  name: string;
  /** For the whole chain. */
  microseconds: number[];
  /** The largest over the strikes, as a fraction of the spot. */
  errors: number[];
}

type Pricer = (model: Model, market: Market, chain: OptionChain, settings: { tolerance: number }) => ArrayLike<number>;

const byStrike =
  (method: typeof lewisPrice): Pricer =>
  (model, market, { strikes, maturity }, settings) =>
    Array.from(strikes, (strike) => method(model, market, { type: "call", strike, maturity }, settings));
const onGrid =
  (method: (...args: Parameters<Pricer>) => { prices: Float64Array }): Pricer =>
  (...args) =>
    method(...args).prices;

const METHODS: Record<string, Pricer> = {
  "Default engine": priceChain,
  COS: onGrid(fangOosterleeCos),
  "Carr–Madan FFT": onGrid(carrMadanFft),
  "Fractional FFT": onGrid(chourdakisFrft),
  "Time-value FFT": onGrid(carrMadanTimeValueFft),
  Lewis: byStrike(lewisPrice),
  "Heston, P₁ and P₂": byStrike(hestonProbabilitiesPrice),
  "Heston, one integral": byStrike(hestonOneIntegralPrice),
  "Bakshi–Madan": byStrike(bakshiMadanPrice),
};
const TOLERANCES = [1e-2, 1e-4, 1e-6, 1e-8, 1e-10, 1e-12];
/** Browsers round their clocks to as much as a millisecond. */
const BATCH_MS = 4;
const BATCHES = 3;
const WARM_UP_MS = 40;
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

  const methods: MethodRuns[] = [];
  for (const [name, pricer] of Object.entries(METHODS)) {
    const runs: MethodRuns = { name, microseconds: [], errors: [] };
    for (const tolerance of TOLERANCES) {
      const run = (): ArrayLike<number> => pricer(model, market, chain, { tolerance });
      try {
        const prices = run();
        if (runs.errors.length === 0) timeOf(run, WARM_UP_MS);
        runs.errors.push((max(reference, (right, i) => Math.abs(prices[i] - right)) ?? 0) / market.spot);
        runs.microseconds.push(Math.min(...range(BATCHES).map(() => timeOf(run, BATCH_MS))));
      } catch (error) {
        // A method that cannot meet a tolerance refuses it, and has no point there.
        if (!(error instanceof HestonError)) throw error;
      }
    }
    methods.push(runs);
    report({ methods, share: methods.length / Object.keys(METHODS).length });
  }
}

function timeOf(run: () => unknown, leastMs: number): number {
  const start = performance.now();
  let repeats = 0;
  do run();
  while (++repeats < MAX_REPEATS && performance.now() - start < leastMs);
  return (1000 * (performance.now() - start)) / repeats;
}
