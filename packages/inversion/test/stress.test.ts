import { defineModel, heston } from "@heston/charfn";
import { complex } from "@heston/complex";
import { discountFactor, forwardPrice, HestonError } from "@heston/core";
import { referenceRows } from "@heston/reference";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { greeks, price, priceChain } from "../src/index";
import { errorsOf, PRICERS, worst } from "./oracle-rows";

test.each(PRICERS)("%s is within 1e-10 of the oracle on every stress row", (_, value) => {
  expect(worst(errorsOf(referenceRows("prices-stress"), value))).toBeLessThan(1e-10);
});

test("every stress row has finite Greeks, and a delta and gamma of the right sign", () => {
  for (const { parameters, market, option } of referenceRows("prices-stress")) {
    const { parameters: byParameter, ...g } = greeks(heston(parameters), market, option);
    expect([...Object.values(g), ...Object.values(byParameter)].every(Number.isFinite)).toBe(true);
    expect((option.type === "call" ? g.delta : -g.delta) >= 0 && g.gamma >= 0).toBe(true);
  }
});

test("a model is refused if its function is not finite, or prices options itself", () => {
  const A = heston({ v0: 0.06, kappa: 2, theta: 0.04, sigma: 0.3, rho: -0.7 });
  const priceIn = (model) => price(model, { spot: 100 }, { type: "call", strike: 110, maturity: 1 });
  const opaque = (logCharacteristic) => defineModel({ kind: "opaque", parameters: {}, logCharacteristic })({});
  expect(() => priceIn(opaque(() => complex(Number.NaN)))).toThrow(/did not converge/);
  const reentrant = opaque((_, u, T) => {
    priceIn(A);
    return A.logCharacteristic(u, T);
  });
  expect(() => priceIn(reentrant)).toThrow(HestonError);
});

describe("properties", () => {
  const logUniform = (from, to) => fc.integer({ min: 0, max: 1e6 }).map((n) => from * (to / from) ** (n / 1e6));
  const correlation = fc.oneof(
    fc.constantFrom(-1, 0, 1),
    fc.integer({ min: -999, max: 999 }).map((n) => n / 1000),
  );
  const models = (size) => fc.record({ v0: size, kappa: size, theta: size, sigma: size, rho: correlation }).map(heston);
  const rate = fc.integer({ min: -3, max: 12 }).map((n) => n / 100);
  const markets = fc.record({ spot: logUniform(1e-3, 1e5), rate, dividendYield: rate });
  const maturities = logUniform(1e-4, 50);

  test("any parameters give a price inside its bounds, and parity", () => {
    const size = fc.oneof(logUniform(2e-16, 100), logUniform(1e-3, 10), fc.constant(0));
    const holds = (model, market, maturity, moneyness) => {
      const [F, D, strike] = [
        forwardPrice(market, maturity),
        discountFactor(market, maturity),
        market.spot * moneyness,
      ];
      const [call, put] = ["call", "put"].map((type) => price(model, market, { type, strike, maturity }));
      expect(call >= D * Math.max(F - strike, 0) && call <= D * F * (1 + 1e-15)).toBe(true);
      expect(Math.abs(call - put - D * (F - strike))).toBeLessThanOrEqual(1e-15 * D * (F + strike));
    };
    fc.assert(fc.property(models(size), markets, maturities, logUniform(0.01, 100), holds), { numRuns: 1000 });
  });

  test("calls fall and are convex in the strike", () => {
    const holds = (model, maturity) => {
      const strikes = Array.from({ length: 200 }, (_, i) => 20 + i);
      const calls = priceChain(model, { spot: 100 }, { type: "call", strikes, maturity });
      return calls.every(
        (c, i) => i < 2 || (c <= calls[i - 1] + 1e-11 && c - 2 * calls[i - 1] + calls[i - 2] > -1e-10),
      );
    };
    fc.assert(fc.property(models(logUniform(1e-3, 5)), maturities, holds));
  });

  test("a chain in any order, with repeats, agrees with its prices one by one", () => {
    const strikeLists = fc.array(fc.integer({ min: 30, max: 300 }), { maxLength: 80, size: "max" });
    const holds = (model, maturity, strikes) => {
      const market = { spot: 100, rate: { maturities: [0.5, 2], rates: [0.01, 0.04] } };
      const prices = priceChain(model, market, { type: "put", strikes, maturity });
      strikes.forEach((strike, i) => {
        const alone = price(model, market, { type: "put", strike, maturity });
        expect(Math.abs(prices[i] - alone)).toBeLessThanOrEqual(1e-10 * alone + 1e-300);
      });
    };
    fc.assert(fc.property(models(logUniform(1e-2, 3)), maturities, strikeLists, holds));
  });
});
