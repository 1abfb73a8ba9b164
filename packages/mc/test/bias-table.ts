import { expect } from "vitest";
import { monteCarloPrice } from "./built";
import { ANDERSEN_I, CALL, FLAT, SET_A } from "./cases";

// Simulated minus true at-the-money call, from a separate implementation of each paper: on set A with steps of 1/4 and
// 1/16 of a year, and then on Andersen's case I with the same steps.
export const BIASES = [
  ["euler", 0.147, 0.023, 2.03, 0.52],
  ["euler-reflection", 0.323, 0.04, 37.8, 29.2],
  ["milstein", 0.037, 0.009, 0.13, -0.09],
  ["milstein-weighted", 0.252, 0.062, 0.48, 0],
  ["milstein-implicit", 0.414, 0.112, 0.81, 0.1],
  ["balanced-implicit", 0.659, 0.307, 2.46, -0.51],
  ["pathwise", 0.475, 0.113, 3.66, 1.04],
  ["ijk", 0.28, 0.075, 18.4, 5.35],
  ["moment-matching", 0.274, 0.061, 2.85, 1.01],
  ["truncated-gaussian-uncorrected", 0.12, 0.06, 0.34, 0.16],
  ["truncated-gaussian", 0.126, 0.052, 0.15, 0.11],
  ["qe-uncorrected", -0.04, 0.004, 0.07, 0],
  ["qe", -0.021, -0.002, 0, 0],
  ["choi-kwok", -0.006, -0.002, 0, 0],
];

// The true call, and the table's own standard error.
export const ON_A = { model: SET_A, maturity: 1, price: 8.4225071666, tableError: 0.003 };
export const ON_I = { model: ANDERSEN_I, maturity: 10, price: 13.084670137, tableError: 0.03 };

export function expectBias({ model, maturity, price, tableError }, settings, bias) {
  const result = monteCarloPrice(model, FLAT, { ...CALL, maturity }, { sobol: true, ...settings });
  const label = `bias ${result.price - price} ± ${result.standardError} against ${bias}`;
  expect(Math.abs(result.price - price - bias), label).toBeLessThan(4 * Math.hypot(result.standardError, tableError));
}
