import { discountFactor, forwardPrice, HestonError, type Market } from "@heston/core";
import { BATCH } from "../kernel/batch";
import { workspace } from "../kernel/workspace";
import { Stream } from "../random/stream";
import { PURPOSE } from "../random/xoshiro";
import type { Scheme } from "../schemes/scheme";
import { type BatchStep, batchStep, schemeFor } from "./batch-step";
import { type Dynamics, leverageAt, pieceAt } from "./dynamics";
import { type BatchId, HALF, mirrored, type Noise, pseudoRandomNoise, sobolNoise } from "./noise";
import { Paths, type Watcher } from "./paths";
import { type Stop, stopIndices } from "./timeline";

/** Everything that decides the paths, apart from the random numbers. */
export interface Simulation {
  readonly dynamics: Dynamics;
  readonly market: Market;
  readonly stops: readonly Stop[];
  readonly scheme: Scheme;
  readonly antithetic?: boolean;
  readonly sobol?: boolean;
}

/** A stop, with all that is known about it before any path gets there. */
interface Leg extends Stop {
  readonly factorSteps: BatchStep[];
  /** The log growth of the forward, less the jumps' compensator. */
  readonly drift: number;
  readonly discount: number;
  readonly leverage: number;
  readonly observers: Watcher[];
  readonly expiring: Watcher[];
}

/** The product of this many martingale corrections cannot overflow. */
const STEPS_PER_LOGARITHM = 32;

/** A function that simulates one batch of paths, and shows it to `watchers`. */
export function simulator(simulation: Simulation, watchers: readonly Watcher[]): (batch: BatchId) => void {
  const { dynamics, market } = simulation;
  const space = workspace();
  const schemeStream = new Stream(PURPOSE.scheme);
  const jumpStream = new Stream(PURPOSE.jumps);
  const legs = planLegs(simulation, watchers, schemeStream);
  const noise = noiseFor(simulation);
  const paths = new Paths(dynamics, market.spot);

  function takeSteps({ steps, factorSteps }: Leg, firstStep: number): void {
    for (let k = 0; k < steps; k++) {
      if (k > 0 && k % STEPS_PER_LOGARITHM === 0) foldCorrection();
      for (let factor = 0; factor < factorSteps.length; factor++) {
        noise.forVariance(factor, firstStep + k);
        factorSteps[factor](space.variances[factor]);
      }
    }
  }

  return (batch) => {
    for (const source of [noise, schemeStream, paths]) source.restart(batch);
    let [step, move] = [0, 0];
    for (let index = 0; index < legs.length; index++) {
      const leg = legs[index];
      if (leg.dividend > 0) paths.payDividend(leg.dividend);
      if (leg.steps > 0) {
        takeSteps(leg, step);
        step += leg.steps;
        // Given the variance, the spot's own noise over many steps is one normal.
        noise.forSpot(move++);
        space.settle(space, leg.drift, space.z);
        if (dynamics.jumps) {
          // A jump more or less in one leg must not shift those of the next.
          jumpStream.restart(batch, index);
          paths.jump(dynamics.jumps, leg.steps * leg.h, jumpStream);
        }
      }
      paths.arrive(index, leg.discount, leg.leverage);
      if (index === 0) for (const watcher of watchers) watcher.start?.(paths);
      for (const watcher of leg.observers) watcher.observe?.(paths);
      for (const watcher of leg.expiring) watcher.expire?.(paths);
    }
    // A payoff that only compares the spot would hide a path that is no longer a number.
    if (space.x.includes(NaN)) throw overflowed();
  };
}

function foldCorrection(): void {
  const { x, correction, logarithms } = workspace();
  logarithms(correction, correction);
  for (let i = 0; i < BATCH; i++) x[i] += correction[i] / 2;
  correction.fill(1);
}

function noiseFor({ dynamics, stops, antithetic, sobol }: Simulation): Noise {
  const noise = sobol ? sobolNoise(stops, dynamics.factors.length, antithetic ? HALF : BATCH) : pseudoRandomNoise();
  return antithetic ? mirrored(noise) : noise;
}

/** The growth of the forward up to `time`, leaving out cash dividends. */
export function carry({ rate, dividendYield }: Market, time: number): number {
  return forwardPrice({ spot: 1, rate, dividendYield }, time);
}

function planLegs(
  { dynamics, market, stops, scheme }: Simulation,
  watchers: readonly Watcher[],
  random: Stream,
): Leg[] {
  const { factors, jumps } = dynamics;
  const compensator = jumps ? jumps.jumpIntensity * Math.expm1(jumps.jumpLogMean + jumps.jumpLogStdDev ** 2 / 2) : 0;
  const logGrowth = (time: number): number => Math.log(carry(market, time)) - compensator * time;
  // Steps that differ only by rounding share their constants, which some schemes work hard for.
  const known = new Map<string, BatchStep>();
  const factorSteps = ({ time, h }: Stop): BatchStep[] =>
    factors.map((factor, k) => {
      const piece = pieceAt(factor, time);
      const key = `${k} ${piece.until} ${h.toPrecision(12)}`;
      if (!known.has(key)) known.set(key, batchStep(scheme, piece, h, random));
      return known.get(key) as BatchStep;
    });
  const legs: Leg[] = stops.map((stop, index) => ({
    ...stop,
    factorSteps: stop.steps > 0 ? factorSteps(stop) : [],
    drift: index > 0 ? logGrowth(stop.time) - logGrowth(stops[index - 1].time) : 0,
    discount: discountFactor(market, stop.time),
    leverage: leverageAt(dynamics, stop.time) * stop.h,
    observers: [],
    expiring: [],
  }));

  const indices = stopIndices(stops);
  for (const watcher of watchers) {
    const last = indices.get(watcher.maturity) as number;
    legs[last].expiring.push(watcher);
    if (watcher.times === "continuous") for (const leg of legs.slice(1, last + 1)) leg.observers.push(watcher);
    else for (const time of watcher.times) legs[indices.get(time) as number].observers.push(watcher);
  }
  return legs;
}

/** What the scheme has to say against the steps that it would take. */
export function schemeWarnings({ dynamics, stops, scheme }: Simulation): string[] {
  const warnings = new Set<string>();
  for (const { time, steps, h } of stops) {
    for (const factor of steps > 0 ? dynamics.factors : []) {
      const piece = pieceAt(factor, time);
      const warning = schemeFor(scheme, piece).warning?.(piece, h);
      if (warning) warnings.add(warning);
    }
  }
  return [...warnings];
}

/** The error for paths that are no longer finite numbers. */
export function overflowed(): HestonError {
  return new HestonError("not-converged", 'Some paths overflowed or were not numbers; take more steps, or use "qe".');
}
