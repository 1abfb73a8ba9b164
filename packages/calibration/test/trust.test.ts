import { bates, heston, piecewiseHeston } from "@heston/charfn";
import { describe, expect, test } from "vitest";
import { calibrate } from "../src/index";
import { MARKET, modelVol, noisySurface, surfaceOf, TRUTH } from "./support";

const mean = (values) => values.reduce((a, b) => a + b) / values.length;

test("errors by quote, by expiry and against the spread agree with the engine's smile", () => {
  const surface = noisySurface(11);
  const fit = calibrate(surface);
  const errors = surface.quotes.map((quote) => modelVol(fit.model, MARKET, quote) - quote.vol);
  const inside = surface.quotes.map(({ vol, askVol }, i) => Number(Math.abs(errors[i]) <= askVol - vol));
  for (const { index, error } of fit.quotes) expect(error).toBeCloseTo(errors[index], 9);
  expect(fit.insideSpread).toBe(mean(inside));
  const second = errors.slice(7, 14);
  expect(fit.expiries[1]).toEqual({
    maturity: 0.25,
    quotes: 7,
    rmse: expect.closeTo(Math.sqrt(mean(second.map((e) => e * e))), 9),
    meanError: expect.closeTo(mean(second), 9),
    maxError: expect.closeTo(Math.max(...second.map(Math.abs)), 9),
    insideSpread: mean(inside.slice(7, 14)),
  });
  const bySize = [...errors.keys()].sort((a, b) => Math.abs(errors[b]) - Math.abs(errors[a]));
  expect(fit.worstQuotes.map(({ index }) => index)).toEqual(bySize.slice(0, 10));
  expect(calibrate(surfaceOf(heston(TRUTH)))).not.toHaveProperty("insideSpread");
});

test("a parameter that no quote sees has an infinite standard error, and a warning", () => {
  const fit = calibrate(noisySurface(1), { model: "bates", fixed: { jumpIntensity: 0 } });
  const blind = fit.parameters.filter(({ standardError }) => standardError === Infinity).map(({ name }) => name);
  expect(blind).toEqual(["jumpLogMean", "jumpLogStdDev"]);
  expect(fit.warnings).toContainEqual(expect.stringMatching(/hardly determine jumpLogMean, jumpLogStdDev/));
});

describe("a poor fit names the model that made the surface", () => {
  const thetas = [0.02, 0.2, 0.01, 0.15];
  test.each([
    bates({ ...TRUTH, v0: 0.01, theta: 0.01, sigma: 0.2, jumpIntensity: 0.5, jumpLogMean: -0.2, jumpLogStdDev: 0.25 }),
    piecewiseHeston({
      v0: 0.02,
      pieces: [0.1, 0.5, 1, 2].map((until, i) => ({ until, kappa: 8, theta: thetas[i], sigma: 0.6, rho: -0.7 })),
    }),
  ])("$kind", (truth) => {
    const { warnings } = calibrate(surfaceOf(truth, { maturities: [0.02, 0.1, 0.25, 0.5, 1, 2], strikes: 15 }));
    expect(warnings[0]).toMatch(new RegExp(`poor.*the ${truth.kind} model`));
  });

  test("and a good fit has no warning", () => expect(calibrate(noisySurface(1, 0.002)).warnings).toEqual([]));
});
