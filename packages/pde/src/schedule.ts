import { HestonError } from "@heston/core";
import type { Piece } from "./dynamics";
import { interest, type Problem } from "./problem";

const MAX_PERIODS = 5000;
const MAX_EXPECTED_JUMPS = 1000;
/** Theta is a difference over the first period, and would be rounding noise over much less than this share of the life. */
const SHORTEST_FIRST_PERIOD = 1e-9;

/** A stretch of time in which nothing happens to the claim or the parameters. Its events fall at its `end`. */
export interface Period {
  start: number;
  end: number;
  steps: number;
  piece: Piece;
  dividend: number;
  isFixing: boolean;
  isExercise: boolean;
}

/** The periods from maturity back to today. One period as long as the claim's life would get `steps` steps. */
export function planPeriods({ claim, market, dynamics, discounted }: Problem, steps: number): Period[] {
  const { maturity } = claim;
  const fixings = new Set(claim.knockOut?.fixings);
  const exercises = new Set(claim.exerciseTimes);
  const dividends = new Map<number, number>();
  for (const { time, amount } of market.dividends ?? []) {
    if (amount > 0) dividends.set(time, (dividends.get(time) ?? 0) + amount);
  }
  const changes = dynamics.pieces.map(({ until }) => until);
  const ends = [...new Set([maturity, ...fixings, ...exercises, ...dividends.keys(), ...changes])]
    .filter((time) => time > 0 && time <= maturity)
    .sort((a, b) => b - a);
  const jumpIntensity = dynamics.jumps?.jumpIntensity ?? 0;
  checkLimit("fixing, exercise, dividend and parameter dates", ends.length, MAX_PERIODS);
  checkLimit("expected jumps", jumpIntensity * maturity, MAX_EXPECTED_JUMPS);
  const soonest = SHORTEST_FIRST_PERIOD * maturity;
  const putOff = (time: number): number => Math.max(time, (time + soonest) / 2);
  return ends.map((date, k) => {
    const [start, end] = [k + 1 < ends.length ? putOff(ends[k + 1]) : 0, putOff(date)];
    // Jumps and discounting are explicit, and so stable only with about one jump, or one e-fold, to a step.
    const explicit =
      jumpIntensity * (end - start) + (discounted ? Math.abs(interest(market, end) - interest(market, start)) : 0);
    return {
      start,
      end,
      steps: Math.ceil(Math.max(steps * Math.sqrt((end - start) / maturity), explicit, 1)),
      piece: dynamics.pieces.find(({ until }) => until >= date) as Piece,
      dividend: dividends.get(date) ?? 0,
      isFixing: fixings.has(date),
      isExercise: exercises.has(date),
    };
  });
}

function checkLimit(what: string, count: number, limit: number): void {
  if (count <= limit) return;
  throw new HestonError(
    "limit-exceeded",
    `There are ${Math.ceil(count)} ${what} up to maturity, but pdePrice takes at most ${limit}; use monteCarloPrice from @heston/mc.`,
  );
}
