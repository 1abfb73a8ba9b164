import fc from "fast-check";
import { expect, test } from "vitest";
import { chiSquareDistribution, chiSquareLogDensity } from "../src/chi-square";
import { cirDensity, cirDistribution, cirLogDensity, cirMean, cirVariance } from "../src/index";
import table from "./fixtures/chi-square.json";

const A = { v0: 0.06, kappa: 2, theta: 0.04, sigma: 0.3 };

/** ∫ f(v) dv from zero to `upper`, by the tanh–sinh rule, which copes with the pole at zero. */
function integrate(f, upper) {
  let sum = 0;
  for (let t = -6; t <= 4; t += 1 / 256) {
    const e = Math.exp(-Math.PI * Math.sinh(t));
    sum += (f(upper / (1 + e)) * Math.PI * Math.cosh(t)) / (2 + e + 1 / e);
  }
  return (sum * upper) / 256;
}

// The table was computed with mpmath at 60 digits, as a Poisson mixture of gamma laws.
test.each(table)("χ² at y $y with δ $delta and Λ $lambda", ({ y, delta, lambda, logDensity, distribution }) => {
  const size = 1 + Math.abs(logDensity);
  expect(Math.abs(chiSquareLogDensity(y, delta, lambda) - logDensity)).toBeLessThan(1e-13 * size);
  expect(Math.abs(chiSquareDistribution(y, delta, lambda) - distribution)).toBeLessThanOrEqual(1e-12 * distribution);
});

test.each([
  ["set A", A, 1, 1],
  ["Feller broken", { v0: 0.04, kappa: 0.5, theta: 0.04, sigma: 0.6 }, 10, 30],
  ["one day", A, 1 / 365, 0.12],
  ["one hour and a tiny sigma", { ...A, sigma: 0.05 }, 1 / 8760, 0.0615],
  ["a start at zero", { ...A, v0: 0 }, 0.5, 1],
])("the density has the stated moments and distribution: %s", (_, parameters, time, upper) => {
  const density = (v) => cirDensity(parameters, v, time);
  const [mean, variance] = [cirMean(parameters, time), cirVariance(parameters, time)];
  expect(integrate(density, upper)).toBeCloseTo(1, 10);
  expect(integrate((v) => v * density(v), upper) / mean).toBeCloseTo(1, 10);
  expect(integrate((v) => (v - mean) ** 2 * density(v), upper) / variance).toBeCloseTo(1, 9);
  for (const value of [mean - 0.2 * Math.sqrt(variance), mean + 2 * Math.sqrt(variance)]) {
    expect(cirDistribution(parameters, value, time)).toBeCloseTo(integrate(density, value), 10);
  }
});

test("with a tiny sigma the law is normal", () => {
  const parameters = { ...A, sigma: 1e-8 };
  const deviation = Math.sqrt(cirVariance(parameters, 1));
  const value = cirMean(parameters, 1) + deviation;
  expect(cirDensity(parameters, value, 1) * deviation).toBeCloseTo(0.24197072, 6);
  expect(cirDistribution(parameters, value, 1)).toBeCloseTo(0.84134475, 6);
});

test("any parameters give a finite log-density and a probability", () => {
  const size = fc.double({ min: -16, max: 2, noNaN: true }).map((x) => 10 ** x);
  fc.assert(
    fc.property(fc.record({ v0: size, kappa: size, theta: size, sigma: size }), size, size, (parameters, v, time) => {
      expect(Number.isFinite(cirLogDensity(parameters, v, time))).toBe(true);
      const probability = cirDistribution(parameters, v, time);
      expect(probability >= 0 && probability <= 1).toBe(true);
    }),
    { numRuns: 500 },
  );
});

test("edges: absorption, certainty and bad input", () => {
  const absorbed = { ...A, theta: 0 };
  const mass = cirDistribution(absorbed, 0, 1) + integrate((v) => cirDensity(absorbed, v, 1), 1);
  expect(mass).toBeCloseTo(1, 10);
  expect([0.04, 0.05].map((v) => cirDistribution({ ...A, sigma: 0 }, v, 1))).toEqual([0, 1]);
  expect([-1, 1e308].map((v) => cirDensity(A, v, 1))).toEqual([0, 0]);
  expect(() => cirDensity({ ...A, sigma: 0 }, 0.04, 1)).toThrow(/no density/);
  expect(() => cirMean({ ...A, v0: -1 }, 1)).toThrow(/v0 is -1/);
});
