import { modelFromJSON } from "@heston/charfn";
import { publishedCases } from "@heston/reference";
import { expect, test } from "vitest";
import { monteCarloPrice } from "./built";
import { evenly, expectWithinError } from "./cases";

function contractOf(product, { monitoring, barrierType, observations, ...terms }) {
  switch (product) {
    case "asian":
      return { ...terms, fixings: monitoring === "continuous" ? monitoring : evenly(terms.fixings, terms.maturity) };
    case "barrier":
      return { ...terms, direction: barrierType.split("-")[0], knock: barrierType.split("-")[2] };
    case "double-barrier":
      return { ...terms, knock: barrierType.split("-")[1] };
    case "variance-swap":
      return { ...terms, strike: 0, fixings: evenly(observations, terms.maturity) };
    default:
      return terms;
  }
}

function simulate({ product, model, market: { cashDividends, ...market }, contract }, settings) {
  const terms = { kind: product, ...contractOf(product, contract) };
  return monteCarloPrice(modelFromJSON(model), { ...market, dividends: cashDividends }, terms, settings);
}

test.each(["asian", "barrier", "double-barrier", "forward-start"].flatMap((product) => publishedCases(product)))(
  "$id",
  (published) => {
    expectWithinError(
      simulate(published, { paths: 16_384, controlVariates: true }),
      published.value,
      published.tolerance,
    );
  },
);

test.each(publishedCases("variance-swap"))("$id", (published) => {
  const discount = Math.exp(-published.market.rate * published.contract.maturity);
  expectWithinError(simulate(published, { paths: 16_384 }), discount * published.value);
});

test.each(publishedCases("american"))("$id is bounded from below, to within half a percent", (published) => {
  const result = simulate(published, { paths: 32_768, steps: 50, trainingPaths: 16_384, controlVariates: true });
  const reach = 4 * result.standardError + published.tolerance;
  expect(result.price).toBeLessThan(published.value + reach);
  expect(result.price).toBeGreaterThan(0.995 * published.value - reach);
});
