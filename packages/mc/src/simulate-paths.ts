import type { Model } from "@heston/charfn";
import { checkKeys, checkMarket, checkNumber, HestonError, type Market } from "@heston/core";
import { checkCount, checkSampling, MAX_PATHS, SAMPLING_KEYS, type SamplingSettings } from "./job/settings";
import { BATCH } from "./kernel/batch";
import { defaultSteps } from "./paths/default-steps";
import { type Dynamics, dynamicsOf, type FactorPiece } from "./paths/dynamics";
import { gridTimes, recorder } from "./paths/recorder";
import { overflowed, schemeWarnings, simulator } from "./paths/simulator";
import { timeline } from "./paths/timeline";
import { checkIncreasing } from "./payoffs/contract";
import { resolveScheme } from "./schemes/named";

/** Which paths to simulate. Give `maturity` or `times`. */
export interface PathSettings extends SamplingSettings {
  /** Report today and the end of every step, up to this many years. */
  maturity?: number;
  /** Report only these times (years, increasing), with steps between them as needed. */
  times?: ArrayLike<number>;
  /** 1,000 by default. */
  paths?: number;
  /** The number of the first path, 0 by default. A path is the same however many are asked for, and from wherever. */
  firstPath?: number;
  /** The spot's real-world expected return a year, dividends included. It replaces the market's rate. */
  drift?: number;
  /** Heston's λ. The real-world variance reverts at κ − λ, with κθ unchanged; jumps keep their law. */
  varianceRiskPremium?: number;
}

/** Simulated paths. Path i at `times[k]` is entry i·times.length + k of `spots` and of `variances`. */
export interface PathResult {
  /** The number of the first path here. */
  firstPath: number;
  /** The number of paths here. */
  paths: number;
  /** Years from today. */
  times: Float64Array;
  spots: Float64Array;
  /** The instantaneous variance, summed over the factors. */
  variances: Float64Array;
  warnings: string[];
}

/** The most paths times reported times that `simulatePaths` returns; each takes 16 bytes. */
const MAX_POINTS = 2 ** 26;
const DEFAULT_PATHS = 1000;
const KEYS = [...SAMPLING_KEYS, "maturity", "times", "firstPath", "drift", "varianceRiskPremium"];

/** Paths of the spot and its variance, risk-neutral unless the settings give a `drift` or a `varianceRiskPremium`. */
export function simulatePaths(model: Model, market: Market, settings: PathSettings): PathResult {
  const { blocks, ...header } = prepare(model, market, settings);
  const points = header.paths * header.times.length;
  if (points > MAX_POINTS) {
    throw new HestonError(
      "limit-exceeded",
      `simulatePaths holds at most ${MAX_POINTS} points, not ${points}; use simulatePathBlocks, or report fewer times.`,
    );
  }
  const result = { ...header, spots: new Float64Array(points), variances: new Float64Array(points) };
  for (const block of blocks) {
    const offset = (block.firstPath - header.firstPath) * header.times.length;
    result.spots.set(block.spots, offset);
    result.variances.set(block.variances, offset);
  }
  return result;
}

/** The paths of `simulatePaths`, up to 256 at a time, in memory that does not grow with their number. */
export function simulatePathBlocks(model: Model, market: Market, settings: PathSettings): IterableIterator<PathResult> {
  return prepare(model, market, settings).blocks;
}

function prepare(
  model: Model,
  market: Market,
  settings: PathSettings,
): Omit<PathResult, "spots" | "variances"> & { blocks: IterableIterator<PathResult> } {
  checkMarket(market, { cashDividends: true });
  const maturity = checkPathSettings(settings);
  const { paths = DEFAULT_PATHS, firstPath = 0, seed = 1, scheme = "qe", drift, varianceRiskPremium } = settings;
  const dynamics = inRealWorld(dynamicsOf(model), varianceRiskPremium);
  const steps = settings.steps ?? defaultSteps(dynamics, maturity, false, settings.times && scheme);
  const asked = settings.times && Array.from(settings.times);
  const stops = timeline(dynamics, market, [{ maturity, times: asked ?? "continuous", stepSize: maturity / steps }]);
  const simulation = {
    dynamics,
    market: { ...market, rate: drift ?? market.rate },
    stops,
    scheme: resolveScheme(scheme),
  };
  const record = recorder(asked ?? gridTimes(stops, maturity), maturity);
  const simulate = simulator(simulation, [record]);
  const header = {
    firstPath,
    paths,
    times: Float64Array.from(record.times),
    warnings: schemeWarnings(simulation),
  };

  function* blocks(): IterableIterator<PathResult> {
    const width = header.times.length;
    for (let batch = Math.floor(firstPath / BATCH); batch * BATCH < firstPath + paths; batch++) {
      simulate({ seed, batch });
      const from = Math.max(firstPath - batch * BATCH, 0);
      const to = Math.min(firstPath + paths - batch * BATCH, BATCH);
      const [spots, variances] = [record.spots, record.variances].map((all) => all.slice(from * width, to * width));
      checkFinite(spots);
      checkFinite(variances);
      yield { ...header, firstPath: batch * BATCH + from, paths: to - from, spots, variances };
    }
  }
  return { ...header, blocks: blocks() };
}

function checkFinite(values: Float64Array): void {
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) throw overflowed();
  }
}

/** Returns the last time to simulate. */
function checkPathSettings(settings: PathSettings): number {
  checkKeys("settings", settings, KEYS);
  checkSampling(settings, 1);
  checkCount("firstPath", settings.firstPath, 0, MAX_PATHS);
  checkNumber("drift", settings.drift ?? 0);
  const { times, maturity } = settings;
  if (times === undefined) return checkNumber("maturity", maturity, { min: 0 });
  if (maturity !== undefined) throw new HestonError("invalid-argument", "Give maturity or times, but not both.");
  checkIncreasing("times", times, Infinity);
  return times[times.length - 1];
}

function inRealWorld(dynamics: Dynamics, premium: number | undefined): Dynamics {
  if (premium === undefined || premium === 0) return dynamics;
  const convert = (piece: FactorPiece): FactorPiece => {
    const kappa = piece.kappa - checkNumber("varianceRiskPremium", premium, { below: piece.kappa });
    return { ...piece, kappa, theta: (piece.kappa * piece.theta) / kappa };
  };
  return { ...dynamics, factors: dynamics.factors.map(({ v0, pieces }) => ({ v0, pieces: pieces.map(convert) })) };
}
