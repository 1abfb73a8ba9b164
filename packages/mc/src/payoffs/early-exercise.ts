import { type AmericanOption, type BermudanOption, discountFactor, type Market } from "@heston/core";
import { BATCH, lanes } from "../kernel/batch";
import { carry } from "../paths/simulator";
import { type Stop, stopIndices } from "../paths/timeline";
import { type Payoff, positivePart, signOf } from "./payoff";

/** The number of functions in the regression. */
export const BASIS_SIZE = 10;
/** More dates would add less value than their regressions' noise takes away, and leave room for fewer paths. */
const MOST_AMERICAN_DATES = 256;

/** For each exercise date, the coefficients of the value of waiting over max(spot, strike); with none, always wait. */
export type ExerciseRule = number[][];

/** A date on which an option may be exercised early. */
export interface ExerciseDate {
  readonly stop: number;
  readonly discount: number;
  /** Waiting is worth at least slope·spot + base, the value of exercising on the next date whatever happens. */
  readonly slope: number;
  readonly base: number;
}

/** The dates after today and before the last. An American option has one on each side of a cash dividend. */
export function exerciseDates(
  option: AmericanOption | BermudanOption,
  market: Market,
  stops: readonly Stop[],
): ExerciseDate[] {
  const indices = stopIndices(stops);
  const last = indices.get(option.maturity) as number;
  const allowed =
    option.kind === "american" ? americanStops(stops, last) : option.exerciseTimes.map((t) => indices.get(t) ?? 0);
  const dates = Array.from(allowed).filter((stop) => stop > 0 && stop < last);
  const sign = signOf(option.type);
  return dates.map((stop, k) => {
    const next = dates[k + 1] ?? last;
    const growthFrom = (from: Stop): number => carry(market, stops[next].time) / carry(market, from.time);
    const paid = stops.slice(stop + 1, next + 1).reduce((sum, at) => sum + at.dividend * growthFrom(at), 0);
    const discount = discountFactor(market, stops[stop].time);
    const toNext = (sign * discountFactor(market, stops[next].time)) / discount;
    // A spot that cannot cover a dividend stops at zero, so a put may not count on the drop.
    const base = -toNext * (option.strike + (sign > 0 ? paid : 0));
    return { stop, discount, slope: toNext * growthFrom(stops[stop]), base };
  });
}

function americanStops(stops: readonly Stop[], last: number): number[] {
  const stride = Math.ceil(last / MOST_AMERICAN_DATES);
  return stops.flatMap(({ dividend }, k) => (k % stride === 0 || dividend > 0 || stops[k + 1]?.dividend > 0 ? k : []));
}

/** Whether exercise pays, and pays more than waiting surely does. Only such paths are regressed or exercised. */
export function mayExercise(date: ExerciseDate, spot: number, intrinsic: number): boolean {
  return intrinsic > 0 && intrinsic * (1 - 1e-12) > date.slope * spot + date.base;
}

/** Polynomials in the volatility and in a moneyness that lies in (0, 1), so that no path can dominate the fit. */
export function basis(spot: number, strike: number, variance: number, out: Float64Array): void {
  const s = Math.abs(spot - strike) / Math.max(spot, strike);
  const w = Math.sqrt(variance);
  out[0] = 1;
  out[1] = s;
  out[2] = w;
  out[3] = s * s;
  out[4] = s * w;
  out[5] = variance;
  out[6] = s * s * s;
  out[7] = s * s * w;
  out[8] = s * variance;
  out[9] = s * s * s * s;
}

/** The fitted value of waiting, at the point whose basis functions are `terms`. */
export function continuation(coefficients: readonly number[], terms: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < BASIS_SIZE; j++) sum += coefficients[j] * terms[j];
  return sum;
}

/** The option, exercised by a rule fitted on other paths. Any rule is at best optimal, so the value is a lower bound. */
export function earlyExercise(
  option: AmericanOption | BermudanOption,
  rule: ExerciseRule,
  market: Market,
  stops: readonly Stop[],
): Payoff {
  const { strike, maturity } = option;
  const sign = signOf(option.type);
  const dates = exerciseDates(option, market, stops);
  const terms = new Float64Array(BASIS_SIZE);
  // Zero until the path is exercised.
  const values = lanes();
  let k = 0;
  return {
    maturity,
    times: option.kind === "american" ? "continuous" : option.exerciseTimes,
    start() {
      values.fill(0);
      k = 0;
    },
    observe(paths) {
      if (dates[k]?.stop !== paths.stop) return;
      const [date, coefficients] = [dates[k], rule[k++]];
      if (!coefficients?.length) return;
      const [spots, variances] = [paths.spots(), paths.variances()];
      for (let i = 0; i < BATCH; i++) {
        const intrinsic = sign * (spots[i] - strike);
        if (values[i] > 0 || !mayExercise(date, spots[i], intrinsic)) continue;
        basis(spots[i], strike, variances[i], terms);
        if (intrinsic > Math.max(spots[i], strike) * continuation(coefficients, terms)) {
          values[i] = date.discount * intrinsic;
        }
      }
    },
    expire(paths) {
      const spots = paths.spots();
      for (let i = 0; i < BATCH; i++) values[i] ||= paths.discount * positivePart(sign * (spots[i] - strike));
    },
    values: () => values,
  };
}
