import { heston } from "@heston/charfn";
import { referenceRows } from "@heston/reference";
import { describe, expect, test } from "vitest";
import { BIASES, expectBias, ON_A, ON_I } from "./bias-table";
import { monteCarloPrice } from "./built";

describe.each(BIASES)("%s has its known bias with sixteen steps a year", (scheme, _, onA, __, onI) => {
  test("on set A", () => expectBias(ON_A, { scheme, steps: 16, paths: 2 ** 16 }, onA));
  test("on Andersen I", () => expectBias(ON_I, { scheme, steps: 160, paths: 2 ** 14 }, onI));
});

test("with default steps, the oracle's market prices are missed by sampling error alone", () => {
  const scores = referenceRows("prices-market")
    .slice(0, 300)
    .flatMap(({ parameters, market, option, price }, seed) => {
      const result = monteCarloPrice(heston(parameters), market, option, { seed });
      return result.warnings.length > 0 ? [] : [(result.price - price) / result.standardError];
    });
  expect(scores.length).toBeGreaterThan(150);
  expect(Math.max(...scores.map(Math.abs))).toBeLessThan(4.5);
  const meanSquare = scores.reduce((sum, z) => sum + z * z, 0) / scores.length;
  expect(Math.abs(meanSquare - 1)).toBeLessThan(4 * Math.sqrt(2 / scores.length));
});
