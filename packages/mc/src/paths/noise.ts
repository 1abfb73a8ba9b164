import { BATCH } from "../kernel/batch";
import { workspace } from "../kernel/workspace";
import { BrownianBridge } from "../random/brownian-bridge";
import { tabulatedUniforms } from "../random/cdf-table";
import { SOBOL_DIMENSIONS, scramble, sobolWords } from "../random/sobol";
import { type BatchKey, PURPOSE, seedGenerators, streamWords, toUniform } from "../random/xoshiro";
import type { Stop } from "./timeline";

/** A batch, and for Sobol points which scrambling it belongs to and its place among that scrambling's batches. */
export interface BatchId extends BatchKey {
  readonly scrambling?: number;
  readonly position?: number;
}

/** The source of the random numbers that drive a batch. */
export interface Noise {
  restart(batch: BatchId): void;
  /** Leaves uniforms in the workspace's `u`. */
  forVariance(factor: number, step: number): void;
  /** Leaves normals in the workspace's `z`, for the spot's own noise up to the `move`th stop that takes time. */
  forSpot(move: number): void;
}

/** With antithetics, path i + HALF mirrors path i. */
export const HALF = BATCH / 2;

/** Independent pseudo-random numbers. */
export function pseudoRandomNoise(): Noise {
  const space = workspace();
  return {
    restart: (batch) => seedGenerators(space.pathGenerators, batch, PURPOSE.paths),
    forVariance: () => space.fillUniforms(space.pathGenerators, space.u),
    forSpot() {
      space.fillUniforms(space.pathGenerators, space.u);
      space.toNormals(space.u, space.z);
    },
  };
}

/** `noise`, with the second half of each batch the mirror image of the first. */
export function mirrored(noise: Noise): Noise {
  const { u, z } = workspace();
  return {
    restart: (batch) => noise.restart(batch),
    forVariance(factor, step) {
      noise.forVariance(factor, step);
      for (let i = 0; i < HALF; i++) u[i + HALF] = 1 - u[i];
    },
    forSpot(move) {
      noise.forSpot(move);
      for (let i = 0; i < HALF; i++) z[i + HALF] = -z[i];
    },
  };
}

/**
 * Scrambled Sobol points, `points` to a batch, through Brownian bridges for the spot and each variance. The bridges
 * take turns at the dimensions; once those run out, the finest detail is pseudo-random.
 */
export function sobolNoise(stops: readonly Stop[], factors: number, points: number): Noise {
  const space = workspace();
  const { u, z } = space;
  const moves = stops.filter(({ steps }) => steps > 0);
  const stepLengths = moves.flatMap(({ steps, h }) => Array<number>(steps).fill(h));
  const spot = new BrownianBridge(moves.map(({ steps, h }) => steps * h));
  const variances = Array.from({ length: factors }, () => new BrownianBridge(stepLengths));
  const bridges = [spot, ...variances];
  const words = new Int32Array(BATCH);

  function fillDimension(dimension: number, { seed, scrambling = 0, position = 0 }: BatchId): void {
    const [salt, multiplier] = streamWords({ seed, batch: scrambling }, PURPOSE.scrambling, dimension);
    sobolWords(dimension, position * points, words);
    for (let i = 0; i < BATCH; i++) u[i] = toUniform(scramble(words[i], salt, multiplier));
  }

  return {
    restart(batch) {
      seedGenerators(space.pathGenerators, batch, PURPOSE.paths);
      let dimension = 0;
      for (let rank = 0; rank < stepLengths.length; rank++) {
        for (const bridge of bridges) {
          if (rank >= bridge.size) continue;
          if (dimension < SOBOL_DIMENSIONS) fillDimension(dimension++, batch);
          else space.fillUniforms(space.pathGenerators, u);
          space.toNormals(u, z);
          bridge.place(rank, z);
        }
      }
    },
    forVariance(factor, step) {
      variances[factor].increments(step, z);
      tabulatedUniforms(z, u);
    },
    forSpot: (move) => spot.increments(move, z),
  };
}
