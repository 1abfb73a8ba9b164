import { blackPrice } from "@heston/black";
import { discountFactor, forwardPrice } from "@heston/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { buildSurface, readChain, surfaceToCsv } from "../src/index";
import { SAMPLES } from "./samples";
import { lines, MARKET, surfaceOf, trueVol } from "./world";

const STRIKES = Array.from({ length: 25 }, (_, i) => 3700 + 25 * i);

/** A dense chain in which `edit` may replace the bid and the ask of any quote. */
function denseChain(edit = () => undefined, market = MARKET, expiries = [91]) {
  const rows = expiries.flatMap((days) =>
    STRIKES.flatMap((strike) =>
      ["call", "put"].map((type) => {
        const price = blackPrice(trueVol(strike, days / 365), market, { type, strike, maturity: days / 365 });
        return `4000,${days},${type},${strike},${edit(`${type} ${strike}`, price, days) ?? [price - 0.3, price + 0.3]}`;
      }),
    ),
  );
  return lines("spot,days,type,strike,bid,ask", rows);
}

test("each bad quote is dropped for its own reason, and the rest are untouched", async () => {
  const faults = {
    "put 3725": (price) => [price + 1, price - 1],
    "put 3775": (price) => [0, price],
    "put 3850": (price) => [1.2 * price, 1.2 * price + 1],
    "call 4100": (price) => [0.8 * price, 0.8 * price + 1],
    "call 4200": (price) => [0.1 * price, 1.9 * price],
    "call 4300": () => [5000, 5001],
  };
  const surface = await surfaceOf(denseChain((name, price) => faults[name]?.(price), MARKET, [91]));
  expect(surface.dropped).toEqual({ crossed: 1, "no-bid": 1, arbitrage: 3, wide: 1, "in-the-money": 25 });
  expect(surface.quotesRead).toBe(50);
  for (const { strike, maturity, vol, bidVol, askVol } of surface.quotes) {
    expect(vol).toBeCloseTo(trueVol(strike, maturity), 7);
    expect(bidVol < vol && vol < askVol).toBe(true);
  }
});

test("parity recovers any rate and yield, whatever two quotes say", async () => {
  const spoilt = fc.array(fc.tuple(fc.constantFrom(...STRIKES), fc.double({ min: 10, max: 500, noNaN: true })), {
    maxLength: 2,
  });
  const rate = fc.double({ min: -0.01, max: 0.1, noNaN: true });
  await fc.assert(
    fc.asyncProperty(rate, rate, spoilt, async (rate, dividendYield, errors) => {
      const market = { spot: 4000, rate, dividendYield };
      const edit = (name, price) =>
        errors.map(([K, by]) => (name === `call ${K}` ? [price + by, price + by + 0.6] : undefined)).find(Boolean);
      const found = (await surfaceOf(denseChain(edit, market))).market;
      expect(forwardPrice(found, 91 / 365)).toBeCloseTo(forwardPrice(market, 91 / 365), 5);
      expect(discountFactor(found, 91 / 365)).toBeCloseTo(discountFactor(market, 91 / 365), 8);
    }),
    { numRuns: 40 },
  );
});

test("the desk's filters are on for prices, and can be moved or switched off", async () => {
  const chain = await readChain(denseChain((_, price) => [0.99 * price, 1.01 * price], MARKET, [0, 3, 10, 400]));
  const days = (settings) => buildSurface(chain, settings).expiries.map(({ maturity }) => Math.round(365 * maturity));
  expect(days()).toEqual([10, 400]);
  expect(days({ minMaturity: 0, maxMaturity: 1 })).toEqual([3, 10]);
  expect(days({ maxMaturity: 5 / 365 })).toEqual([3]);
  expect(buildSurface(chain).dropped).toMatchObject({ expired: 50, maturity: 50, delta: expect.any(Number) });
  expect(buildSurface(chain, { minDelta: 0 }).quotes).toHaveLength(50);
  expect(() => buildSurface(chain, { minMaturity: 5 })).toThrow(/No quote is left.*150 maturity/);
  expect(() => buildSurface(chain, { minDelta: 5 })).toThrow(/minDelta is 5/);
  expect(() => buildSurface(readChain(denseChain()))).toThrow(/await it first/);
});

test("a table of vols is not filtered, but loses its placeholders", async () => {
  const surface = await surfaceOf("spot,days,strike,vol\n100,1,50,0.9\n100,1,100,0.2\n100,1,110,1e-5\n100,1,120,-1");
  expect(surface.quotes.map(({ vol }) => vol)).toEqual([0.9, 0.2]);
  expect(surface.dropped).toEqual({ "no-vol": 2 });
});

test("a rate fills in what parity leaves open, and no more", async () => {
  expect((await surfaceOf(denseChain(), { rate: 0.01 })).expiries[0].rate).toBeCloseTo(0.04, 8);
  const onePair = denseChain().split("\n").slice(0, 3).join("\n");
  expect((await surfaceOf(onePair, { rate: 0.01 })).expiries[0].rate).toBe(0.01);
});

test("a stale spot leaves the vols alone and is reported; a wrong one is refused", async () => {
  const surface = await surfaceOf(denseChain(undefined, MARKET, [10]), { spot: 4060 });
  for (const { strike, maturity, vol } of surface.quotes) expect(vol).toBeCloseTo(trueVol(strike, maturity), 7);
  expect(surface.warnings.join()).toContain("stale");
  await expect(surfaceOf(denseChain(), { spot: 400 })).rejects.toThrow(/--spot/);
});

test("a surface written as CSV reads back", async () => {
  const surface = await surfaceOf(SAMPLES["side by side under titles.csv"][0]);
  const again = await surfaceOf(surfaceToCsv(surface));
  expect(again).toMatchObject({
    underlying: "SPX",
    quoteDate: "2024-03-13",
    quotes: surface.quotes,
    dropped: {},
    warnings: [],
  });
  for (const { maturity, forward, discount } of surface.expiries) {
    expect(forwardPrice(again.market, maturity)).toBeCloseTo(forward, 9);
    expect(discountFactor(again.market, maturity)).toBeCloseTo(discount, 13);
  }
});

test("with calls alone, the deep ones go, however large the vols that a wrong forward gives them", async () => {
  const rows = [2000, 3000, 3950, 4000, 4050].map((strike) => {
    return `35,${strike},${blackPrice(0.2, { spot: 4040 }, { type: "call", strike, maturity: 35 / 365 })}`;
  });
  const surface = await surfaceOf(lines("days,strike,call", rows), { spot: 4000, rate: 0 });
  expect(surface.quotes.map(({ strike }) => strike)).toEqual([3950, 4000, 4050]);
});
