import { cirMean, cirVariance } from "@heston/charfn";
import fc from "fast-check";
import { expect, test } from "vitest";
import { simulatePathBlocks, simulatePaths } from "../src/index";
import { expectError, expectWithinError, FLAT, MARKET, model, SET_A, sampleMean } from "./cases";

const column = (values, width, k) => values.filter((_, i) => i % width === k);

test("paths start today and are laid out path by path", () => {
  const { times, spots, variances, paths } = simulatePaths(SET_A, MARKET, { maturity: 1, steps: 4, paths: 3 });
  expect([Array.from(times), paths, spots.length]).toEqual([[0, 0.25, 0.5, 0.75, 1], 3, 15]);
  expect([...column(spots, 5, 0), ...column(variances, 5, 0)]).toEqual([100, 100, 100, 0.06, 0.06, 0.06]);
});

test("with σ = 2 and Feller badly broken, spots are positive and their mean is the forward", () => {
  const wild = model(0.04, 0.5, 0.04, 2, -0.7);
  const { spots, variances } = simulatePaths(wild, MARKET, { times: [0.5, 2], paths: 20_000 });
  expect(spots.every((spot) => spot > 0 && spot < Infinity) && variances.every((v) => v >= 0)).toBe(true);
  for (const [k, time] of [0.5, 2].entries())
    expectWithinError(sampleMean(column(spots, 2, k)), 100 * Math.exp(0.03 * time));
});

test("a real-world drift and risk premium move the spot and the variance", () => {
  const { spots, variances } = simulatePaths(SET_A, MARKET, {
    times: [1],
    paths: 20_000,
    drift: 0.12,
    varianceRiskPremium: -2,
  });
  const realWorld = { v0: 0.06, kappa: 4, theta: 0.02, sigma: 0.3 };
  const mean = cirMean(realWorld, 1);
  expectWithinError(sampleMean(spots), 100 * Math.exp(0.1));
  expectWithinError(sampleMean(variances), mean);
  expectWithinError(sampleMean(variances.map((v) => (v - mean) ** 2)), cirVariance(realWorld, 1));
});

test("a path is the same from any offset, whole or in blocks", () => {
  const settings = { maturity: 1, steps: 2, seed: 7 };
  const all = simulatePaths(SET_A, MARKET, { ...settings, paths: 1200 });
  const property = fc.property(fc.nat(600), fc.integer({ min: 1, max: 600 }), (firstPath, paths) => {
    const expected = all.spots.slice(3 * firstPath, 3 * (firstPath + paths)).join();
    const blocks = [...simulatePathBlocks(SET_A, MARKET, { ...settings, firstPath, paths })];
    expect(blocks.map(({ spots }) => spots.join()).join()).toBe(expected);
    expect(simulatePaths(SET_A, MARKET, { ...settings, firstPath, paths }).spots.join()).toBe(expected);
  });
  fc.assert(property, { numRuns: 20 });
});

test.each([
  [{}, "invalid-argument", /maturity is missing/],
  [{ maturity: 1, times: [1] }, "invalid-argument", /not both/],
  [{ times: [1, 0.5] }, "invalid-argument", /times\[1\]/],
  [{ maturity: 1, varianceRiskPremium: 2 }, "invalid-argument", /below 2/],
  [{ maturity: 1, paths: 1e9 }, "limit-exceeded", /simulatePathBlocks/],
])("%j is refused", (settings, code, message) => {
  expectError(() => simulatePaths(SET_A, FLAT, settings), code, message);
});
