import { digitalPrice, geometricAsianPrice, greeks, price } from "@heston/inversion";
import { expect, test } from "vitest";
import { monteCarloPrice } from "../src/index";
import { studentQuantile } from "../src/statistics/estimate";
import { ANDERSEN_I, CALL, evenly, expectWithinError, MARKET, model, REDUCTIONS, SET_A } from "./cases";

const ASIAN = { kind: "asian", ...CALL, average: "arithmetic", fixings: evenly(12) };

test("controls add no bias to a scheme whose integrated variance is off in the mean", () => {
  const calm = model(0.09, 2, 0.04, 0.005, -0.7);
  const result = monteCarloPrice(calm, MARKET, CALL, { scheme: "euler", controlVariates: true, paths: 2 ** 14 });
  expectWithinError(result, price(calm, MARKET, CALL));
  expect(result.standardError).toBeLessThan(0.07);
});

test.each(REDUCTIONS)("%j lowers an Asian's error, and agrees with plain sampling", (reduction) => {
  const plain = monteCarloPrice(SET_A, MARKET, ASIAN, { paths: 2 ** 15 });
  const reduced = monteCarloPrice(SET_A, MARKET, ASIAN, { paths: 2 ** 15, ...reduction });
  expect(reduced.standardError).toBeLessThan(
    plain.standardError * (reduction.sobol || reduction.controlVariates ? 0.25 : 0.9),
  );
  expectWithinError(plain, reduced.price, 4 * reduced.standardError);
});

test("no contract is its own control, even in disguise", () => {
  const geometric = { ...ASIAN, average: "geometric" };
  const digital = { ...CALL, kind: "digital" };
  const european = price(SET_A, MARKET, CALL);
  const cases = [
    [CALL, european],
    [geometric, geometricAsianPrice(SET_A, MARKET, geometric)],
    [digital, digitalPrice(SET_A, MARKET, digital)],
    [{ ...ASIAN, fixings: [1] }, european],
    [{ ...CALL, kind: "barrier", barrier: 1e4, direction: "up", knock: "out" }, european],
    [{ kind: "variance-swap", strike: 0, maturity: 1 }, 0.0486466472 * Math.exp(-0.05)],
  ];
  for (const [contract, truth] of cases) {
    const result = monteCarloPrice(SET_A, MARKET, contract, { paths: 4096, controlVariates: true });
    expect(result.standardError).toBeGreaterThan(1e-3 * truth);
    expectWithinError(result, truth);
  }
});

test.each([{}, { sobol: true }])("a target error is met without much waste with %j", (settings) => {
  const targetError = settings.sobol ? 0.003 : 0.02;
  const result = monteCarloPrice(SET_A, MARKET, CALL, { ...settings, targetError, steps: 8 });
  expect(result.standardError).toBeLessThanOrEqual(targetError);
  expect(result.standardError).toBeGreaterThan(0.7 * targetError);
  expect(result.warnings).toEqual([]);
});

test("a target error out of reach of the paths allowed is reported", () => {
  expect(monteCarloPrice(SET_A, MARKET, CALL, { targetError: 1e-4, paths: 20_000 })).toMatchObject({
    paths: 20_000,
    warnings: [expect.stringMatching(/above targetError/)],
  });
});

test.each([
  [2, {}, 2],
  [1001, {}, 1001],
  [1001, { antithetic: true }, 1002],
  [1000, { sobol: true }, 1024],
  [5, { sobol: true }, 5],
])("%i paths with %j are %i", (paths, settings, taken) => {
  const result = monteCarloPrice(
    SET_A,
    MARKET,
    { ...CALL, strike: 1 },
    { paths, ...settings, controlVariates: true, steps: 2 },
  );
  expect(result.paths).toBe(taken);
  expect(result.standardError).toBeGreaterThan(0);
});

test.each([
  ["set A", SET_A, {}],
  ["Andersen I", ANDERSEN_I, { antithetic: true, controlVariates: true }],
])("Greeks on %s match inversion's", (_, model, settings) => {
  const option = { ...CALL, strike: 105 };
  const exact = greeks(model, MARKET, option);
  const simulated = monteCarloPrice(model, MARKET, option, { ...settings, greeks: true, paths: 2 ** 15 }).greeks;
  for (const name of ["delta", "gamma", "vega"]) {
    expectWithinError(simulated[name], exact[name]);
    expect(simulated[name].standardError).toBeLessThan(0.05 * exact[name]);
  }
});

test("a put that is exercised today has the Greeks of its payment", () => {
  const option = { kind: "american", type: "put", strike: 200, maturity: 1 };
  const result = monteCarloPrice(SET_A, { spot: 100, rate: 0.2 }, option, {
    greeks: true,
    paths: 2048,
    steps: 8,
    trainingPaths: 1024,
  });
  expect(result).toMatchObject({ price: 100, standardError: 0, greeks: { delta: { value: -1 }, gamma: { value: 0 } } });
});

test.each([
  [1, 12.7062],
  [2, 4.3027],
  [3, 3.1824],
  [10, 2.2281],
  [31, 2.0395],
  [1e6, 1.96],
])("Student's t with %i degrees of freedom is that of the tables", (freedom, tabled) => {
  expect(Math.abs(studentQuantile(freedom) / tabled - 1)).toBeLessThan(2e-3);
});
