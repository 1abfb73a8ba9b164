// Real files, from the folder HESTON_MARKET_DATA. The expected figures are from that folder's own description.
import { readFileSync } from "node:fs";
import { marketFile } from "@heston/reference";
import { describe, expect, test } from "vitest";
import { buildSurface, readChain, readChains, readHistory } from "../src/index";
import { missingFrom, surfaceOf } from "./world";

const bytes = (name) => readFileSync(marketFile(name));
const tidyRows = (name) =>
  bytes(name)
    .toString()
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").map(Number));

describe.skipIf(!marketFile("spx-surface.csv"))("real files", () => {
  test.each([
    ["cboe-spx-2022-06-10.csv", {}, "2022-06-10", 3900.86, 19670, 44, "european"],
    ["cboe-spx-2023-02-07.csv", {}, "2023-02-07", 4164, 18962, 50, "european"],
    ["cboe-spx-2019-05-13.dat", {}, "2019-05-13", 2881.4, 13944, 36, "european"],
    ["cboe-rut-2023-09-20.json", {}, "2023-09-20", 1806.12, 6680, 26, "european"],
    ["yahoo-spx-2026-03-16.csv", { quoteDate: "2026-03-16" }, "2026-03-16", 6632.19, 1507, 22, "european"],
    ["yahoo-aapl-2025-09-26.csv", {}, "2025-09-26", 255.46, 2122, 21, "american"],
    ["deribit-export-btc-2024-04-11.csv", {}, "2024-04-11", 75900, 130, 1, "european"],
    ["deribit-api-btc-2020-05-21.csv", {}, "2020-05-21", 9089, 326, 7, "european"],
    [
      "nse-nifty-2026-07-31.csv",
      { fileName: "option-chain-ED-NIFTY-04-Aug-2026.csv" },
      "2026-07-31",
      24368,
      186,
      1,
      "european",
    ],
    [
      "barchart-spx-2022-12-02.csv",
      { fileName: "$spx-options-exp-2023-02-17-monthly-near-the-money-stacked-12-03-2022.csv" },
      "2022-12-02",
      4072,
      40,
      1,
      "european",
    ],
    ["optionmetrics-spx-2020-12-01.csv", {}, "2020-12-01", 3662.45, 2072, 3, "european"],
    ["thinkorswim-aig-2019-04-05.csv", {}, "2019-04-05", 45.05, 616, 12, "american"],
    ["volmatrix-spx-2025-03.xlsx", {}, undefined, 5768.7, 324, 18, "european"],
    ["fx-eurusd-2023-08.xlsx", { spot: 1.091 }, undefined, 1.091, 90, 18, "european"],
    ["fx-eurusd-2023-08.xlsx", { spot: 4458.15, quoteDate: "2023-08-15" }, "2023-08-15", 4458.15, 2904, 5, "european"],
    ["semicolon-spx-2022-02-03.csv", {}, undefined, 4520, 642, 7, "european"],
  ])("%s with %j", async (name, settings, quoteDate, spot, quotesRead, expiries, exercise) => {
    const chain = await readChain(bytes(name), settings);
    const surface = buildSurface(chain);
    expect([surface.quoteDate, surface.quotesRead, chain.expiries.length, surface.exercise]).toEqual([
      quoteDate,
      quotesRead,
      expiries,
      exercise,
    ]);
    expect(Math.abs(surface.market.spot / spot - 1)).toBeLessThan(1e-3);
    expect(surface.dropped.unreadable).toBeUndefined();
  });

  test("the tidy surfaces come through whole", async () => {
    for (const name of ["spx-surface.csv", "dax-2002-07-05.csv"]) {
      const expected = tidyRows(name).map((row) => ({ maturity: row[2] / 365, strike: row[1], vol: row.at(-1) }));
      expect((await surfaceOf(bytes(name))).quotes).toEqual(expected);
    }
  });

  test("Cboe's download cleans to the surface that was made from it by other means", async () => {
    const { quotes, expiries } = await surfaceOf(bytes("cboe-spx-2022-06-10.csv"));
    const expected = tidyRows("spx-surface.csv");
    expect(quotes.map(({ strike }) => strike)).toEqual(expected.map((row) => row[1]));
    expected.forEach(([forward, , days, vol], i) => {
      const { maturity } = quotes[i];
      // That surface counts whole days, and this one the hours to a morning settlement.
      expect(Math.abs(quotes[i].vol * Math.sqrt((365 * maturity) / days) - vol)).toBeLessThan(1e-3);
      expect(Math.abs(expiries.find((expiry) => expiry.maturity === maturity).forward / forward - 1)).toBeLessThan(
        1e-4,
      );
    });
  });

  test("a crossed quote does not move its expiry's forward", async () => {
    const [before, expiry, after] = (await surfaceOf(bytes("cboe-spx-2023-02-07.csv"))).expiries
      .slice(-3)
      .map(({ forward }) => forward);
    expect([Math.round(before), Math.round(after)]).toEqual([4511, 4711]);
    expect(Math.abs(expiry - (before + after) / 2)).toBeLessThan(10);
  });

  test("five days in one file are never mixed", async () => {
    const file = bytes("ivolatility-spx-2011-01-03-to-07.csv");
    expect(await missingFrom(file)).toEqual(["quoteDate"]);
    const surfaces = (await readChains(file)).map((chain) => buildSurface(chain));
    expect(surfaces.map(({ market }) => market.spot)).toEqual([1271.87, 1270.2, 1276.56, 1273.85, 1271.5]);
    expect(surfaces.reduce((sum, { quotesRead }) => sum + quotesRead, 0)).toBe(9832);
  });

  test("the history has every day", async () => {
    const { dates, vols } = await readHistory(bytes("history-spx-vix-2010-2024.csv"));
    expect([dates.length, dates[0], dates.at(-1)]).toEqual([3773, "2010-01-04", "2024-12-30"]);
    expect(Math.max(...vols)).toBeCloseTo(0.8269, 4);
  });
});
