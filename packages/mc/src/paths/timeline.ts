import { HestonError, type Market } from "@heston/core";
import type { Dynamics } from "./dynamics";

/** The most steps in a path, fixings included. */
export const MAX_STEPS = 100_000;
const MAX_EXPECTED_JUMPS = 10_000;

/** When something needs to see the paths: at some times, or after every step, and at its maturity. */
export interface Schedule {
  readonly maturity: number;
  readonly times: readonly number[] | "continuous";
}

/** A time at which the spot is worked out, reached by `steps` steps of `h` years or by paying a dividend. */
export interface Stop {
  readonly time: number;
  readonly steps: number;
  readonly h: number;
  /** Above 0 only on a stop of no length, which follows the stop that sees the spot before the drop. */
  readonly dividend: number;
  /** How many of the schedules', the market's and the model's dates come before it, today apart. */
  readonly period: number;
}

/**
 * The stops, from today on, of a grid that holds every schedule's times with steps no longer than its `stepSize`; or
 * with the steps in `grid`, if that has a count for each period between dates.
 */
export function timeline(
  dynamics: Dynamics,
  market: Market,
  schedules: readonly (Schedule & { stepSize: number })[],
  grid?: readonly number[],
): Stop[] {
  const horizon = schedules.reduce((last, { maturity }) => Math.max(last, maturity), 0);
  checkJumps(dynamics, horizon);
  const dividends = new Map<number, number>();
  for (const { time, amount } of market.dividends ?? []) dividends.set(time, (dividends.get(time) ?? 0) + amount);
  const dates = new Set([
    ...schedules.flatMap(({ maturity, times }) => (times === "continuous" ? [maturity] : [maturity, ...times])),
    ...dynamics.factors.flatMap(({ pieces }) => pieces.map(({ until }) => until)),
    ...dividends.keys(),
  ]);
  const ends = Float64Array.from(dates)
    .sort()
    .filter((date) => date > 0 && date <= horizon);
  const given = grid?.length === ends.length ? grid : undefined;

  const stops: Stop[] = [{ time: 0, steps: 0, h: 0, dividend: 0, period: 0 }];
  let [start, total] = [0, 0];
  for (const [period, end] of ends.entries()) {
    const live = schedules.filter(({ maturity }) => maturity >= end);
    const stepSize = live.reduce((least, schedule) => Math.min(least, schedule.stepSize), Infinity);
    // The slack keeps rounding from adding a step.
    const steps = given?.[period] ?? Math.max(1, Math.ceil((end - start) / stepSize - 1e-9));
    total += steps;
    if (total > MAX_STEPS) {
      throw new HestonError("limit-exceeded", `A path may have ${MAX_STEPS} steps; use fewer steps or fixings.`);
    }
    const h = (end - start) / steps;
    if (live.some(({ times }) => times === "continuous")) {
      for (let k = 1; k <= steps; k++)
        stops.push({ time: k < steps ? start + k * h : end, steps: 1, h, dividend: 0, period });
    } else stops.push({ time: end, steps, h, dividend: 0, period });
    const dividend = dividends.get(end);
    if (dividend) stops.push({ time: end, steps: 0, h: 0, dividend, period });
    start = end;
  }
  return stops;
}

function checkJumps({ jumps }: Dynamics, horizon: number): void {
  if (jumps && jumps.jumpIntensity * horizon > MAX_EXPECTED_JUMPS) {
    throw new HestonError(
      "limit-exceeded",
      `A path may expect ${MAX_EXPECTED_JUMPS} jumps, not ${jumps.jumpIntensity * horizon}; lower jumpIntensity.`,
    );
  }
}

/** The index of the last stop at each time, which is after any dividend. */
export function stopIndices(stops: readonly Stop[]): Map<number, number> {
  return new Map(stops.map(({ time }, index) => [time, index]));
}

/** The steps taken up to `time`. */
export function stepsTo(stops: readonly Stop[], time: number): number {
  return stops.reduce((sum, stop) => sum + (stop.time <= time ? stop.steps : 0), 0);
}

/** The steps in each period between dates. */
export function gridOf(stops: readonly Stop[]): number[] {
  const grid: number[] = [];
  for (const { period, steps } of stops) if (steps > 0) grid[period] = (grid[period] ?? 0) + steps;
  return grid;
}
