import { blackPrice } from "@heston/black";
import { bates, doubleHeston, piecewiseHeston, roughHeston } from "@heston/charfn";
import fc from "fast-check";
import { expect, test } from "vitest";
import { greeks, price, priceChain, smile } from "../src/index";
import { between, dynamics, factor, jumps, sized } from "./arbitraries";

const market = { spot: 100 };
const otm = (strike, maturity) => ({ type: strike < 100 ? "put" : "call", strike, maturity });

test.each([
  ["bates", fc.tuple(factor, jumps).map(([a, b]) => bates({ ...a, ...b, jumpLogStdDev: b.jumpLogStdDev + 0.02 }))],
  ["double-heston", fc.tuple(factor, factor).map((factors) => doubleHeston({ factors }))],
  [
    "piecewise-heston",
    fc.tuple(factor, fc.record(dynamics), sized(1e-3, 2)).map(([{ v0, ...a }, b, until]) =>
      piecewiseHeston({
        v0,
        pieces: [
          { until, ...a },
          { until: 3, ...b },
        ],
      }),
    ),
  ],
  ["rough-heston", fc.tuple(factor, sized(1e-3, 0.499)).map(([a, hurst]) => roughHeston({ ...a, hurst }))],
])("%s gives convex prices whose chain, smile and delta agree", (_, models) => {
  fc.assert(
    fc.property(models, sized(1e-3, 10), between(-1, 0.3), (model, maturity, z) => {
      const spread = 0.1 * Math.sqrt(maturity);
      const strikes = [-0.1, 0, 0.1].map((step) => 100 * Math.exp(z * spread) * (1 + step * spread));
      const [low, middle, high] = priceChain(model, market, { type: "call", strikes, maturity });
      const call = { type: "call", strike: strikes[1], maturity };
      const slack = 1e-9 + 1e3 * model.accuracy;
      expect(low + high - 2 * middle).toBeGreaterThan(-slack);
      const { price: single, delta } = greeks(model, market, call);
      expect(Math.abs(single - middle)).toBeLessThan(slack);
      // A price is homogeneous in spot and strike, so delta gives the slope in strike, which convexity brackets.
      const fall = ((100 * delta - single) / call.strike) * (strikes[1] - strikes[0]);
      expect(fall).toBeGreaterThan(middle - high - slack);
      expect(fall).toBeLessThan(low - middle + slack);
      const [vol] = smile(model, market, { strikes: [Math.min(call.strike, 100)], maturity });
      const put = otm(Math.min(call.strike, 100), maturity);
      expect(Math.abs(blackPrice(vol, market, put) - price(model, market, put))).toBeLessThan(slack);
    }),
    { numRuns: 60 },
  );
});
