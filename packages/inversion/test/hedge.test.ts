import { heston } from "@heston/charfn";
import fc from "fast-check";
import { expect, test } from "vitest";
import { deltaVegaHedge, greeks, price } from "../src/index";

const A = { v0: 0.06, kappa: 2, theta: 0.04, sigma: 0.3, rho: -0.7 };
const MARKET = { spot: 100, rate: 0.05, dividendYield: 0.02 };
const CALL = { type: "call", strike: 110, maturity: 1 };
const PUT = { type: "put", strike: 95, maturity: 0.5 };

test("the Greeks satisfy the Heston PDE to 1e-9", () => {
  const between = (min, max) => fc.integer({ min: 0, max: 10_000 }).map((n) => min + ((max - min) * n) / 10_000);
  const logBetween = (min, max) => between(Math.log(min), Math.log(max)).map(Math.exp);
  const inputs = fc.record({
    v0: logBetween(1e-3, 1),
    kappa: between(0, 10),
    theta: logBetween(1e-3, 1),
    sigma: between(0, 3),
    rho: between(-1, 1),
    rate: between(-0.02, 0.1),
    dividendYield: between(0, 0.06),
    maturity: logBetween(1 / 8760, 50),
    deviations: between(-6, 6),
    type: fc.constantFrom("call", "put"),
  });
  fc.assert(
    fc.property(inputs, ({ rate, dividendYield, maturity, deviations, type, ...parameters }) => {
      const { v0: v, kappa, theta, sigma, rho } = parameters;
      const [S, s] = [100, Math.sqrt(v)];
      const strike = S * Math.exp(deviations * s * Math.sqrt(maturity));
      const g = greeks(heston(parameters), { spot: S, rate, dividendYield }, { type, strike, maturity });
      // From derivatives in √v to derivatives in v.
      const [Vv, VSv, Vvv] = [g.vega / (2 * s), g.vanna / (2 * s), (g.volga - g.vega / s) / (4 * v)];
      const terms = [
        g.theta,
        (rate - dividendYield) * S * g.delta,
        kappa * (theta - v) * Vv,
        (v * S * S * g.gamma) / 2,
        rho * sigma * v * S * VSv,
        (sigma * sigma * v * Vvv) / 2,
        -rate * g.price,
      ];
      const residual = Math.abs(terms.reduce((a, b) => a + b));
      expect(residual).toBeLessThanOrEqual(1e-9 * Math.max(...terms.map(Math.abs), 1e-280));
    }),
    { numRuns: 500 },
  );
});

test.each([0.06, 0])("from v0 = %d, a hedged option moves only to second order", (v0) => {
  const { shares, options, cash } = deltaVegaHedge(heston({ ...A, v0 }), MARKET, CALL, PUT);
  const worth = (move) => {
    const [model, market] = [heston({ ...A, v0: v0 + move / 2 }), { ...MARKET, spot: 100 * (1 - move) }];
    return price(model, market, CALL) + options * price(model, market, PUT) + shares * market.spot + cash;
  };
  expect(worth(0)).toBeCloseTo(0, 11);
  expect(worth(2e-5) / worth(1e-5)).toBeCloseTo(4, 1);
});

test("a call is hedged by parity with its own put, and not at all with an expired option", () => {
  const { shares, options } = deltaVegaHedge(heston(A), MARKET, CALL, { ...CALL, type: "put" });
  expect(options).toBeCloseTo(-1, 12);
  expect(shares).toBeCloseTo(-Math.exp(-0.02), 12);
  expect(() => deltaVegaHedge(heston(A), MARKET, CALL, { ...PUT, maturity: 0 })).toThrow(/no vega/);
});
