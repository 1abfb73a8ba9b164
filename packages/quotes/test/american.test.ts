import { heston } from "@heston/charfn";
import { forwardPrice } from "@heston/core";
import { smile } from "@heston/inversion";
import { pdePrice } from "@heston/pde";
import { describe, expect, test } from "vitest";
import { lines, surfaceOf } from "./world";

const model = heston({ v0: 0.06, kappa: 2, theta: 0.08, sigma: 0.6, rho: -0.6 });
// The premium is Black–Scholes's and the prices are Heston's, so a fifth of a vol point of model error remains.
const VOL_TOLERANCE = 0.002;

describe.each([
  { spot: 100, rate: 0.06, dividendYield: 0.02 },
  { spot: 100, rate: 0.02, dividendYield: 0.06 },
])("an American chain priced by finite differences in %j", (market) => {
  const rows = [91, 365].flatMap((days) =>
    [76, 84, 92, 100, 108, 116, 124].flatMap((strike) =>
      ["call", "put"].map((type) => {
        const { price } = pdePrice(
          model,
          market,
          { kind: "american", type, strike, maturity: days / 365 },
          { tolerance: 1e-4 },
        );
        return `ABC,100,${days},${strike},${type},${price - 0.02},${price + 0.02}`;
      }),
    ),
  );
  const text = lines("ticker,spot,days,strike,type,bid,ask", rows);
  const worstError = ({ quotes }) =>
    Math.max(
      ...quotes.map(({ strike, maturity, vol }) =>
        Math.abs(vol - smile(model, market, { strikes: [strike], maturity })[0]),
      ),
    );

  test.each([{ rate: market.rate }, {}])("gives the European vols, forwards and rate with %j", async (settings) => {
    const surface = await surfaceOf(text, settings);
    expect(surface.exercise).toBe("american");
    expect(worstError(surface)).toBeLessThan(VOL_TOLERANCE);
    for (const { forward, maturity, rate } of surface.expiries) {
      expect(Math.abs(forward / forwardPrice(market, maturity) - 1)).toBeLessThan(0.001);
      expect(Math.abs(rate - market.rate)).toBeLessThan(0.003);
    }
  });

  test("is known by its prices where it has no ticker", async () => {
    const surface = await surfaceOf(text.replace(/^(ticker|ABC),/gm, ""));
    expect(surface.exercise).toBe("american");
    expect(worstError(surface)).toBeLessThan(VOL_TOLERANCE);
  });

  test("fails that tolerance when read as European", async () => {
    expect(worstError(await surfaceOf(text, { exercise: "european" }))).toBeGreaterThan(VOL_TOLERANCE);
  });
});
