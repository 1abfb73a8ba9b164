import { blackPrice } from "@heston/black";
import { blackScholes, heston } from "@heston/charfn";
import { complex, div, exp, mul, scale } from "@heston/complex";
import { publishedCases, referenceRows, relativeError } from "@heston/reference";
import { describe, expect, test } from "vitest";
import {
  bakshiMadanPrice,
  gaussLaguerreRule,
  gaussLegendreRule,
  gaussLobattoRule,
  hestonOneIntegralPrice,
  hestonProbabilitiesPrice,
  lewisPayoffPrice,
  lewisPrice,
  midpointRule,
  simpsonRule,
  statePriceOption,
  trapezoidRule,
} from "../src/index";

const A = heston({ v0: 0.06, kappa: 2, theta: 0.04, sigma: 0.3, rho: -0.7 });
const ANDERSEN = heston({ v0: 0.04, kappa: 0.5, theta: 0.04, sigma: 1, rho: -0.9 });
const CALL = { type: "call", strike: 100, maturity: 1 };
const SPOT = { spot: 100 };
const CARRY = { spot: 100, rate: 0.05, dividendYield: 0.02 };
const METHODS = Object.entries({ hestonProbabilitiesPrice, hestonOneIntegralPrice, lewisPrice, bakshiMadanPrice });

describe.each(METHODS)("%s", (_, method) => {
  test("meets the oracle on market rows", () => {
    for (const { parameters, market, option, price } of referenceRows("prices-market").filter((_, i) => i % 50 === 0)) {
      const error = Math.abs(method(heston(parameters), market, option) - price);
      expect(error / Math.max(market.spot, option.strike), JSON.stringify({ parameters, option })).toBeLessThan(1e-12);
    }
  });

  test("on stress rows it is right or it throws", () => {
    let answered = 0;
    const rows = referenceRows("prices-stress").filter((_, i) => i % 150 === 0);
    for (const { parameters, market, option, price } of rows) {
      let value = 0;
      try {
        value = method(heston(parameters), market, option);
      } catch (error) {
        expect(error.code).toBe("not-converged");
        continue;
      }
      answered++;
      expect(Math.abs(value - price) / Math.max(market.spot, option.strike)).toBeLessThan(2e-12);
    }
    expect(answered).toBeGreaterThan(0.75 * rows.length);
  });

  test.each([
    [[0.007, 0.8, 0.007, 0.1, -0.2], 0, 0, 200, 1 / 365, 0],
    [[0.04, 1.5, 0.04, 0.3, -0.7], 0.05, 0, 100, 0.02, 1.1775156238361],
    [[0.04, 1.5, 0.04, 1e-6, -0.6], 0.03, 0.01, 100, 1, 8.8273212253489],
    [[0.04, 1.5, 0.04, 0.5, -1], 0, 0, 100, 1, 6.7899952294117],
    [[0.04, 1.5, 0.04, 0.5, 1], 0, 0, 100, 1, 7.3474358210286],
    [[0.04, 1.5, 0.04, 0, 0], 0, 0, 110, 1, blackPrice(0.2, SPOT, { ...CALL, strike: 110 })],
    [[0, 1.5, 0, 0.5, 0], 0, 0, 90, 1, 10],
  ])("prices the hard case %j", ([v0, kappa, theta, sigma, rho], rate, dividendYield, strike, maturity, expected) => {
    const value = method(
      heston({ v0, kappa, theta, sigma, rho }),
      { spot: 100, rate, dividendYield },
      { type: "call", strike, maturity },
    );
    expect(relativeError(value, expected)).toBeLessThan(1e-10);
  });

  test("refuses what it cannot do", () => {
    expect(() => method(A, SPOT, { ...CALL, kind: "american" })).toThrow(/pdePrice/);
    expect(() => method(A, SPOT, CALL, { rule: 1 })).toThrow(/no field "rule"/);
    expect(() => method(A, SPOT, CALL, { quadrature: "simpson" })).toThrow(/must be a rule/);
  });
});

test("Lewis's formula gives the published Heston prices", () => {
  for (const { id, model, market, contract, value, tolerance } of publishedCases("european", "heston")) {
    if (id.startsWith("spanderen") || id.startsWith("lewis-2")) continue; // These test digits far below the forward's.
    const error = Math.abs(lewisPrice(heston(model.parameters), market, contract) - value);
    expect(error, id).toBeLessThan(tolerance + 1e-12 * market.spot);
  }
});

