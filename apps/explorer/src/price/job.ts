// A contract's price, then the pictures that go with its engine, then its Greeks.
import { type ContractResult, priceContract, priceContractParallel } from "@heston/book";
import { type Model, modelFromJSON } from "@heston/charfn";
import { type Contract, HestonError, type Market } from "@heston/core";
import {
  type MonteCarloContract,
  type MonteCarloResult,
  type MonteCarloSettings,
  monteCarloPrice,
  type PathResult,
  type SchemeName,
  simulatePaths,
} from "@heston/mc";
import { type ExerciseBoundary, type PdeContract, type PdeGrid, pdePrice } from "@heston/pde";
import { bisectLeft, range } from "d3-array";
import type { ModelJSON, State } from "../state/state";

/** The estimate after so many paths, with its 95% confidence interval. */
export interface Checkpoint {
  paths: number;
  price: number;
  lower: number;
  upper: number;
}

/** Today's price as one input moves. */
export interface Ladder {
  along: "spot" | "maturity";
  x: number[];
  prices: number[];
}

/** What has been found so far. */
export interface PriceUpdate {
  share?: number;
  checkpoints?: Checkpoint[];
  sample?: PathResult;
  result?: ContractResult;
  ladder?: Ladder;
  boundary?: ExerciseBoundary;
  /** A second valuation, with Greeks. */
  risk?: ContractResult;
}

interface Pricing {
  model: Model;
  market: Market;
  contract: Contract;
}

const SAMPLE_PATHS = 40;
const SAMPLE_STEPS = 160;
/** The Greeks take nine sets of paths. */
const MAX_GREEK_PATHS = 200_000;
/** A checkpoint is kept when the paths have grown by this factor, so that a long run keeps few. */
const CHECKPOINT_GROWTH = 1.04;
const FIRST_CHECKPOINT = 1000;
const REPORT_MS = 50;
const LADDER_SPOTS = range(49).map((i) => 0.6 + (0.8 * i) / 48);

/** Prices a contract, with any simulation on further workers. */
export async function priceJob(
  input: { model: ModelJSON; market: Market; contract: Contract; pricing: State["pricing"] },
  report: (update: PriceUpdate) => void,
): Promise<void> {
  const { market, contract } = input;
  const { engine, paths, seed } = input.pricing;
  const model = modelFromJSON(input.model);
  const scheme = input.pricing.scheme as SchemeName;
  const settings = { method: engine === "auto" ? undefined : engine, monteCarlo: { paths, seed, scheme } };

  const checkpoints: Checkpoint[] = [];
  let reportedAt = -Infinity;
  const result = await priceContractParallel(model, market, contract, {
    ...settings,
    onProgress({ done, total, estimate }) {
      if (checkpoints.length === 0) {
        const sampling = { maturity: contract.maturity, paths: SAMPLE_PATHS, steps: SAMPLE_STEPS, seed, scheme };
        report({ sample: simulatePaths(model, market, sampling) });
        checkpoints.push(...earlyCheckpoints({ model, market, contract }, settings.monteCarlo, done));
      }
      if (done === total || done >= CHECKPOINT_GROWTH * (checkpoints.at(-1)?.paths ?? 0)) {
        checkpoints.push(checkpointOf(estimate));
      }
      if (done < total && performance.now() - reportedAt < REPORT_MS) return;
      reportedAt = performance.now();
      report({ checkpoints, share: done / total });
    },
  });
  report({ result, share: undefined });
  report(picturesOf({ model, market, contract }, result.method));

  const monteCarlo = { ...settings.monteCarlo, paths: Math.min(paths, MAX_GREEK_PATHS) };
  report({
    risk: await priceContractParallel(model, market, contract, { method: result.method, monteCarlo, greeks: true }),
  });
}

function checkpointOf({ paths, price, confidenceInterval: [lower, upper] }: MonteCarloResult): Checkpoint {
  return { paths, price, lower, upper };
}

/** Workers report whole blocks, by which time the band is narrow. Short runs of the same seed show how it began. */
function earlyCheckpoints(
  { model, market, contract }: Pricing,
  settings: MonteCarloSettings,
  firstBlock: number,
): Checkpoint[] {
  // Each of these runs would have to learn the exercise rule again.
  if (canExerciseEarly(contract)) return [];
  return range(Math.log(FIRST_CHECKPOINT), Math.log(firstBlock / 1.2), Math.log(1.5)).map((logPaths) => {
    const paths = 2 * Math.round(Math.exp(logPaths) / 2);
    return checkpointOf(monteCarloPrice(model, market, contract as MonteCarloContract, { ...settings, paths }));
  });
}

function canExerciseEarly({ kind }: Contract): boolean {
  return kind === "american" || kind === "bermudan";
}

function picturesOf(pricing: Pricing, method: ContractResult["method"]): PriceUpdate {
  const { model, market, contract } = pricing;
  try {
    if (method === "inversion") {
      const x = LADDER_SPOTS.map((ratio) => ratio * market.spot);
      return {
        ladder: {
          along: "spot",
          x,
          prices: x.map((spot) => priceContract(model, { ...market, spot }, contract, { method }).price),
        },
      };
    }
    if (method === "variance") return { ladder: byMaturity(pricing) };
    if (method === "mc" && !canExerciseEarly(contract)) return {};
    const { grid, exerciseBoundary } = pdePrice(model, market, contract as PdeContract, {
      keepGrid: true,
      keepExerciseBoundary: true,
    });
    return { boundary: exerciseBoundary, ladder: grid && method === "pde" ? bySpot(grid, pricing) : undefined };
  } catch (error) {
    // The price stands without its pictures: the PDE takes fewer models than simulation does, for one.
    if (error instanceof HestonError) return {};
    throw error;
  }
}

function byMaturity({ model, market, contract }: Pricing): Ladder {
  const stretches = range(1, 25).map((i) => i / 12);
  const stretched = (by: number): Contract => {
    const { fixings } = contract as { fixings?: number[] };
    return {
      ...contract,
      maturity: by * contract.maturity,
      ...(fixings && { fixings: fixings.map((time) => by * time) }),
    };
  };
  return {
    along: "maturity",
    x: stretches.map((by) => by * contract.maturity),
    prices: stretches.map((by) => priceContract(model, market, stretched(by), { method: "variance" }).price),
  };
}

/** The grid's values at today's variance. */
function bySpot({ spots, variances, values }: PdeGrid, { model, market }: Pricing): Ladder {
  const { v0 } = model.parameters as { v0: number };
  const above = Math.min(Math.max(bisectLeft(variances, v0), 1), variances.length - 1);
  const share = (v0 - variances[above - 1]) / (variances[above] - variances[above - 1]);
  const shown = range(spots.length).filter((i) => Math.abs(spots[i] / market.spot - 1) <= 0.4);
  return {
    along: "spot",
    x: shown.map((i) => spots[i]),
    prices: shown.map((i) => (1 - share) * values[above - 1][i] + share * values[above][i]),
  };
}
