import { heston } from "@heston/charfn";
import { pdePrice } from "@heston/pde";
import { referenceRows } from "@heston/reference";
import { expect, test } from "vitest";

// Prints the figures of docs/finite-differences.md.
test.each(["prices-market", "prices-stress"])("every row of %s at default settings", { timeout: 120_000 }, (table) => {
  const results = referenceRows(table).map((row) => {
    const { price, errorEstimate, warnings } = pdePrice(heston(row.parameters), row.market, row.option);
    const error = Math.abs(price - row.price);
    return { error: error / row.market.spot, covered: error <= errorEstimate, warned: warnings.length > 0 };
  });
  const errors = results.map(({ error }) => error).sort((a, b) => a - b);
  const figures = {
    median: errors[errors.length >> 1],
    worst: errors.at(-1),
    warned: results.filter(({ warned }) => warned).length,
    aboveEstimate: results.filter(({ covered }) => !covered).length,
  };
  console.log(table, figures);
  expect(results.filter(({ error, warned }) => error > 1e-4 && !warned)).toEqual([]);
  expect(figures.warned).toBeLessThanOrEqual(0.05 * results.length);
  expect(figures.aboveEstimate).toBeLessThanOrEqual(0.02 * results.length);
});