describe("quadrature rules", () => {
  test.each([1, 2, 7, 64, 256])("Gauss rules with %d points are exact to their degree", (points) => {
    const degree = Math.min(2 * points - 1, 41);
    const factorial = Array.from({ length: degree }, (_, j) => j + 1).reduce((a, b) => a * b);
    expect(gaussLegendreRule({ points, upper: 1 }).integrate((u) => u ** degree) * (degree + 1)).toBeCloseTo(1, 12);
    expect(gaussLaguerreRule({ points }).integrate((u) => u ** degree * Math.exp(-u)) / factorial).toBeCloseTo(1, 11);
  });

  test.each([
    ["midpoint", midpointRule({ points: 2000, upper: 150 })],
    ["trapezoid", trapezoidRule({ points: 2001, upper: 150 })],
    ["Simpson", simpsonRule({ points: 4001, upper: 150 })],
    ["Legendre", gaussLegendreRule({ points: 256, upper: 150 })],
    ["Lobatto", gaussLobattoRule({ upper: 150 })],
  ])("%s serves every method", (_, quadrature) => {
    for (const [, method] of METHODS) {
      expect(method(A, CARRY, { ...CALL, strike: 110 }, { quadrature })).toBeCloseTo(5.28264249, 8);
    }
  });

  test("the trapezoid rule beats Simpson's, with an error of (F + K)·exp(−π/η)", () => {
    const error = (rule) =>
      Math.abs(lewisPrice(A, SPOT, CALL, { quadrature: rule({ points: 801, upper: 200 }) }) - 8.4225071666);
    expect(error(trapezoidRule) / (200 * Math.exp(-4 * Math.PI))).toBeCloseTo(1, 3);
    expect(error(simpsonRule)).toBeCloseTo(0.125, 2);
  });

  test("a fixed rule that suits one model fails another, which the default does not", () => {
    const quadrature = gaussLaguerreRule({ points: 32 });
    const long = { ...CALL, maturity: 10 };
    expect(hestonOneIntegralPrice(A, SPOT, CALL, { quadrature })).toBeCloseTo(8.4225071666, 10);
    expect(Math.abs(hestonOneIntegralPrice(ANDERSEN, SPOT, long, { quadrature }) - 13.084670137)).toBeGreaterThan(1e-4);
    expect(hestonOneIntegralPrice(ANDERSEN, SPOT, long)).toBeCloseTo(13.084670137, 9);
  });

  test("bad settings and hopeless integrands are errors", () => {
    expect(() => simpsonRule({ points: 10, upper: 1 })).toThrow(/odd/);
    expect(() => gaussLaguerreRule({ points: 1000 })).toThrow(/at most 256/);
    expect(() => gaussLobattoRule({ upper: 1 }).integrate((u) => Math.sin(1e9 * u))).toThrow(/not converged/);
  });
});

describe("Bakshi–Madan", () => {
  test.each([0.5, 1e-7])(
    "with a Vasicek rate of reversion %d, Black–Scholes gives Merton's (1973) formula",
    (kappa) => {
      const [x0, theta, sigma, T, vol] = [0.03, 0.06, 0.04, 5, 0.2];
      // The mean and variance of ∫r dt, by the midpoint rule.
      const times = Array.from({ length: 20_000 }, (_, j) => ((j + 0.5) * T) / 20_000);
      const integral = (f) => (times.reduce((sum, t) => sum + f(t), 0) * T) / times.length;
      const mean = integral((t) => theta + (x0 - theta) * Math.exp(-kappa * t));
      const variance = integral((t) => ((sigma * Math.expm1(-kappa * t)) / kappa) ** 2);
      const market = { spot: 100, rate: 0.01, dividendYield: 0.02 };
      const equivalent = { ...market, rate: 0.01 + (mean - variance / 2) / T };
      for (const option of [
        { type: "call", strike: 130, maturity: T },
        { type: "put", strike: 80, maturity: T },
      ]) {
        const value = bakshiMadanPrice(blackScholes({ vol }), market, option, {
          shortRate: { x0, kappa, theta, sigma },
        });
        expect(value).toBeCloseTo(blackPrice(Math.sqrt(vol * vol + variance / T), equivalent, option), 7);
      }
    },
  );

  test("a state-price function stands for the model and the market", () => {
    const f = (u, T) =>
      scale(
        mul(exp(A.logCharacteristic(u, T)), exp(mul(u, complex(0, Math.log(100) + 0.03 * T)))),
        Math.exp(-0.05 * T),
      );
    expect(statePriceOption(f, { ...CALL, strike: 110 })).toBeCloseTo(5.28264249, 8);
    expect(() => statePriceOption(() => complex(0), CALL)).toThrow(/bond price/);
  });
});

describe("Lewis's formula for any payoff", () => {
  test.each(["call", "put", "covered-call", "cash-call", "cash-put", "asset-call", "asset-put"])(
    "%s is the same on a straight line",
    (payoff) => {
      const contract = { payoff, strike: 110, maturity: 1 };
      const straight = lewisPayoffPrice(A, CARRY, contract, { quadrature: gaussLobattoRule({ upper: 200 }) });
      expect(relativeError(straight, lewisPayoffPrice(A, CARRY, contract))).toBeLessThan(1e-11);
    },
  );

  test("a caller's transform: the power call (S² − K²)⁺, in Black–Scholes", () => {
    const transform = (z) => div(complex(2 * 110 ** 2), mul(complex(-z.im, z.re), complex(2 - z.im, z.re)));
    const expected = blackPrice(0.4, { spot: 1e4 * Math.exp(0.04) }, { ...CALL, strike: 110 ** 2 });
    for (const canBend of [true, false]) {
      const payoff = { transform, strip: { lower: 2, upper: Infinity }, canBend };
      const value = lewisPayoffPrice(blackScholes({ vol: 0.2 }), SPOT, { payoff, strike: 110, maturity: 1 });
      expect(relativeError(value, expected)).toBeLessThan(1e-12);
    }
  });

  test("a caller's transform in ln S itself, with a stated damping or without", () => {
    const transform = (z) => div(scale(exp(mul(z, complex(0, Math.log(110)))), -110), mul(z, complex(z.re, z.im - 1)));
    const contract = { payoff: { transform, strip: { lower: 1, upper: Infinity } }, maturity: 1 };
    expect(lewisPayoffPrice(A, CARRY, contract)).toBeCloseTo(5.28264249, 8);
    expect(lewisPayoffPrice(A, CARRY, contract, { damping: 2 })).toBeCloseTo(5.28264249, 8);
    expect(() => lewisPayoffPrice(A, CARRY, contract, { damping: 500 })).toThrow(/damping is 500.*below \d/);
  });

  test("a payoff that outgrows the model's moments is refused", () => {
    const payoff = {
      transform: (z) => div(complex(1), complex(z.im - 30, -z.re)),
      strip: { lower: 30, upper: Infinity },
    };
    expect(() => lewisPayoffPrice(ANDERSEN, SPOT, { payoff, maturity: 10 })).toThrow(/no finite moment/);
  });
});
