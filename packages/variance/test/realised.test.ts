import { blackScholes, heston } from "@heston/charfn";
import { discountFactor } from "@heston/core";
import { gaussLegendreRule } from "@heston/inversion";
import { publishedCases, relativeError } from "@heston/reference";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fairVariance, fairVolatility, forwardVarianceCurve, variancePrice } from "../src/index";
import { A, ANDERSEN, anyParameters, evenly, logContract } from "./cases";

const SPOT = { spot: 100 };
const CARRY = { spot: 100, rate: { maturities: [0.5, 2], rates: [0.03, 0.06] }, dividendYield: 0.01 };
const option = (type, strike, maturity, more) => ({ kind: "variance-option", type, strike, maturity, ...more });

/** E[∫v dt] and its variance, in closed form. */
function integratedMoments({ v0, kappa, theta, sigma }, T) {
  const [e, x] = [Math.exp(-kappa * T), kappa * T];
  const variance =
    (sigma ** 2 / kappa ** 3) * (v0 * (1 - 2 * x * e - e * e) + theta * (x - 2.5 + 2 * e + 2 * x * e + (e * e) / 2));
  return { mean: theta * T + ((v0 - theta) * (1 - e)) / kappa, variance };
}

test("the fair strikes of set A and of Andersen's first case", () => {
  expect(fairVariance(heston(A), SPOT, { maturity: 1 })).toBeCloseTo(0.0486466472, 10);
  expect(fairVolatility(heston(A), SPOT, { maturity: 1 })).toBeCloseTo(0.21570648, 8);
  expect(fairVolatility(heston(ANDERSEN), SPOT, { maturity: 10 })).toBeCloseTo(0.14449624, 8);
});

test.each(publishedCases("variance-swap"))(
  "$id",
  ({ model, market, contract: { maturity, observations, returns }, value, tolerance }) => {
    const fair = fairVariance(heston(model.parameters), market, {
      maturity,
      returns,
      fixings: evenly(observations, maturity),
    });
    expect(Math.abs(fair - value)).toBeLessThan(tolerance);
  },
);

test.each(publishedCases("variance-option"))(
  "$id",
  ({ model, market, contract: { type, strike, maturity }, value, tolerance }) => {
    const price = variancePrice(heston(model.parameters), market, option(type, strike / maturity, maturity));
    expect(Math.abs(price * maturity - value)).toBeLessThan(tolerance);
  },
);

test.each([
  [A, 1],
  [A, 1 / 365],
  [ANDERSEN, 2],
])("a strip of options replicates the variance swap (%#)", (parameters, maturity) => {
  const model = heston(parameters);
  expect(relativeError(fairVariance(model, SPOT, { maturity }), logContract(model, maturity))).toBeLessThan(1e-9);
});

test("one log return has the second moment of ln S", () => {
  const { v0, kappa, theta, sigma, rho } = A;
  const { mean, variance } = integratedMoments(A, 2);
  const e = Math.exp(-2 * kappa);
  const varianceOfX =
    mean + variance / 4 - ((rho * sigma) / kappa) * (mean - (theta * (1 - e)) / kappa - (v0 - theta) * 2 * e);
  const expected = (varianceOfX + (0.1 - mean / 2) ** 2) / 2;
  expect(relativeError(fairVariance(heston(A), CARRY, { maturity: 2, fixings: [2] }), expected)).toBeLessThan(1e-13);
});

test.each(["log", "simple"])("frequent %s returns tend to continuous sampling", (returns) => {
  const at = (n) => fairVariance(heston(A), CARRY, { maturity: 1, returns, fixings: evenly(n, 1) });
  expect(2 * at(2000) - at(1000)).toBeCloseTo(0.0486466472, 8);
});

test("a seasoned swap weighs the past and the future by their lengths", () => {
  const terms = { maturity: 1, accrued: { time: 0.5, variance: 0.09 } };
  const value = variancePrice(heston(A), CARRY, { kind: "variance-swap", strike: 0.05, ...terms });
  expect(value).toBeCloseTo(discountFactor(CARRY, 1) * ((0.045 + 0.0486466472) / 1.5 - 0.05), 10);
  const expired = { ...terms, maturity: 0 };
  expect(variancePrice(heston(A), CARRY, { kind: "volatility-swap", strike: 0.2, ...expired })).toBeCloseTo(0.1, 14);
  expect(variancePrice(heston(A), CARRY, option("call", 0.05, 0, expired))).toBeCloseTo(0.04, 14);
});

