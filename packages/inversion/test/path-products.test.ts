import { blackPrice } from "@heston/black";
import { blackScholes, cirDensity, heston } from "@heston/charfn";
import { discountFactor, forwardPrice } from "@heston/core";
import { publishedCases, referenceRows, relativeError } from "@heston/reference";
import { describe, expect, test } from "vitest";
import { price as europeanPrice, forwardStartPrice, geometricAsianPrice } from "../src/index";

const A = heston({ v0: 0.06, kappa: 2, theta: 0.04, sigma: 0.3, rho: -0.7 });
const CURVES = {
  spot: 100,
  rate: { maturities: [0.25, 1, 3], rates: [0.01, 0.03, 0.05] },
  dividendYield: { maturities: [0.5, 2], rates: [0.04, 0.01] },
};
const STRESS = referenceRows("prices-stress");
const asian = (terms) => ({ kind: "asian", average: "geometric", ...terms });
const forwardStart = (terms) => ({ kind: "forward-start", ...terms });
const midpoints = (n, maturity) => Array.from({ length: n }, (_, j) => (maturity * (j + 0.5)) / n);

describe("forward starts", () => {
  test.each(publishedCases("forward-start"))("$id", ({ model, market, contract, value, tolerance }) => {
    expect(Math.abs(forwardStartPrice(heston(model.parameters), market, forwardStart(contract)) - value)).toBeLessThan(
      tolerance,
    );
  });

  test("options on the return and on the price differ by the measure", () => {
    const option = forwardStart({ type: "call", moneyness: 1, start: 1, maturity: 2 });
    expect(forwardStartPrice(A, { spot: 1 }, { ...option, underlying: "return" })).toBeCloseTo(0.07638293, 8);
    expect(forwardStartPrice(A, { spot: 1 }, option)).toBeCloseTo(0.07484992, 8);
  });

  test("Black–Scholes on curves gives Rubinstein's (1991) formula", () => {
    const [start, maturity] = [0.75, 2.5];
    const value = forwardStartPrice(
      blackScholes({ vol: 0.3 }),
      CURVES,
      forwardStart({ type: "put", moneyness: 0.9, start, maturity }),
    );
    const strike = 0.9 * forwardPrice(CURVES, start);
    const black = blackPrice(
      0.3,
      { spot: forwardPrice(CURVES, maturity) },
      { type: "put", strike, maturity: maturity - start },
    );
    expect(relativeError(value, discountFactor(CURVES, maturity) * black)).toBeLessThan(1e-13);
  });

  test.each([
    [A.parameters, 1 / 8760, "put", 0.97],
    [A.parameters, 1 / 8760, "call", 1.0001],
    [A.parameters, 0.25, "call", 3],
    [{ v0: 0.04, kappa: 0.5, theta: 0.04, sigma: 0.8, rho: -0.9 }, 1 / 365, "put", 0.8],
    [{ v0: 0.04, kappa: 1.5, theta: 0.04, sigma: 0.5, rho: 1 }, 0.1, "call", 1.3],
  ])("is the European price averaged over the variance at the start (%#)", (parameters, maturity, type, moneyness) => {
    let expected = 0;
    for (let t = -6; t < 5; t += 1 / 32) {
      const v0 = 0.1 * Math.exp(t - Math.exp(-t));
      const value = europeanPrice(heston({ ...parameters, v0 }), { spot: 1 }, { type, strike: moneyness, maturity });
      expected += (value * cirDensity(parameters, v0, 1) * v0 * (1 + Math.exp(-t))) / 32;
    }
    const option = forwardStart({ type, moneyness, start: 1, maturity: 1 + maturity, underlying: "return" });
    expect(relativeError(forwardStartPrice(heston(parameters), { spot: 1 }, option), expected)).toBeLessThan(1e-9);
  });

  test("a start at maturity is worth its intrinsic value", () => {
    expect(
      forwardStartPrice(A, { spot: 100 }, forwardStart({ type: "call", moneyness: 0.9, start: 1, maturity: 1 })),
    ).toBeCloseTo(10, 12);
  });
});

describe("geometric Asians", () => {
  test.each(publishedCases("asian").filter(({ contract }) => contract.average === "geometric"))(
    "$id",
    ({ model, market, contract, value, tolerance }) => {
      const { type, strike, maturity, fixings: n } = contract;
      const fixings = n ? Array.from({ length: n }, (_, j) => maturity * ((j + 1) / n)) : "continuous";
      const price = geometricAsianPrice(heston(model.parameters), market, asian({ type, strike, maturity, fixings }));
      expect(Math.abs(price - value)).toBeLessThan(tolerance);
    },
  );

  test("Black–Scholes gives Kemna and Vorst's (1990) formula, at one hour and in the wing", () => {
    const [vol, rate] = [0.3, 0.05];
    for (const [maturity, strike] of [
      [2, 110],
      [1 / 8760, 103],
    ]) {
      const option = { type: "call", strike, maturity };
      const expected = blackPrice(
        vol / Math.sqrt(3),
        { spot: 100, rate, dividendYield: rate / 2 + vol ** 2 / 12 },
        option,
      );
      const value = geometricAsianPrice(
        blackScholes({ vol }),
        { spot: 100, rate },
        asian({ ...option, fixings: "continuous" }),
      );
      expect(relativeError(value, expected)).toBeLessThan(1e-10);
    }
  });

  test("one fixing is the oracle's European price", () => {
    for (const { parameters, market, option, price } of STRESS.filter((_, i) => i % 30 === 1)) {
      const value = geometricAsianPrice(heston(parameters), market, asian({ ...option, fixings: [option.maturity] }));
      expect(relativeError(value, price)).toBeLessThan(1e-7);
    }
  });

  test.each([
    ["set A on curves", A, 2, "put", 85],
    ["one hour, in the wing", A, 1 / 8760, "put", 98],
    ["Feller badly broken", heston({ v0: 0.04, kappa: 0.5, theta: 0.04, sigma: 1, rho: -0.9 }), 10, "call", 150],
    ["perfect correlation", heston({ v0: 0.04, kappa: 1.5, theta: 0.04, sigma: 0.5, rho: 1 }), 1, "call", 130],
  ])("many fixings tend to the continuous average: %s", (_, model, maturity, type, strike) => {
    const at = (fixings) => geometricAsianPrice(model, CURVES, asian({ type, strike, maturity, fixings }));
    const [coarse, fine] = [160, 320].map((n) => at(midpoints(n, maturity)));
    expect(relativeError(at("continuous"), (4 * fine - coarse) / 3)).toBeLessThan(1e-6);
  });

  test("an arithmetic average is sent to simulation", () => {
    const option = asian({ type: "call", strike: 100, maturity: 1, fixings: [1], average: "arithmetic" });
    expect(() => geometricAsianPrice(A, CURVES, option)).toThrow(/monteCarloPrice/);
  });
});
