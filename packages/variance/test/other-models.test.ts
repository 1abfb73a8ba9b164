import {
  bates,
  doubleHeston,
  heston,
  kou,
  merton,
  piecewiseHeston,
  roughHeston,
  shiftedLognormal,
} from "@heston/charfn";
import { forwardStartPrice, geometricAsianPrice } from "@heston/inversion";
import { monteCarloPrice, simulatePaths } from "@heston/mc";
import { relativeError } from "@heston/reference";
import { describe, expect, test } from "vitest";
import { fairVariance, fairVolatility, forwardVarianceCurve, variancePrice, vixIndex, vixSmile } from "../src/index";
import { A, evenly, logContract } from "./cases";

const { v0, ...FIRST } = A;
const LATER = { kappa: 0.5, theta: 0.09, sigma: 0.6, rho: -0.3 };
const JUMPS = { jumpIntensity: 0.8, jumpLogMean: -0.12, jumpLogStdDev: 0.15 };
const CARRY = { spot: 100, rate: { maturities: [0.5, 2], rates: [0.03, 0.06] }, dividendYield: 0.01 };
const BATES = bates({ ...A, ...JUMPS });
const PIECEWISE = piecewiseHeston({
  v0,
  pieces: [
    { until: 0.4, ...FIRST },
    { until: 0.8, ...LATER },
  ],
});
const MODELS = [heston(A), BATES, PIECEWISE, doubleHeston({ factors: [A, { v0: 0.02, ...LATER }] })];

describe.each(MODELS.map((model) => [model.kind, model]))("in the %s model", (_, model) => {
  test("formulas on the whole path agree with simulation", () => {
    const [maturity, fixings, accrued] = [1, evenly(4, 1), { time: 0.5, variance: 0.09 }];
    const cases = [
      [variancePrice, { kind: "variance-swap", strike: 0.04, maturity }],
      [variancePrice, { kind: "variance-swap", strike: 0.04, maturity, fixings, accrued }],
      [variancePrice, { kind: "variance-swap", strike: 0.04, maturity, fixings, returns: "simple" }],
      [variancePrice, { kind: "volatility-swap", strike: 0.2, maturity }],
      [variancePrice, { kind: "volatility-swap", strike: 0.2, maturity, accrued }],
      [variancePrice, { kind: "variance-option", type: "call", strike: 0.08, maturity }],
      [variancePrice, { kind: "variance-option", type: "put", strike: 0.06, maturity, accrued }],
      [forwardStartPrice, { kind: "forward-start", type: "put", moneyness: 0.9, start: 0.5, maturity }],
      [geometricAsianPrice, { kind: "asian", average: "geometric", type: "call", strike: 110, maturity, fixings }],
    ];
    const settings = { paths: 60_000, steps: 40, seed: 7, controlVariates: false };
    const results = monteCarloPrice(
      model,
      CARRY,
      cases.map(([, contract]) => contract),
      settings,
    );
    cases.forEach(([formula, contract], j) => {
      const { price, standardError } = results[j];
      expect(standardError).toBeGreaterThan(0);
      expect(Math.abs(formula(model, CARRY, contract) - price), JSON.stringify(contract)).toBeLessThan(
        4 * standardError,
      );
    });
  });

  test("the VIX is the strip of options", () => {
    expect(relativeError(vixIndex(model, { window: 1 }), 100 * Math.sqrt(logContract(model, 1)))).toBeLessThan(1e-9);
  });

  test("the forward variance curve is the slope of the total variance", () => {
    const total = (maturity) => maturity * fairVariance(model, CARRY, { maturity });
    expect(forwardVarianceCurve(model, [0.6])[0]).toBeCloseTo((total(0.6001) - total(0.5999)) / 0.0002, 8);
  });
});

