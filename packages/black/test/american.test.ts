import fc from "fast-check";
import { expect, test } from "vitest";
import { americanApproximation, blackPrice } from "../src/index";

/** Cox, Ross and Rubinstein's tree, averaged over an even and an odd number of steps. */
function tree(vol, { spot, rate, dividendYield }, { type, strike, maturity }) {
  const omega = type === "call" ? 1 : -1;
  const run = (steps) => {
    const dt = maturity / steps;
    const up = Math.exp(vol * Math.sqrt(dt));
    const p = (Math.exp((rate - dividendYield) * dt) - 1 / up) / (up - 1 / up);
    const discount = Math.exp(-rate * dt);
    const payoffs = Float64Array.from({ length: 2 * steps + 1 }, (_, j) => omega * (spot * up ** (j - steps) - strike));
    const values = Float64Array.from({ length: steps + 1 }, (_, j) => Math.max(payoffs[2 * j], 0));
    for (let i = steps - 1; i >= 0; i--) {
      for (let j = 0; j <= i; j++) {
        const held = discount * (p * values[j + 1] + (1 - p) * values[j]);
        values[j] = Math.max(held > 1e-200 ? held : 0, payoffs[steps - i + 2 * j]);
      }
    }
    return values[0];
  };
  return (run(6000) + run(6001)) / 2;
}

test.each([
  ["put", 100, 1, 0.2, 0.05, 0],
  ["put", 115, 0.25, 0.3, 0.04, 0.01],
  ["put", 110, 3, 0.15, 0.08, 0],
  ["put", 120, 2, 0.3, 0.02, 0.06],
  ["put", 105, 1, 0.2, 0, -0.04],
  ["put", 110, 3, 0.1, -0.01, -0.04],
  ["put", 100, 2, 0.01, 0.02, 0.12],
  ["call", 90, 1, 0.25, 0.03, 0.07],
  ["call", 90, 2, 0.2, -0.02, 0],
  ["call", 95, 2, 0.08, -0.03, -0.005],
])(
  "a %s struck at %d for %d years, at vol %d, rate %d and yield %d, matches a tree",
  (type, strike, maturity, vol, rate, dividendYield) => {
    const terms = [vol, { spot: 100, rate, dividendYield }, { type, strike, maturity }];
    expect(Math.abs(americanApproximation(...terms) - tree(...terms))).toBeLessThan(1e-5 * strike);
  },
);

test("with no vol the holder picks the best day", () => {
  const t = Math.log((0.1 * 30) / (0.02 * 100)) / 0.08;
  const value = americanApproximation(
    0,
    { spot: 30, rate: 0.02, dividendYield: 0.1 },
    { kind: "american", type: "put", strike: 100, maturity: 10 },
  );
  expect(value).toBeCloseTo(100 * Math.exp(-0.02 * t) - 30 * Math.exp(-0.1 * t), 3);
});

test("the price lies between the European's and the most that exercise could add", () => {
  const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((n) => low + ((high - low) * n) / 1000);
  const rates = between(-0.1, 0.2);
  fc.assert(
    fc.property(
      between(-9, 2),
      between(-9, 3.4),
      between(-2, 2),
      rates,
      rates,
      (logVol, logT, k, rate, dividendYield) => {
        const option = { type: "put", strike: Math.exp(k), maturity: Math.exp(logT) };
        const terms = [Math.exp(logVol), { spot: 1, rate, dividendYield }, option];
        const premium = americanApproximation(...terms) - blackPrice(...terms);
        const interest = option.strike * Math.max(-Math.expm1(-rate * option.maturity), 0);
        expect(premium).toBeGreaterThanOrEqual(0);
        expect(premium).toBeLessThan(
          interest + Math.max(Math.expm1(-dividendYield * option.maturity), 0) + 1e-5 * option.strike,
        );
      },
    ),
    { numRuns: 500 },
  );
});
