import { price } from "@heston/inversion";
import { expect, test } from "vitest";
import { monteCarloPrice } from "./built";
import { CALL, MARKET, REDUCTIONS, SET_A } from "./cases";

test.each([{}, ...REDUCTIONS])("the confidence interval has its stated coverage with %j", (reduction) => {
  const runs = 1000;
  const truth = price(SET_A, MARKET, { ...CALL, maturity: 0.25 });
  let covered = 0;
  for (let seed = 0; seed < runs; seed++) {
    const settings = { ...reduction, paths: 2048, steps: 4, seed };
    const [lower, upper] = monteCarloPrice(SET_A, MARKET, { ...CALL, maturity: 0.25 }, settings).confidenceInterval;
    if (lower <= truth && truth <= upper) covered++;
  }
  expect(Math.abs(covered / runs - 0.95)).toBeLessThan(3 * Math.sqrt((0.95 * 0.05) / runs));
});
