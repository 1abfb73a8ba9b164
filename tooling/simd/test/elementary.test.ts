import fc from "fast-check";
import { expect, test } from "vitest";
import { wasm } from "../src/generated/probe";
import { lazyKernel } from "../src/index";

const simd = lazyKernel(wasm)().exports;
const uniform = (from, to) =>
  fc.noBias(fc.integer({ min: 0, max: 2 ** 30 })).map((n) => from + ((to - from) * n) / 2 ** 30);
const powerOfTen = (from, to) => uniform(from, to).map((x) => 10 ** x);
const signed = (size) => fc.tuple(size, fc.constantFrom(-1, 1)).map(([x, sign]) => x * sign);
const holds = (...args) => fc.assert(fc.property(...args), { numRuns: 20_000 });
const close = (actual, expected) => Math.abs(actual - expected) <= 8e-16 * Math.abs(expected);

test.each([
  ["exp", fc.oneof(uniform(-700, 700), uniform(-2, 2))],
  ["expm1", fc.oneof(signed(powerOfTen(-200, 2)), uniform(-2, 2))],
  ["log", fc.oneof(powerOfTen(-300, 300), uniform(0.5, 2))],
  ["log1p", fc.oneof(signed(powerOfTen(-200, -0.1)), uniform(-0.9, 3))],
])("%s has the relative accuracy of Math's", (name, argument) => {
  holds(argument, (x) => close(simd[name](x), Math[name](x)));
});

test.each(["sin", "cos"])("%s has full absolute accuracy", (name) => {
  holds(fc.oneof(uniform(-7, 7), uniform(-1e6, 1e6)), (x) => Math.abs(simd[name](x) - Math[name](x)) < 6e-16);
});

test("atan2 is accurate in every octant", () => {
  const part = signed(fc.oneof(powerOfTen(-1, 1), powerOfTen(-100, 100)));
  holds(part, part, (y, x) => close(simd.atan2(y, x), Math.atan2(y, x)));
});

test("exp underflows to zero", () => {
  expect([simd.exp(-710), simd.exp(-Infinity), simd.expm1(-1e9)]).toEqual([0, 0, -1]);
});

test("scratch memory keeps its contents as it grows", () => {
  const kernel = lazyKernel(wasm)();
  kernel.reserve(4)[3] = 7;
  expect(kernel.reserve(1e6)[3]).toBe(7);
  expect(kernel.reserve(1).length).toBeGreaterThanOrEqual(1e6);
});
