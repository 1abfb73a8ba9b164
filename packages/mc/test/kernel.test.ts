import fc from "fast-check";
import { expect, test } from "vitest";
import { TWIN } from "../src/kernel/twin";
import { workspace } from "../src/kernel/workspace";
import { seedGenerators } from "../src/random/xoshiro";
import { qeConstants } from "../src/schemes/qe";

const NAMES = ["x", "correction", "independent", "integrated"];
const gap = (a, b) => Math.max(...a.map((x, i) => Math.abs(x - b[i]) / (1 + Math.abs(x))));

test("the kernel is in use, and steps as its twin does on every mix of branches", () => {
  const space = workspace();
  expect(space.qe).not.toBe(TWIN.qe);
  const parameters = fc.record({
    kappa: fc.constantFrom(0, 0.5, 8),
    theta: fc.constantFrom(0, 0.04, 0.3),
    sigma: fc.constantFrom(1e-8, 0.3, 1, 3),
    rho: fc.constantFrom(-1, -0.7, 0, 0.5),
  });
  const property = fc.property(
    parameters,
    fc.constantFrom(0.004, 0.25),
    fc.constantFrom(0, 0.01, 0.2),
    fc.nat(),
    (step, h, v0, seed) => {
      const constants = qeConstants(step, h);
      const variance = space.variances[0].fill(v0);
      seedGenerators(space.pathGenerators, { seed, batch: 0 }, 0);
      for (const name of NAMES) space[name].fill(name === "correction" ? 1 : 0);
      for (let k = 0; k < 6; k++) {
        const twin = Object.fromEntries(NAMES.map((name) => [name, space[name].slice()]));
        const twinVariance = variance.slice();
        space.fillUniforms(space.pathGenerators, space.u);
        TWIN.qe(constants, twinVariance, space.u, twin);
        space.qe(constants, variance, space.u, space);
        if (k === 5) {
          space.toNormals(space.u, space.z);
          TWIN.settle(twin, 0.01, space.z);
          space.settle(space, 0.01, space.z);
        }
        expect(
          Math.max(gap(variance, twinVariance), ...NAMES.map((name) => gap(space[name], twin[name]))),
        ).toBeLessThan(1e-11);
      }
    },
  );
  fc.assert(property, { numRuns: 200 });
});
