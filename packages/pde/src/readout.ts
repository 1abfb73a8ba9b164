import { forwardRate } from "@heston/core";
import { jumpCompensator } from "./dynamics";
import { cellOf, lagrange, lagrangeAround, weigh } from "./lagrange";
import { accrual, type Problem } from "./problem";
import type { PdeGrid, Valuation } from "./result";
import type { Workspace } from "./workspace";

/** Nodes in each direction of the polynomial that is read at the spot and v0; its error is far below the scheme's. */
const NODES = 6;

/** Reads results off a solve's values. */
export interface Readout {
  /** Notes the price after a step to `time`; theta comes from the last three. */
  record(time: number): void;
  /** The price and its sensitivities, once the values are today's. */
  valuation(): Valuation;
  /** Whether the nodes around the spot and v0 are all exercised, once the values are today's. */
  isExercised(): boolean;
  grid(): PdeGrid;
}

export function createReadout(
  problem: Problem,
  { values, obstacle, line }: Workspace,
  spots: Float64Array,
  variances: Float64Array,
): Readout {
  const { market, dynamics, claim } = problem;
  const inSpot = lagrangeAround(
    spots.map((spot) => spot / market.spot),
    NODES,
    1,
  );
  const inVariance = lagrangeAround(variances, NODES, dynamics.v0);
  const discount = 1 / accrual(problem, 0);
  const [times, prices]: number[][] = [[], []];

  function read(spotWeights: number[], varianceWeights: number[]): number {
    let sum = 0;
    for (let k = 0; k < spotWeights.length; k++) {
      sum += spotWeights[k] * weigh(varianceWeights, values, (inSpot.first + k) * line + inVariance.first);
    }
    return sum;
  }

  return {
    record(time) {
      times.push(time);
      prices.push(read(inSpot.value, inVariance.value) / accrual(problem, time));
    },
    valuation() {
      const delta = (discount * read(inSpot.slope, inVariance.value)) / market.spot;
      const recent = Math.min(3, times.length);
      const inTime = lagrange(times, times.length - recent, recent, 0);
      const gridSpeed = problem.drifting
        ? forwardRate(market.rate, 0) - forwardRate(market.dividendYield, 0) - jumpCompensator(dynamics.jumps)
        : 0;
      return {
        price: discount * read(inSpot.value, inVariance.value),
        delta,
        gamma: (discount * read(inSpot.curvature, inVariance.value)) / market.spot / market.spot,
        theta: weigh(inTime.slope, prices, inTime.first) - gridSpeed * market.spot * delta,
        vega: discount * read(inSpot.value, inVariance.slope) * 2 * Math.sqrt(dynamics.v0),
      };
    },
    isExercised() {
      const [i, j] = [cellOf(spots, market.spot), cellOf(variances, dynamics.v0)];
      const isOnObstacle = (k: number): boolean =>
        obstacle[k] > 0 && Math.max(values[k * line + j], values[k * line + j + 1]) <= obstacle[k];
      return claim.american && isOnObstacle(i) && isOnObstacle(i + 1);
    },
    grid: () => ({
      spots,
      variances,
      values: Array.from(variances, (_, j) => spots.map((_, i) => discount * values[i * line + j])),
    }),
  };
}
