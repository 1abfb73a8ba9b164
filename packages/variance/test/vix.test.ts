import { blackPrice } from "@heston/black";
import { cirDensity, heston } from "@heston/charfn";
import { publishedCases, relativeError } from "@heston/reference";
import fc from "fast-check";
import { expect, test } from "vitest";
import { variancePrice, vixIndex, vixSmile } from "../src/index";
import { A, ANDERSEN, anyParameters, logContract } from "./cases";

const SPOT = { spot: 100 };
const WINDOW = 30 / 365;
const option = (type, strike, maturity) => ({ kind: "vix-option", type, strike, maturity });

/** The option's value by the tanh–sinh rule over the non-central chi-square density. */
function byDensity(parameters, { type, strike, maturity }) {
  const slope = -Math.expm1(-parameters.kappa * WINDOW) / (parameters.kappa * WINDOW);
  const floor = parameters.theta * (1 - slope);
  const edge = Math.max(((strike / 100) ** 2 - floor) / slope, 0);
  const [from, width] = type === "put" ? [0, edge] : [edge, 30];
  let sum = 0;
  for (let t = -6; t <= 4; t += 1 / 256) {
    const e = Math.exp(-Math.PI * Math.sinh(t));
    const v = from + width / (1 + e);
    const payoff = Math.abs(100 * Math.sqrt(floor + slope * v) - strike);
    sum += (payoff * cirDensity(parameters, v, maturity) * Math.PI * Math.cosh(t)) / (2 + e + 1 / e);
  }
  return (sum * width) / 256;
}

test.each(publishedCases("vix-future"))("$id", ({ model, market, contract, value, tolerance }) => {
  expect(
    Math.abs(variancePrice(heston(model.parameters), market, { kind: "vix-future", ...contract }) - value),
  ).toBeLessThan(tolerance);
});

test("the index is the strip of thirty-day options, and a future that expires today", () => {
  const model = heston(A);
  expect(vixIndex(model)).toBeCloseTo(100 * Math.sqrt(logContract(model, WINDOW)), 8);
  expect(vixIndex(model, { window: 1 })).toBeCloseTo(100 * Math.sqrt(0.0486466472), 7);
  expect(variancePrice(model, SPOT, { kind: "vix-future", maturity: 0 })).toBe(vixIndex(model));
});

test.each([
  [A, 0.5, [5.7, 8, 15, 22, 40, 120]],
  [A, 1 / 365, [12, 20, 24, 25, 35]],
  [A, 1 / 8760, [22, 24.2, 26]],
  [{ ...ANDERSEN, sigma: 0.7 }, 2, [3, 5, 20, 150]],
])(
  "options and futures agree with the variance's density, far into the wings (%#)",
  (parameters, maturity, strikes) => {
    const model = heston(parameters);
    const future = variancePrice(model, SPOT, { kind: "vix-future", maturity });
    const vols = vixSmile(model, { strikes, maturity });
    strikes.forEach((strike, j) => {
      const contract = option(strike < future ? "put" : "call", strike, maturity);
      const expected = byDensity(parameters, contract);
      const price = variancePrice(model, { spot: 1, rate: 0.05 }, contract);
      expect(relativeError(price * Math.exp(0.05 * maturity), expected), `strike ${strike}`).toBeLessThan(1e-8);
      expect(
        relativeError(blackPrice(vols[j], { spot: future }, { type: contract.type, strike, maturity }), expected),
      ).toBeLessThan(1e-8);
    });
  },
);

test("the index cannot fall below its floor, and is certain with no vol-of-vol", () => {
  expect(variancePrice(heston(A), SPOT, option("put", 5, 1))).toBe(0);
  expect([...vixSmile(heston(A), { strikes: [5, 1e4], maturity: 1 })]).toEqual([0, Number.NaN]);
  expect(variancePrice(heston({ ...A, v0: 0.04, sigma: 0 }), SPOT, option("call", 15, 1))).toBeCloseTo(5, 12);
});

test("any parameters give prices inside their bounds", () => {
  fc.assert(
    fc.property(
      anyParameters,
      fc.constantFrom(1 / 8760, 0.1, 2, 50),
      fc.constantFrom(0.3, 0.9, 1, 1.5, 10),
      (parameters, maturity, moneyness) => {
        const model = heston(parameters);
        const future = variancePrice(model, SPOT, { kind: "vix-future", maturity });
        const call = variancePrice(model, SPOT, option("call", moneyness * future, maturity)) / future;
        expect(call >= Math.max(1 - moneyness, 0) - 1e-12 && call <= 1).toBe(true);
      },
    ),
    { numRuns: 30 },
  );
});

test.each([30, 250])("a variance that has all but died out after %d years gives worthless calls", (maturity) => {
  const model = heston({ v0: 0.0002, kappa: 2.7, theta: 0, sigma: 0.025, rho: -0.7 });
  expect(variancePrice(model, SPOT, option("call", 20, maturity))).toBeLessThan(1e-30);
  expect(variancePrice(model, SPOT, option("put", 20, maturity))).toBe(20);
});
