import { heston } from "@heston/charfn";
import { expect } from "vitest";

/** An equity-like model that breaks Feller's condition. */
export const equity = heston({ v0: 0.04, kappa: 1.5, theta: 0.05, sigma: 0.5, rho: -0.7 });
export const market = { spot: 100, rate: 0.05, dividendYield: 0.02 };
export const put = { type: "put", strike: 100, maturity: 1 };
export const call = { type: "call", strike: 100, maturity: 1 };
export const quick = { tolerance: 1e-4 };

/** The price is within its own error estimate of `expected` (known to `slack`), and that estimate is small. */
export function expectPrice(result, expected, { slack = 0, within = 1e-3 } = {}) {
  expect(Math.abs(result.price - expected)).toBeLessThanOrEqual(result.errorEstimate + slack);
  expect(result.errorEstimate).toBeLessThanOrEqual(within);
}

export function evenTimes(count, maturity = 1) {
  return Array.from({ length: count }, (_, k) => maturity * ((k + 1) / count));
}
