import { type AmericanOption, type BermudanOption, HestonError } from "@heston/core";
import { BATCH } from "../kernel/batch";
import type { Paths } from "../paths/paths";
import { type Simulation, simulator } from "../paths/simulator";
import { solveNormalEquations } from "../statistics/least-squares";
import {
  BASIS_SIZE,
  basis,
  continuation,
  type ExerciseDate,
  type ExerciseRule,
  exerciseDates,
  mayExercise,
} from "./early-exercise";
import { signOf } from "./payoff";
import { european } from "./terminal";

/** The most training paths times exercise dates. Each takes 8 bytes, so the paths held never pass 128 MB. */
const MAX_HELD = 2 ** 24;
const DEFAULT_PATHS = 2 ** 15;
const LEAST_DEFAULT_PATHS = 2 ** 11;
/** With fewer paths in the money than this, a date gets no regression and no exercise. */
const LEAST_SAMPLE = 3 * BASIS_SIZE;

/** Training paths: path i on date k is entry k·count + i. Single precision is ample for a regression. */
interface Held {
  readonly count: number;
  /** As fractions of the strike. */
  readonly spots: Float32Array;
  readonly variances: Float32Array;
  /** Today's value of each path's payment, per unit of strike, under the rule fitted so far. */
  readonly payments: Float64Array;
}

/** Longstaff and Schwartz's (2001) exercise rule, fitted backwards on paths of its own. */
export function fitExerciseRule(
  option: AmericanOption | BermudanOption,
  simulation: Simulation,
  seed: number,
  trainingPaths?: number,
): ExerciseRule {
  const dates = exerciseDates(option, simulation.market, simulation.stops);
  const most = BATCH * Math.floor(MAX_HELD / BATCH / Math.max(dates.length, 4));
  const wanted = trainingPaths ?? Math.max(Math.min(DEFAULT_PATHS, most), LEAST_DEFAULT_PATHS);
  if (wanted > most) {
    throw new HestonError(
      "limit-exceeded",
      `Longstaff–Schwartz holds at most ${most} paths on ${dates.length} dates, not ${wanted}; lower trainingPaths or steps.`,
    );
  }
  if (dates.length === 0) return [];
  const held = simulateHeld(option, simulation, seed, dates, BATCH * Math.ceil(wanted / BATCH));
  const rule: ExerciseRule = [];
  for (let k = dates.length - 1; k >= 0; k--) rule.push(fitDate(option, dates[k], k, held));
  return rule.reverse();
}

function simulateHeld(
  option: AmericanOption | BermudanOption,
  { dynamics, market, stops, scheme }: Simulation,
  seed: number,
  dates: readonly ExerciseDate[],
  count: number,
): Held {
  const [spots, variances] = [new Float32Array(count * dates.length), new Float32Array(count * dates.length)];
  const payments = new Float64Array(count);
  const atMaturity = european(option);
  let [first, k] = [0, 0];
  function observe(paths: Paths): void {
    if (dates[k]?.stop !== paths.stop) return;
    const [spot, offset] = [paths.spots(), count * k++ + first];
    for (let i = 0; i < BATCH; i++) spots[offset + i] = spot[i] / option.strike;
    variances.set(paths.variances(), offset);
  }
  const watchers = [atMaturity, { maturity: option.maturity, times: "continuous" as const, observe }];
  const simulate = simulator({ dynamics, market, stops, scheme }, watchers);
  for (; first < count; first += BATCH, k = 0) {
    simulate({ seed, batch: first / BATCH, training: true });
    payments.set(atMaturity.values(), first);
  }
  return { count, spots, variances, payments: payments.map((value) => value / option.strike) };
}

/** Regresses the later payments on date `k`'s state, and exercises the held paths where that says to. */
function fitDate(option: AmericanOption | BermudanOption, date: ExerciseDate, k: number, held: Held): number[] {
  const { count, payments } = held;
  const [spots, variances] = [held.spots, held.variances].map((all) => all.subarray(k * count, (k + 1) * count));
  const { strike } = option;
  const sign = signOf(option.type);
  const candidates: number[] = [];
  for (let i = 0; i < count; i++) {
    if (mayExercise(date, spots[i] * strike, sign * (spots[i] - 1) * strike)) candidates.push(i);
  }
  if (candidates.length < LEAST_SAMPLE) return [];

  const gram = new Float64Array(BASIS_SIZE * BASIS_SIZE);
  const [terms, moments] = [new Float64Array(BASIS_SIZE), new Float64Array(BASIS_SIZE)];
  for (const i of candidates) {
    basis(spots[i], 1, variances[i], terms);
    const later = payments[i] / (date.discount * Math.max(spots[i], 1));
    for (let row = 0; row < BASIS_SIZE; row++) {
      const term = terms[row];
      moments[row] += term * later;
      for (let column = 0; column <= row; column++) gram[row * BASIS_SIZE + column] += term * terms[column];
    }
  }
  const { solution } = solveNormalEquations((row, column) => gram[row * BASIS_SIZE + column], moments);
  if (!solution.every(Number.isFinite)) return [];
  for (const i of candidates) {
    basis(spots[i], 1, variances[i], terms);
    const intrinsic = sign * (spots[i] - 1);
    if (intrinsic > Math.max(spots[i], 1) * continuation(solution, terms)) payments[i] = date.discount * intrinsic;
  }
  return solution;
}
