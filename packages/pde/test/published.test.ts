import { modelFromJSON } from "@heston/charfn";
import { pdePrice } from "@heston/pde";
import { publishedCases } from "@heston/reference";
import { expect, test } from "vitest";

const cases = ["american", "barrier", "double-barrier"].flatMap((product) => publishedCases(product));

test.each(cases)("$id", ({ product, model, market: { cashDividends, ...market }, contract, value, tolerance }) => {
  const words = contract.barrierType?.split("-");
  const terms = { ...contract, kind: product, direction: words?.[0], knock: words?.at(-1) };
  const result = pdePrice(modelFromJSON(model), { ...market, dividends: cashDividends }, terms);
  expect(Math.abs(result.price - value)).toBeLessThan(tolerance);
  expect(result.warnings).toEqual([]);
});
