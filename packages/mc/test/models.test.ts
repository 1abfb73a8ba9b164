import { blackPrice } from "@heston/black";
import { bates, blackScholes, doubleHeston, merton, piecewiseHeston, roughHeston } from "@heston/charfn";
import { price } from "@heston/inversion";
import fc from "fast-check";
import { expect, test } from "vitest";
import { monteCarloPrice, SCHEME_NAMES } from "../src/index";
import { ANDERSEN_I, CALL, expectError, expectWithinError, FLAT, MARKET, model, SET_A } from "./cases";

const CURVES = {
  spot: 100,
  rate: { maturities: [0.5, 2], rates: [0.01, 0.06] },
  dividendYield: { maturities: [1, 3], rates: [0.04, 0] },
};
const JUMPS = { jumpIntensity: 1.5, jumpLogMean: -0.1, jumpLogStdDev: 0.15 };
const { v0, ...pieceA } = SET_A.parameters;

test.each([
  ["Heston", model(0.04, 1.5, 0.04, 0.5, -0.6)],
  ["Bates", bates({ ...SET_A.parameters, ...JUMPS })],
  [
    "piecewise Heston",
    piecewiseHeston({
      v0,
      pieces: [
        { until: 0.37, ...pieceA },
        { until: 1, kappa: 0.5, theta: 0.09, sigma: 1, rho: -0.3 },
      ],
    }),
  ],
  ["double Heston", doubleHeston({ factors: [SET_A.parameters, ANDERSEN_I.parameters] })],
  ["Black–Scholes", blackScholes({ vol: 0.3 })],
  ["Merton", merton({ vol: 0.2, ...JUMPS })],
  ["no mean reversion", model(0.04, 0, 0.04, 0.4, -0.5)],
  ["no initial variance", model(0, 2, 0.04, 0.4, -0.5)],
])("%s matches inversion on curves, on both sides of the money", (_, each) => {
  const options = [0.25, 1.5].flatMap((maturity) => [
    { type: "put", strike: 90, maturity },
    { type: "call", strike: 110, maturity },
  ]);
  const results = monteCarloPrice(each, CURVES, options, { controlVariates: true, paths: 50_000 });
  for (const [k, option] of options.entries()) expectWithinError(results[k], price(each, CURVES, option));
});

test.each([
  ["a short maturity", model(0.04, 1.5, 0.04, 0.3, -0.7), { spot: 100, rate: 0.05 }, 0.02, 1.1775156238361],
  [
    "a tiny vol-of-vol",
    model(0.04, 1.5, 0.04, 1e-6, -0.6),
    { spot: 100, rate: 0.03, dividendYield: 0.01 },
    1,
    8.8273212253489,
  ],
  ["ρ = −1", model(0.04, 1.5, 0.04, 0.5, -1), FLAT, 1, 6.7899952294117],
  ["ρ = 1", model(0.04, 1.5, 0.04, 0.5, 1), FLAT, 1, 7.3474358210286],
])("%s gives the oracle's price", (_, each, market, maturity, expected) => {
  for (const scheme of ["qe", "choi-kwok"]) {
    expectWithinError(
      monteCarloPrice(each, market, { ...CALL, maturity }, { scheme, paths: scheme === "qe" ? 200_000 : 20_000 }),
      expected,
    );
  }
});

test.each(SCHEME_NAMES)("without vol-of-vol, %s is Black–Scholes at the mean variance even in one step", (scheme) => {
  const vol = Math.sqrt(0.04 + (0.05 * (1 - Math.exp(-3))) / 3);
  const result = monteCarloPrice(model(0.09, 3, 0.04, 0, -0.9), MARKET, CALL, {
    scheme,
    steps: 1,
    sobol: true,
    paths: 2 ** 14,
  });
  expectWithinError(result, blackPrice(vol, MARKET, CALL));
  expect(result.warnings).toEqual([]);
});

test("an option far out of reach is worth 0, with a warning", () => {
  const result = monteCarloPrice(
    model(0.007, 0.8, 0.007, 0.1, -0.2),
    FLAT,
    { ...CALL, strike: 200, maturity: 1 / 365 },
    { paths: 5000 },
  );
  expect(result).toMatchObject({ price: 0, standardError: 0, warnings: [expect.stringMatching(/none paid/)] });
});

test("a call on a spot of infinite variance is flagged, and its put is not", () => {
  const [call, put] = monteCarloPrice(
    model(0.04, 0.5, 0.04, 1, 0.7),
    FLAT,
    ["call", "put"].map((type) => ({ type, strike: 100, maturity: 5 })),
    { paths: 2000 },
  );
  expect(call.warnings[0]).toMatch(/infinite variance/);
  expect(put.warnings).toEqual([]);
});

test("any parameters give a put inside its bounds", () => {
  const size = fc.oneof(
    fc.constant(0),
    fc.integer({ min: -31, max: 4 }).map((k) => 10 ** (k / 2)),
  );
  const scheme = fc.constantFrom(...SCHEME_NAMES.filter((name) => name !== "broadie-kaya"));
  const property = fc.property(
    size,
    size,
    size,
    size,
    fc.constantFrom(-1, -0.5, 0, 0.9, 1),
    fc.constantFrom(1e-4, 1, 50),
    fc.oneof(fc.constant("qe"), scheme),
    (v, kappa, theta, sigma, rho, maturity, scheme) => {
      const run = () =>
        monteCarloPrice(
          model(v, kappa, theta, sigma, rho),
          FLAT,
          { type: "put", strike: 100, maturity },
          { scheme, paths: 256, steps: scheme === "qe" ? undefined : 8 },
        );
      try {
        const { price } = run();
        return price >= 0 && price <= 100;
      } catch (error) {
        // A classic scheme may overflow on steps this long, and must then say so.
        return scheme !== "qe" && error.code === "not-converged";
      }
    },
  );
  fc.assert(property, { numRuns: 300 });
});

test("a model without a simulation is refused", () => {
  expectError(
    () => monteCarloPrice(roughHeston({ ...SET_A.parameters, hurst: 0.1 }), FLAT, CALL),
    "unsupported",
    /rough-heston/,
  );
});
