import { heston } from "@heston/charfn";
import { expect } from "vitest";

export const model = (v0, kappa, theta, sigma, rho) => heston({ v0, kappa, theta, sigma, rho });
export const SET_A = model(0.06, 2, 0.04, 0.3, -0.7);
export const ANDERSEN_I = model(0.04, 0.5, 0.04, 1, -0.9);
export const FLAT = { spot: 100 };
export const MARKET = { spot: 100, rate: 0.05, dividendYield: 0.02 };
export const CALL = { type: "call", strike: 100, maturity: 1 };

export const evenly = (count, maturity = 1) => Array.from({ length: count }, (_, k) => maturity * ((k + 1) / count));

/** Within four standard errors, and the uncertainty of the expected value itself. */
export function expectWithinError(result, expected, uncertainty = 0) {
  const value = result.price ?? result.value;
  const label = `${value} ± ${result.standardError} against ${expected}`;
  expect(Math.abs(value - expected), label).toBeLessThanOrEqual(4 * result.standardError + uncertainty);
}

export function sampleMean(values) {
  const value = values.reduce((sum, x) => sum + x, 0) / values.length;
  const squares = values.reduce((sum, x) => sum + (x - value) ** 2, 0);
  return { value, standardError: Math.sqrt(squares / (values.length - 1) / values.length) };
}

export function expectError(work, code, message) {
  expect(work).toThrow(expect.objectContaining({ name: "HestonError", code, message: expect.stringMatching(message) }));
}

export const REDUCTIONS = [
  { antithetic: true },
  { controlVariates: true },
  { sobol: true },
  { antithetic: true, controlVariates: true, sobol: true },
];
