import { readFileSync } from "node:fs";
import { heston } from "@heston/charfn";
import { forwardPrice, zeroRate } from "@heston/core";
import { smile } from "@heston/inversion";
import { buildSurface, readChain } from "@heston/quotes";
import { expect, test } from "vitest";
import { syntheticChain, TRUE_MARKET, TRUE_PARAMETERS } from "../src/index";

const example = readFileSync(new URL("../../../examples/synthetic-chain.csv", import.meta.url), "utf8");

test("the example is what the script makes", () => {
  expect(example.replaceAll("\r", "")).toBe(syntheticChain());
});

test("the example needs no settings, and cleans to the market and the vols that made it", async () => {
  const surface = buildSurface(await readChain(example));
  expect(surface).toMatchObject({ underlying: "SYNTH", quoteDate: "2026-06-12", exercise: "european", warnings: [] });
  expect(Object.keys(surface.dropped)).toEqual(expect.arrayContaining(["expired", "crossed", "no-bid", "arbitrage"]));
  for (const { maturity, forward, rate } of surface.expiries) {
    expect(Math.abs(forward / forwardPrice(TRUE_MARKET, maturity) - 1)).toBeLessThan(1e-4);
    expect(Math.abs(rate - zeroRate(TRUE_MARKET.rate, maturity))).toBeLessThan(0.002);
  }
  for (const { strike, maturity, bidVol, askVol } of surface.quotes) {
    const [vol] = smile(heston(TRUE_PARAMETERS), TRUE_MARKET, { strikes: [strike], maturity });
    expect(vol).toBeGreaterThan(bidVol);
    expect(vol).toBeLessThan(askVol);
  }
});
