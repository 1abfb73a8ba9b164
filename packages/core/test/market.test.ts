import fc from "fast-check";
import { expect, test } from "vitest";
import { checkMarket, discountFactor, forwardPrice, forwardRate, marketFromForwards, zeroRate } from "../src/index";

const rate = { maturities: [1, 3], rates: [0.02, 0.04] };

test("a curve is log-linear in the discount factor, and keeps its end rates", () => {
  const logDiscounts = [0, 0.5, 1, 2, 3, 5].map((T) => -Math.log(discountFactor({ spot: 1, rate }, T)));
  for (const [i, expected] of [0, 0.01, 0.02, 0.07, 0.12, 0.22].entries())
    expect(logDiscounts[i]).toBeCloseTo(expected, 15);
  expect([0, 1, 1.1, 9].map((t) => forwardRate(rate, t))).toEqual(
    [0.02, 0.02, 0.05, 0.05].map((r) => expect.closeTo(r, 15)),
  );
  expect([zeroRate(rate, 0), zeroRate(0.03, 2), zeroRate(undefined, 2)]).toEqual([0.02, 0.03, 0]);
});

test("a curve may start at time zero", () => {
  expect(zeroRate({ maturities: [0, 1], rates: [0.5, 0.03] }, 0.25)).toBeCloseTo(0.03, 15);
});

test("the forward is net of the dividends paid by then, with their interest", () => {
  const market = {
    spot: 100,
    rate: 0.05,
    dividends: [
      { time: 0.5, amount: 2 },
      { time: 2, amount: 2 },
    ],
  };
  expect(forwardPrice(market, 1)).toBeCloseTo(100 * Math.exp(0.05) - 2 * Math.exp(0.025), 12);
});

test("a market made from forwards gives them back", () => {
  const around = (centre) => fc.integer({ min: 500, max: 1500 }).map((n) => (centre * n) / 1000);
  const holds = (nodes) => {
    const maturities = nodes.map((_, i) => 0.01 + i * i);
    const market = marketFromForwards({
      spot: 100,
      maturities,
      forwards: nodes.map(([F]) => F),
      discounts: nodes.map(([, D]) => D),
    });
    maturities.forEach((T, i) => {
      expect(forwardPrice(market, T)).toBeCloseTo(nodes[i][0], 12);
      expect(discountFactor(market, T)).toBeCloseTo(nodes[i][1], 14);
    });
  };
  fc.assert(fc.property(fc.array(fc.tuple(around(100), around(0.9)), { minLength: 1 }), holds));
  expect(discountFactor(marketFromForwards({ spot: 1, maturities: [1], forwards: [2] }), 1)).toBe(1);
});

test.each([
  [undefined, /market is missing/],
  [{ spot: "100" }, /market.spot is "100"/],
  [{ spot: 1, rate: Number.NaN }, /market.rate is NaN/],
  [{ spot: 1, dividend: 0.02 }, /no field "dividend"; call it dividendYield/],
  [{ spot: 1, riskFreeRate: 0.02 }, /call it rate/],
  [{ spot: 1, rate: { maturities: [2, 1], rates: [0, 0] } }, /maturities\[1\] is 1.*above 2/],
  [{ spot: 1, dividendYield: { maturities: [1, 2], rates: [0] } }, /rates.length is 1, but must be 2/],
  [{ spot: 1, dividends: [{ time: 1, amount: 1 }] }, /cannot price with cash dividends/],
])("the market %j is refused", (market, message) => {
  expect(() => checkMarket(market)).toThrow(message);
});

test("a forward out of range is an error, not Infinity", () => {
  expect(() => forwardPrice({ spot: 1, rate: 50 }, 50)).toThrow(/fractions, not percent/);
});