test("the forward variance curve reverts to θ", () => {
  const curve = forwardVarianceCurve(heston(A), [0, 0.5, 100]);
  for (const [j, expected] of [0.06, 0.04 + 0.02 / Math.E, 0.04].entries()) expect(curve[j]).toBeCloseTo(expected, 15);
});

test.each([
  [A, 1, 0.5],
  [A, 0.05, 0.14],
  [ANDERSEN, 1, 8],
])("options of all strikes span the variance and the root (%#)", (parameters, T, highest) => {
  const model = heston(parameters);
  const { mean, variance } = integratedMoments(parameters, T);
  const fair = mean / T;
  // ∫ weight(K)·(out-of-the-money option) dK, over ln K on each side of the fair strike.
  const span = (weight) => {
    const side = (type, sign, upper) =>
      gaussLegendreRule({ points: 60, upper }).integrate((x) => {
        const K = fair * Math.exp(sign * x);
        return K * weight(K) * variancePrice(model, SPOT, option(type, K, T));
      });
    return side("call", 1, Math.log(highest / fair)) + side("put", -1, 2 * Math.log(highest / fair));
  };
  expect(
    relativeError(
      span(() => 2),
      variance / T ** 2,
    ),
  ).toBeLessThan(1e-7);
  expect(Math.sqrt(fair) - span((K) => K ** -1.5 / 4)).toBeCloseTo(fairVolatility(model, SPOT, { maturity: T }), 9);
});

test.each([heston({ ...A, v0: 0.04, sigma: 0 }), heston({ ...A, v0: 0.04, sigma: 1e-15 }), blackScholes({ vol: 0.2 })])(
  "with no vol-of-vol everything is certain (%#)",
  (model) => {
    expect(fairVolatility(model, SPOT, { maturity: 2 })).toBeCloseTo(0.2, 13);
    for (const [strike, call] of [
      [0.03, 0.01],
      [0.04, 0],
      [0.05, 0],
    ]) {
      expect(variancePrice(model, SPOT, option("call", strike, 2))).toBeCloseTo(call, 14);
    }
  },
);

test("any parameters give prices inside their bounds", () => {
  fc.assert(
    fc.property(
      anyParameters,
      fc.constantFrom(1 / 8760, 0.1, 2, 50),
      fc.constantFrom(0.01, 0.7, 1, 1.5, 30),
      (parameters, maturity, moneyness) => {
        const model = heston(parameters);
        const fair = fairVariance(model, SPOT, { maturity });
        const vol = fairVolatility(model, SPOT, { maturity });
        expect(vol > 0 && vol <= Math.sqrt(fair)).toBe(true);
        const call = variancePrice(model, SPOT, option("call", moneyness * fair, maturity)) / fair;
        expect(call >= Math.max(1 - moneyness, 0) - 1e-12 && call <= 1 + 1e-9).toBe(true);
      },
    ),
    { numRuns: 60 },
  );
});

test("what has no formula is refused, with the engine to use", () => {
  const model = heston(A);
  expect(() => fairVolatility(model, SPOT, { maturity: 1, fixings: [0.5, 1] })).toThrow(/monteCarloPrice/);
  expect(() => variancePrice(model, SPOT, { type: "call", strike: 1, maturity: 1 })).toThrow(/@heston\/inversion/);
  expect(() => fairVariance(model, SPOT, { maturity: 1, fixing: [1] })).toThrow(/no field "fixing"/);
  const wild = heston({ ...ANDERSEN, rho: 0.9 });
  expect(() => fairVariance(wild, SPOT, { maturity: 10, fixings: [10], returns: "simple" })).toThrow(/infinite mean/);
});

test("a swap with fields of its owner's has the fair strike of its terms", () => {
  const terms = { maturity: 1, fixings: [0.5, 1] };
  const swap = { ...terms, kind: "variance-swap", strike: 0.04, id: "June" };
  expect(fairVariance(heston(A), SPOT, swap)).toBe(fairVariance(heston(A), SPOT, terms));
});
