import { normalCdf } from "@heston/black";
import type { Jumps } from "./dynamics";
import type { SpotAxis } from "./spot-axis";
import { jumpRowLength, type Workspace } from "./workspace";

/** Beyond this many standard deviations a jump's chance is taken as zero, which keeps the matrix banded. */
const REACH = 7;

/**
 * Writes the matrix of λ·(E U(x + J) − U(x)), integrating exactly the U that is linear in the spot between nodes.
 * Beyond a barrier U is constant, and beyond any other end it carries on in a straight line.
 */
export function setJumpMatrix({ jumpMatrix }: Workspace, x: Float64Array, axis: SpotAxis, jumps: Jumps): void {
  const { jumpIntensity, jumpLogMean: mean, jumpLogStdDev: deviation } = jumps;
  const last = x.length - 1;
  const levels = x.map(Math.exp);
  const meanFactor = Math.exp(mean + deviation ** 2 / 2);
  const below = (distance: number): number =>
    Math.abs(distance) < REACH * deviation ? normalCdf(distance / deviation) : Number(distance > 0);

  for (let i = 1; i < last; i++) {
    const row = jumpMatrix.subarray(i * jumpRowLength(x.length));
    // The chance of landing below the current node, and the expected level over those landings.
    let [chance, level] = [0, 0];
    if (axis.lowerIsBarrier) {
      chance = below(x[0] - x[i] - mean);
      level = levels[i] * meanFactor * below(x[0] - x[i] - mean - deviation ** 2);
      row[0] = jumpIntensity * chance;
    }
    for (let k = 0; k < last; k++) {
      const distance = k + 1 === last && !axis.upperIsBarrier ? Infinity : x[k + 1] - x[i] - mean;
      const nextChance = below(distance);
      const nextLevel = levels[i] * meanFactor * below(distance - deviation ** 2);
      const upperShare = (nextLevel - level - levels[k] * (nextChance - chance)) / (levels[k + 1] - levels[k]);
      row[k] += jumpIntensity * (nextChance - chance - upperShare);
      row[k + 1] += jumpIntensity * upperShare;
      chance = nextChance;
      level = nextLevel;
    }
    row[last] += jumpIntensity * (1 - chance);
    row[i] -= jumpIntensity;
  }
}
