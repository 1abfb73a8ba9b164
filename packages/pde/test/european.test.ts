import { blackPrice } from "@heston/black";
import { bates, blackScholes, heston, piecewiseHeston } from "@heston/charfn";
import { digitalPrice, greeks, price } from "@heston/inversion";
import { pdePrice } from "@heston/pde";
import { referenceRows } from "@heston/reference";
import { describe, expect, test } from "vitest";
import { call, equity, expectPrice, market, put } from "./helpers";

const model = (v0, kappa, theta, sigma, rho) => heston({ v0, kappa, theta, sigma, rho });
const SCHEMES = ["douglas", "craig-sneyd", "modified-craig-sneyd", "hundsdorfer-verwer"];

test("market rows are within 1e-4 of the spot, and the estimate covers the error", () => {
  const rows = referenceRows("prices-market").filter((_, i) => i % 5 === 0);
  const results = rows.map((row) => {
    const result = pdePrice(heston(row.parameters), row.market, row.option);
    return { ...result, error: Math.abs(result.price - row.price) };
  });
  expect(Math.max(...results.map(({ error }) => error))).toBeLessThan(1e-4 * 100);
  expect(results.filter(({ warnings }) => warnings.length > 0).length).toBeLessThanOrEqual(0.01 * rows.length);
  expect(results.filter((r) => r.error > r.errorEstimate).length).toBeLessThanOrEqual(0.01 * rows.length);
  expect(results.filter((r) => r.error > 3 * r.errorEstimate)).toEqual([]);
});

test("stress rows are within 1e-4 of the spot", () => {
  for (const row of referenceRows("prices-stress").filter((_, i) => i % 12 === 0)) {
    const result = pdePrice(heston(row.parameters), row.market, row.option, { tolerance: 1e-4 });
    expect(Math.abs(result.price - row.price), JSON.stringify(row)).toBeLessThan(1e-4 * row.market.spot);
  }
});

describe.each(SCHEMES)("%s", (scheme) => {
  const option = { ...call, strike: 110 };
  const exact = price(equity, market, option);
  const errorOn = (gridSize) => pdePrice(equity, market, option, { scheme, gridSize }).price - exact;

  test("meets the tolerance", () => expectPrice(pdePrice(equity, market, option, { scheme }), exact));

  test("converges at second order", () => {
    const [coarse, fine] = [1, 2].map((n) =>
      errorOn({ spot: 80 * n, variance: 28 * n, time: scheme === "douglas" ? 200 * n * n : 40 * n }),
    );
    expect(Math.log2(coarse / fine)).toBeGreaterThan(1.8);
    expect(Math.log2(coarse / fine)).toBeLessThan(2.2);
  });

  test("has its order in time", () => {
    const [a, b, c] = [320, 640, 1280].map((time) => errorOn({ spot: 40, variance: 14, time }));
    expect(Math.abs(Math.log2((a - b) / (b - c)) - (scheme === "douglas" ? 1 : 2))).toBeLessThan(0.25);
  });
});

test("a given grid's estimate covers its error", () => {
  const result = pdePrice(equity, market, call, { gridSize: { spot: 100, variance: 30, time: 40 } });
  expectPrice(result, price(equity, market, call), { within: 0.05 });
});

const curves = {
  spot: 100,
  rate: { maturities: [0.25, 1, 3], rates: [-0.01, 0.02, 0.05] },
  dividendYield: { maturities: [0.5, 2], rates: [0.04, 0.01] },
};
const pieces = [
  { until: 0.5, kappa: 2, theta: 0.04, sigma: 0.3, rho: -0.7 },
  { until: 1, kappa: 0.5, theta: 0.09, sigma: 1, rho: 0.3 },
];

describe.each([
  ["heston", equity],
  ["piecewise", piecewiseHeston({ v0: 0.06, pieces })],
  ["bates", bates({ ...equity.parameters, jumpIntensity: 0.7, jumpLogMean: -0.15, jumpLogStdDev: 0.2 })],
  ["bates, fixed jumps", bates({ ...equity.parameters, jumpIntensity: 2, jumpLogMean: 0.1, jumpLogStdDev: 0 })],
  ["black-scholes", blackScholes({ vol: 0.25 })],
])("%s, on rate curves", (_, model) => {
  test.each([
    { type: "put", strike: 90, maturity: 1.5 },
    { type: "call", strike: 120, maturity: 0.75 },
  ])("price and Greeks of the $strike $type", (option) => {
    const result = pdePrice(model, curves, option, { tolerance: 3e-5 });
    const exact = greeks(model, curves, option);
    expectPrice(result, exact.price, { within: 3e-3 });
    for (const greek of ["delta", "gamma", "theta", "vega"]) {
      expect(Math.abs(result[greek] / exact[greek] - 1), greek).toBeLessThan(3e-3);
    }
  });
});

test("many small jumps converge slowly, and the estimate says so", () => {
  const model = bates({ ...equity.parameters, jumpIntensity: 50, jumpLogMean: 0, jumpLogStdDev: 0.02 });
  const result = pdePrice(model, market, call);
  expectPrice(result, price(model, market, call), { within: 0.02 });
  expect(result.warnings).toHaveLength(1);
});

test.each([
  ["call", "cash", 1e-5],
  ["put", "cash", 1e-5],
  ["call", "asset", 1e-3],
  ["put", "asset", 1e-3],
])("the digital %s paying %s", (type, payout, within) => {
  const digital = { kind: "digital", type, payout, strike: 95, maturity: 0.5 };
  expectPrice(pdePrice(equity, market, digital), digitalPrice(equity, market, digital), { within });
});

test.each([
  ["a far strike", model(0.007, 0.8, 0.007, 0.1, -0.2), {}, { strike: 200, maturity: 1 / 365 }, 0],
  ["a week", model(0.04, 1.5, 0.04, 0.3, -0.7), { rate: 0.05 }, { maturity: 0.02 }, 1.1775156238361],
  ["tiny σ", model(0.04, 1.5, 0.04, 1e-6, -0.6), { rate: 0.03, dividendYield: 0.01 }, {}, 8.8273212253489],
  ["ρ = −1", model(0.04, 1.5, 0.04, 0.5, -1), {}, {}, 6.7899952294117],
  ["ρ = 1", model(0.04, 1.5, 0.04, 0.5, 1), {}, {}, 7.3474358210286],
  ["Feller badly broken", model(0.04, 0.5, 0.04, 1, -0.9), {}, { maturity: 10 }, 13.084670137],
  ["no variance", model(0, 0, 0, 0, 0), { rate: 0.05 }, {}, 100 - 100 * Math.exp(-0.05)],
])("field case: %s", (_, model, rates, terms, expected) => {
  expectPrice(pdePrice(model, { spot: 100, ...rates }, { ...call, ...terms }), expected);
});

test.each([0, 0.2])("σ = 0 from v0 = %d is Black–Scholes at the average variance", (v0) => {
  const vol = Math.sqrt(0.09 + ((v0 - 0.09) * (1 - Math.exp(-2))) / 2);
  expectPrice(pdePrice(model(v0, 2, 0.09, 0, 0), market, put), blackPrice(vol, market, put));
});

test("a call struck far up, whose value lies in the share measure's tail", () => {
  const wild = model(1.932, 0.6584, 1.746, 0, 0);
  const option = { type: "call", strike: 16275479.1, maturity: 24.46 };
  const result = pdePrice(wild, { spot: 100 }, option, { tolerance: 1e-3 });
  expectPrice(result, price(wild, { spot: 100 }, option), { within: 0.1 });
});
