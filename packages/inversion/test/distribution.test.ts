import { normalCdf, normalPdf } from "@heston/black";
import { blackScholes, heston } from "@heston/charfn";
import { complex, div, log, scale } from "@heston/complex";
import { referenceRows, relativeError } from "@heston/reference";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  digitalPrice,
  expectation,
  terminalDensity,
  terminalDistribution,
  terminalMoments,
  terminalQuantiles,
} from "../src/index";

const A = heston({ v0: 0.06, kappa: 2, theta: 0.04, sigma: 0.3, rho: -0.7 });
const CARRY = { spot: 100, rate: 0.05, dividendYield: 0.02 };
const digital = (option, payout) => ({ ...option, kind: "digital", payout });

describe("digitals", () => {
  test("are the oracle's derivatives in the forward and the strike", () => {
    for (const { parameters, market, option, price, derivatives } of referenceRows("greeks")) {
      const sign = option.type === "call" ? 1 : -1;
      const asset = sign * market.spot * derivatives.dForward;
      const value = (payout) => digitalPrice(heston(parameters), market, digital(option, payout));
      expect(relativeError(value("asset"), asset)).toBeLessThan(1e-11);
      expect(relativeError(value("cash"), (asset - sign * price) / option.strike)).toBeLessThan(1e-11);
    }
  });

  test("at maturity they pay if strictly in the money", () => {
    const values = [90, 100].map((strike) =>
      digitalPrice(A, CARRY, digital({ type: "call", strike, maturity: 0 }, "asset")),
    );
    expect(values).toEqual([100, 0]);
  });
});

describe.each([
  ["money-market", -1],
  ["stock", 1],
])("under the %s measure", (measure, sign) => {
  test.each([1 / 8760, 1, 50])("Black–Scholes at %d years is lognormal, thirty deviations out", (maturity) => {
    const [model, s] = [blackScholes({ vol: 0.2 }), 0.2 * Math.sqrt(maturity)];
    const zs = Array.from({ length: 121 }, (_, j) => (j - 60) / 2);
    const prices = zs.map((z) => 100 * Math.exp(0.03 * maturity + (sign * s * s) / 2 + s * z));
    const density = terminalDensity(model, CARRY, { prices, maturity }, { measure });
    const distribution = terminalDistribution(model, CARRY, { prices, maturity }, { measure });
    const probabilities = zs.filter((z) => z < 3).map(normalCdf);
    const quantiles = terminalQuantiles(model, CARRY, { probabilities, maturity }, { measure });
    zs.forEach((z, j) => {
      expect(relativeError(density[j], normalPdf(z) / s / prices[j])).toBeLessThan(1e-11);
      expect(relativeError(distribution[j], normalCdf(z))).toBeLessThan(1e-11);
      if (z < 3) expect(relativeError(quantiles[j], prices[j])).toBeLessThan(1e-10);
    });
    const moments = terminalMoments(model, CARRY, { maturity }, { measure });
    const w = Math.exp(s * s);
    expect(relativeError(moments.mean, 100 * Math.exp(0.03 * maturity) * (sign > 0 ? w : 1))).toBeLessThan(1e-14);
    expect(relativeError(moments.variance, moments.mean ** 2 * Math.expm1(s * s))).toBeLessThan(1e-13);
    expect(relativeError(moments.skewness, (w + 2) * Math.sqrt(w - 1))).toBeLessThan(1e-9);
    expect(relativeError(moments.kurtosis, w ** 4 + 2 * w ** 3 + 3 * w ** 2 - 3)).toBeLessThan(1e-9);
  });

  test("Heston's law is the same by Gil-Pelaez's real integral, and its density has its moments", () => {
    const prices = Array.from({ length: 400 }, (_, j) => 100 * Math.exp((j - 300) / 60));
    const few = { prices: prices.filter((_, j) => j % 20 === 0), maturity: 1 };
    for (const f of [terminalDensity, terminalDistribution]) {
      const real = f(A, CARRY, few, { measure, tolerance: 1e-13 });
      for (const [j, value] of f(A, CARRY, few, { measure }).entries()) expect(value).toBeCloseTo(real[j], 12);
    }
    const density = terminalDensity(A, CARRY, { prices, maturity: 1 }, { measure });
    const { mean, variance, skewness, kurtosis } = terminalMoments(A, CARRY, { maturity: 1 }, { measure });
    const standardised = (n) =>
      prices.reduce((sum, S, j) => sum + ((S - mean) / Math.sqrt(variance)) ** n * density[j] * (S / 60), 0);
    for (const [n, expected] of [1, 0, 1, skewness, kurtosis].entries())
      expect(standardised(n)).toBeCloseTo(expected, 9);
  });
});

test("the density is the oracle's gamma", () => {
  for (const { parameters, market, option, derivatives } of referenceRows("greeks")) {
    const [density] = terminalDensity(heston(parameters), market, {
      prices: [option.strike],
      maturity: option.maturity,
    });
    expect(relativeError(density, derivatives.dForward2 * (market.spot / option.strike) ** 2)).toBeLessThan(1e-11);
  }
});

test("moments that explode are infinite, and bad input is named", () => {
  const wild = heston({ v0: 0.04, kappa: 0.5, theta: 0.04, sigma: 1, rho: 0.5 });
  expect(terminalMoments(wild, { spot: 1 }, { maturity: 10 })).toEqual({
    mean: 1,
    variance: Infinity,
    skewness: Infinity,
    kurtosis: Infinity,
  });
  expect([...terminalDensity(A, CARRY, { prices: [-1, 0], maturity: 1 })]).toEqual([0, 0]);
  expect(() => terminalQuantiles(A, CARRY, { probabilities: [0.5, 1], maturity: 1 })).toThrow(
    /probabilities\[1\] is 1/,
  );
  expect(() => terminalDensity(A, CARRY, { prices: [100], maturity: 0 })).toThrow(/no density/);
  expect(() => terminalDensity(A, CARRY, { prices: [100], maturity: 1 }, { measure: "spot" })).toThrow(/"stock"/);
});

test("any law inverts, at points in any order and of any size: the exponential distribution", () => {
  const logCharacteristic = (u) => scale(log(complex(1 + u.im, -u.re)), -1);
  const law = {
    logCharacteristic,
    logMoment: (p) => (p < 1 ? -Math.log1p(-p) : Infinity),
    angles: () => ({ minAngle: -1, maxAngle: 1 }),
  };
  const transform = (z) => div(complex(1), complex(-z.im, z.re));
  const below = expectation(law, { transform, strip: { lower: -Infinity, upper: 0 }, canBend: true });
  fc.assert(
    fc.property(fc.integer({ min: -300, max: 20 }), (tenths) => {
      const x = 10 ** (tenths / 10);
      expect(relativeError(below(x), -Math.expm1(-x))).toBeLessThan(1e-11);
    }),
  );
  expect(below(-1)).toBe(0);
});
