import fc from "fast-check";
import { expect, test } from "vitest";
import { minimise } from "../src/optimiser/levenberg-marquardt";
import { dot, multiply } from "../src/optimiser/linear";
import { condense } from "../src/surface/condense";
import { uniforms } from "./support";

function leastSquares(residuals, columns, start, region) {
  const evaluate = (x) => {
    const [r, J] = [residuals(x), columns(x)];
    return { x, cost: dot(r, r) / 2, gradient: multiply(J, r), curvature: J.map((column) => multiply(J, column)) };
  };
  const problem = { region, evaluate, negligible: () => 1e-20 };
  return minimise(problem, evaluate(start), { maxIterations: 50, damping: 1e-3 });
}

const OPEN = { lower: [-Infinity, -Infinity], upper: [Infinity, Infinity], constraints: [] };

test("the optimiser follows Rosenbrock's valley", () => {
  const residuals = ([x, y]) => [10 * (y - x * x), 1 - x];
  const { point, converged } = leastSquares(
    residuals,
    ([x]) => [
      [-20 * x, -1],
      [10, 0],
    ],
    [-1.2, 1],
    OPEN,
  );
  expect([converged, ...point.x]).toEqual([true, expect.closeTo(1, 8), expect.closeTo(1, 8)]);
});

test("a line fit slides along a bound and a slanted constraint to the true optimum", () => {
  const ts = [0, 1, 2, 3];
  const fit = (region) =>
    leastSquares(
      ([a, b]) => ts.map((t) => a + b * t - (1 + 2 * t)),
      () => [ts.map(() => 1), ts],
      [0, 0],
      region,
    ).point.x;
  // With b held at 1.5, a is the mean of 1 + t/2. With a + b = 2, the errors are (1 − b) + (b − 2)t.
  expect(fit({ ...OPEN, upper: [Infinity, 1.5] })).toEqual([expect.closeTo(1.75, 9), 1.5]);
  const slanted = fit({ ...OPEN, constraints: [{ normal: [-1, -1], offset: -2 }] });
  expect(slanted).toEqual([expect.closeTo(-1 / 3, 8), expect.closeTo(7 / 3, 8)]);
});

test("condensed quotes give the same differences in cost between polynomial smiles as all the quotes", () => {
  fc.assert(
    fc.property(fc.integer({ min: 25, max: 300 }), fc.nat(), (count, seed) => {
      const uniform = uniforms(seed);
      const strikes = Array.from({ length: count }, () => 50 + 100 * uniform()).sort((a, b) => a - b);
      const vols = strikes.map((strike) => 0.2 + 0.01 * uniform() + Math.abs(strike - 110) / 500);
      const slice = { strikes, vols, weights: strikes.map(uniform) };
      const few = condense(slice, 6);
      const cost = (quotes, smile) =>
        quotes.strikes.reduce(
          (sum, K, i) => sum + quotes.weights[i] * (smile(Math.log(K / 100)) - quotes.vols[i]) ** 2,
          0,
        );
      const gap = (quotes) => cost(quotes, (k) => 0.3 - k + k ** 5) - cost(quotes, (k) => 0.2 + k * k);
      expect(few.strikes).toHaveLength(6);
      expect(gap(few) / gap(slice)).toBeCloseTo(1, 7);
    }),
  );
});