test.each([
  ["bates", BATES, (v) => bates({ ...A, ...JUMPS, v0: v })],
  [
    "piecewise",
    PIECEWISE,
    (v) =>
      piecewiseHeston({
        v0: v,
        pieces: [
          { until: 0.05, ...FIRST },
          { until: 1, ...LATER },
        ],
      }),
  ],
])("VIX futures and options agree with simulation in the %s model", (_, model, modelThen) => {
  const [maturity, paths] = [0.35, 40_000];
  const { variances, times } = simulatePaths(model, CARRY, { maturity, paths, steps: 10, seed: 3 });
  const [floor, slope] = [vixIndex(modelThen(0)) ** 2, vixIndex(modelThen(1)) ** 2 - vixIndex(modelThen(0)) ** 2];
  const indices = Array.from({ length: paths }, (_, i) =>
    Math.sqrt(floor + slope * variances[(i + 1) * times.length - 1]),
  );
  for (const [contract, payoff] of [
    [{ kind: "vix-future", maturity }, (index) => index],
    [{ kind: "vix-option", type: "call", strike: 30, maturity }, (index) => Math.max(index - 30, 0)],
    [{ kind: "vix-option", type: "put", strike: 22, maturity }, (index) => Math.max(22 - index, 0)],
  ]) {
    const mean = indices.reduce((sum, index) => sum + payoff(index), 0) / paths;
    const standardError = Math.sqrt(indices.reduce((sum, index) => sum + (payoff(index) - mean) ** 2, 0)) / paths;
    expect(Math.abs(variancePrice(model, { spot: 100 }, contract) - mean)).toBeLessThan(4 * standardError);
  }
});

test("two factors with the same κ and σ add up to one", () => {
  const split = doubleHeston({
    factors: [
      { ...A, v0: 0.01, theta: 0.03 },
      { ...A, v0: 0.05, theta: 0.01 },
    ],
  });
  const chain = { strikes: [8, 20, 45], maturity: 0.5 };
  const whole = vixSmile(heston(A), chain);
  for (const [j, vol] of vixSmile(split, chain).entries()) expect(vol).toBeCloseTo(whole[j], 9);
});

test("jumps add their squares to the swap", () => {
  expect(fairVariance(BATES, CARRY, { maturity: 1 })).toBeCloseTo(0.0486466472 + 0.8 * (0.12 ** 2 + 0.15 ** 2), 10);
  const exponential = kou({ vol: 0.2, jumpIntensity: 1, upProbability: 0.4, upDecay: 10, downDecay: 5 });
  expect(fairVariance(exponential, CARRY, { maturity: 1 })).toBeCloseTo(0.04 + 2 * (0.4 / 100 + 0.6 / 25), 12);
  expect(() => fairVolatility(exponential, CARRY, { maturity: 1 })).toThrow(/no closed form/);
});

test.each([0.045, 0.1, 0.5])("jumps of one size make realised variance a Poisson variable (strike %d)", (strike) => {
  const model = merton({ vol: 0.2, jumpIntensity: 2, jumpLogMean: -0.15, jumpLogStdDev: 0 });
  let [call, vol] = [0, 0];
  for (let n = 0, weight = Math.exp(-2); n < 60; n++, weight *= 2 / n) {
    call += weight * Math.max(0.04 + n * 0.0225 - strike, 0);
    vol += weight * Math.sqrt(0.04 + n * 0.0225);
  }
  const option = { kind: "variance-option", type: "call", strike, maturity: 1 };
  expect(relativeError(variancePrice(model, { spot: 1 }, option), call)).toBeLessThan(1e-9);
  expect(fairVolatility(model, CARRY, { maturity: 1 })).toBeCloseTo(vol, 12);
});

test.each([roughHeston({ ...A, hurst: 0.1 }), shiftedLognormal({ vol: 0.2, shift: 10 })])(
  "the $kind model is refused",
  (model) => {
    expect(() => variancePrice(model, CARRY, { kind: "vix-future", maturity: 1 })).toThrow(`kind "${model.kind}"`);
  },
);
