import { relativeError } from "@heston/reference";
import fc from "fast-check";
import { expect, test } from "vitest";
import { normalCdf, normalPdf, normalQuantile } from "../src/index";
import reference from "./reference.json";

test.each(reference.cdf)("Φ(%d) has full relative accuracy", (z, expected) => {
  expect(relativeError(normalCdf(z), expected)).toBeLessThan(1e-15);
});

test.each(reference.quantile)("the quantile of %d has full relative accuracy", (p, expected) => {
  expect(relativeError(normalQuantile(p), expected)).toBeLessThan(1e-15);
});

test("the quantile inverts Φ", () => {
  fc.assert(
    fc.property(fc.integer({ min: -37000, max: 0 }), (n) => {
      expect(Math.abs(normalQuantile(normalCdf(n / 1000)) - n / 1000)).toBeLessThan(2e-15 * (1 - n / 1000));
    }),
  );
});

test("the ends are exact, and bad input is refused", () => {
  expect([-Infinity, 0, Infinity].map(normalCdf)).toEqual([0, 0.5, 1]);
  expect([0, 0.5, 1].map(normalQuantile)).toEqual([-Infinity, 0, Infinity]);
  expect(normalPdf(Infinity)).toBe(0);
  expect(() => normalQuantile(1.5)).toThrow(/p is 1.5/);
  expect(() => normalCdf(NaN)).toThrow(/z is NaN/);
});
