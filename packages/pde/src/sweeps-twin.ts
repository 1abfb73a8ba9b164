import type { Sweeps } from "./sweeps";
import { FACTOR_ROW, jumpRowLength, SPOT_ROW, type Workspace } from "./workspace";

/** The sweeps in TypeScript: the kernel's reference, and its stand-in where WebAssembly is forbidden. */
export function twinSweeps(space: Workspace): Sweeps {
  const { spotCount, line, spotTable, varianceTable, varianceFactors, pivots, uppers } = space;
  const size = spotCount * line;
  const lowerWeight = (i: number, j: number): number =>
    varianceTable[j] * spotTable[SPOT_ROW * i] + spotTable[SPOT_ROW * i + 2];
  const upperWeight = (i: number, j: number): number =>
    varianceTable[j] * spotTable[SPOT_ROW * i + 1] + spotTable[SPOT_ROW * i + 3];
  // A neighbour off the grid has no weight.
  const read = (field: Float64Array, n: number): number => (n >= 0 && n < size ? field[n] : 0);
  const rise = (field: Float64Array, n: number, offset: number): number => read(field, n + offset) - read(field, n);

  return {
    applyOperator(out, base, baseWeight, u, mixedWeight, axialWeight) {
      const corner = (n: number, side: number): number =>
        rise(u, n + side * space.lean, side * line) - rise(u, n, side * line);
      for (let i = 0, n = 0; i < spotCount; i++) {
        for (let j = 0; j < line; j++, n++) {
          const a0 =
            spotTable[SPOT_ROW * i + 4] * varianceTable[5 * line + j] * corner(n, -1) +
            spotTable[SPOT_ROW * i + 5] * varianceTable[6 * line + j] * corner(n, 1);
          const a1 = lowerWeight(i, j) * rise(u, n, -line) + upperWeight(i, j) * rise(u, n, line);
          const a2 =
            varianceTable[line + j] * rise(u, n, -2) +
            varianceTable[2 * line + j] * rise(u, n, -1) +
            varianceTable[3 * line + j] * rise(u, n, 1) +
            varianceTable[4 * line + j] * rise(u, n, 2);
          out[n] = baseWeight * base[n] + mixedWeight * a0 + axialWeight * (a1 + a2);
        }
      }
    },

    factorSpot(weight) {
      for (let i = 0, n = 0; i < spotCount; i++) {
        for (let j = 0; j < line; j++, n++) {
          const upper = weight * upperWeight(i, j);
          pivots[n] = 1 / (1 + upper + weight * lowerWeight(i, j) * (1 - read(uppers, n - line)));
          uppers[n] = upper * pivots[n];
        }
      }
    },

    solveSpot(out, rhs, weight) {
      for (let i = 0, n = 0; i < spotCount; i++) {
        for (let j = 0; j < line; j++, n++) {
          out[n] = (rhs[n] + weight * lowerWeight(i, j) * read(out, n - line)) * pivots[n];
        }
      }
      for (let n = size - line - 1; n >= 0; n--) out[n] += uppers[n] * out[n + line];
    },

    solveVariance(field) {
      const f = varianceFactors;
      for (let start = 0; start < size; start += line) {
        for (let j = 0, n = start, row = 0; j < line; j++, n++, row += FACTOR_ROW) {
          field[n] = f[row] * read(field, n - 2) + f[row + 1] * read(field, n - 1) + f[row + 2] * field[n];
        }
        for (let n = start + line - 1, row = FACTOR_ROW * (line - 1); n >= start; n--, row -= FACTOR_ROW) {
          field[n] += f[row + 3] * read(field, n + 1) + f[row + 4] * read(field, n + 2);
        }
      }
    },

    addScaled(out, u, weight) {
      for (let n = 0; n < size; n++) out[n] += weight * u[n];
    },

    addJumps(out, u, weight) {
      for (let i = 0; i < spotCount; i++) {
        for (let k = 0; k < spotCount; k++) {
          const entry = weight * space.jumpMatrix[i * jumpRowLength(spotCount) + k];
          if (entry !== 0) for (let j = 0; j < line; j++) out[i * line + j] += entry * u[k * line + j];
        }
      }
    },

    exercise(step) {
      const { values, multipliers, obstacle } = space;
      for (let n = 0; n < size; n++) {
        const held = values[n] - step * multipliers[n];
        values[n] = Math.max(held, obstacle[Math.floor(n / line)]);
        multipliers[n] = (values[n] - held) / step;
      }
    },
  };
}
