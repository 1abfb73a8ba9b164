import { readFileSync } from "node:fs";
import { buildSurface, readChain } from "@heston/quotes";
import { marketFile } from "@heston/reference";
import { expect, test } from "vitest";
import { calibrate } from "../src/index";

const fx = { deltaConvention: "spot", atmConvention: "delta-neutral", butterflyConvention: "smile" };
const files = {
  "cboe-spx-2022-06-10.csv": {},
  "cboe-spx-2023-02-07.csv": {},
  "cboe-spx-2019-05-13.dat": {},
  "cboe-rut-2023-09-20.json": {},
  "yahoo-spx-2026-03-16.csv": { rate: 0.037, dividendYield: 0.012 },
  "yahoo-aapl-2025-09-26.csv": { rate: 0.04 },
  "deribit-export-btc-2024-04-11.csv": { quoteDate: "2024-04-11" },
  "deribit-api-btc-2020-05-21.csv": {},
  "nse-nifty-2026-07-31.csv": { quoteDate: "2026-07-31", expiry: "2026-08-04" },
  "barchart-spx-2022-12-02.csv": { expiry: "2023-02-17" },
  "optionmetrics-spx-2020-12-01.csv": {},
  "ivolatility-spx-2011-01-03-to-07.csv": { quoteDate: "2011-01-03" },
  "thinkorswim-aig-2019-04-05.csv": { rate: 0.024 },
  "volmatrix-spx-2025-03.xlsx": { spot: 5768.7, rate: 0.04 },
  "fx-eurusd-2023-08.xlsx": { spot: 1.091, rate: 0.053, dividendYield: 0.037, ...fx },
  "semicolon-spx-2022-02-03.csv": { spot: 4520, type: "call", rate: 0.005, dividendYield: 0.013 },
};
for (const [fileName, settings] of Object.entries(files)) {
  const path = marketFile(fileName);
  test.skipIf(!path)(`${fileName} ends in a sensible fit, which more starts do not beat`, async () => {
    const surface = buildSurface(await readChain(readFileSync(path), { fileName, ...settings }));
    const fit = calibrate(surface);
    const meanVol = fit.quotes.reduce((sum, { vol }) => sum + vol, 0) / fit.quotes.length;
    expect(fit.converged).toBe(true);
    // The vol matrix is smoothed far into the short wings, where Heston cannot follow it.
    expect(fit.rmse).toBeLessThan((fileName.startsWith("volmatrix") ? 0.12 : 0.09) * meanVol);
    expect(Math.sqrt(fit.model.parameters.v0)).toBeLessThan(2 * meanVol);
    expect(fit.model.parameters.rho).toBeLessThan(fileName.includes("btc") ? 0.5 : 0);
    expect(calibrate(surface, { starts: 6 }).rmse).toBeGreaterThan(0.99 * fit.rmse);
  });
}
