import { heston } from "@heston/charfn";
import { pdePrice } from "@heston/pde";
import { referenceRows } from "@heston/reference";
import { expect, test } from "vitest";

// Prints the figures of docs/finite-differences.md.
test.each(["prices-market", "prices-stress"])("every row of %s at default settings", (table) => {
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

test("estimates cover the errors of American and barrier options, judged by much finer grids", () => {
  const rows = referenceRows("prices-market").filter(({ parameters, price }) => parameters.sigma < 1.5 && price > 0.5);
  const market = { spot: 100, rate: 0.06, dividendYield: 0.03 };
  const ratios = rows.slice(0, 40).flatMap(({ parameters, option, blackVol }) => {
    const barrier = 100 * Math.exp(1.2 * blackVol * Math.sqrt(option.maturity));
    return [{ kind: "american" }, { kind: "barrier", barrier, direction: "up", knock: "out" }].map((terms) => {
      const [coarse, fine] = [{ tolerance: 1e-4 }, { gridSize: { spot: 400, variance: 80, time: 400 } }].map(
        (settings) => pdePrice(heston(parameters), market, { ...option, ...terms }, settings),
      );
      return Math.abs(coarse.price - fine.price) / (coarse.errorEstimate + fine.errorEstimate / 2);
    });
  });
  expect(ratios.filter((ratio) => ratio > 1).length).toBeLessThanOrEqual(0.05 * ratios.length);
  expect(Math.max(...ratios)).toBeLessThan(3);
});
