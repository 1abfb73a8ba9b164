import fc from "fast-check";
import { expect, test } from "vitest";
import { adiStep, THETAS } from "../src/adi";
import { factorVariance, setSpotDrift, setSpotStencils, setVarianceStencils } from "../src/operator";
import { createSweeps } from "../src/sweeps";
import { twinSweeps } from "../src/sweeps-twin";
import { createWorkspace, jumpRowLength } from "../src/workspace";

function fill(space, varianceCount, rho) {
  const x = Float64Array.from({ length: space.spotCount }, (_, i) => Math.sinh(i / 8 - 1));
  const v = Float64Array.from({ length: varianceCount }, (_, j) => 0.02 * Math.sinh(j / 3));
  setSpotStencils(space, x);
  setSpotDrift(space, { lowerIsBarrier: true }, 0.03, 0.04);
  setVarianceStencils(space, v, { kappa: 2, theta: 0.04, sigma: 0.6, rho });
  space.values.set(space.values.map((_, n) => Math.sin(n)));
  space.obstacle.set(space.obstacle.map((_, i) => Math.cos(i) / 4));
  for (let i = 0; i < x.length; i++) {
    for (let k = Math.max(i - 5, 0); k <= i; k++) space.jumpMatrix[i * jumpRowLength(x.length) + k] = Math.cos(i * k);
  }
}

const counts = [fc.integer({ min: 5, max: 30 }), fc.integer({ min: 5, max: 14 })];

test("the kernel and its twin take the same steps, on odd and even grids", () => {
  const rhos = fc.double({ min: -1, max: 1, noNaN: true });
  fc.assert(
    fc.property(...counts, rhos, fc.constantFrom(...Object.keys(THETAS)), (spots, variances, rho, scheme) => {
      const space = createWorkspace(spots, variances, true, (length) => new Float64Array(length));
      const sides = [createSweeps(spots, variances, true), { space, sweeps: twinSweeps(space) }];
      for (const { space, sweeps } of sides) {
        fill(space, variances, rho);
        for (const dt of [0.01, 0.03]) {
          adiStep(space, sweeps, { scheme, theta: THETAS[scheme] }, { dt, rate: 0.05, edgeChanges: [0.1, -0.2] });
          sweeps.exercise(dt);
        }
      }
      expect(sides[0].space.values.buffer.byteLength).toBeGreaterThanOrEqual(65536);
      const gaps = space.values.map((value, n) => Math.abs(value - sides[0].space.values[n]));
      expect(Math.max(...gaps)).toBeLessThan(1e-12);
    }),
  );
});

test("the five-banded solve inverts the variance operator", () => {
  const { space, sweeps } = createSweeps(7, 11, true);
  fill(space, 11, 0);
  space.spotTable.fill(0);
  sweeps.applyOperator(space.rhs, space.values, 1, space.values, 0, -0.3);
  factorVariance(space, 0.3);
  sweeps.solveVariance(space.rhs);
  expect(Math.max(...space.rhs.map((value, n) => Math.abs(value - space.values[n])))).toBeLessThan(1e-12);
});
