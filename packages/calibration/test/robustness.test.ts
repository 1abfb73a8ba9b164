import { heston, modelFromJSON } from "@heston/charfn";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { calibrate, parseModelFile, stringifyModelFile, toModelFile } from "../src/index";
import { expectFailure, noisySurface, surfaceOf, TRUTH } from "./support";

const smileOf = (vols, maturity = 1) => vols.map((vol, i) => ({ maturity, strike: 80 + 10 * i, vol }));

describe("quotes that leave the parameters open", () => {
  test("one expiry gives moderate parameters, and a warning", () => {
    const surface = { market: { spot: 100 }, quotes: smileOf([0.1996, 0.1757, 0.1568, 0.1425, 0.1334]) };
    const fit = calibrate(surface);
    expect(fit.converged).toBe(true);
    expect(fit.rmse).toBeLessThan(1.05 * calibrate(surface, { previous: fit.model, pull: 0 }).rmse);
    expect(fit.parameters.map(({ status }) => status)).toEqual(Array(5).fill("free"));
    expect(fit.warnings).toEqual([expect.stringMatching(/^One expiry cannot fix all five/)]);
  });

  test("with kappa and theta fixed, one expiry is enough", () => {
    const fit = calibrate(surfaceOf(heston(TRUTH), { maturities: [0.5] }), { fixed: { kappa: 2, theta: 0.04 } });
    expect(fit.model.parameters.sigma).toBeCloseTo(TRUTH.sigma, 7);
    expect(fit.warnings).toEqual([]);
  });

  test("one quote is matched, with no finite standard error", () => {
    const fit = calibrate({ market: { spot: 100 }, quotes: smileOf([0.3]) });
    expect(fit.rmse).toBeLessThan(1e-6);
    expect(fit.parameters[0].standardError).toBe(Infinity);
    expect(fit.warnings[0]).toMatch(/^One quote cannot fix/);
  });

  test("a flat surface is fitted with next to no vol of variance", () => {
    const quotes = [0.1, 0.5, 2].flatMap((maturity) => smileOf(Array(5).fill(0.2), maturity));
    const fit = calibrate({ market: { spot: 100 }, quotes });
    expect(fit.converged).toBe(true);
    expect(fit.rmse).toBeLessThan(1e-7);
    expect(fit.model.parameters.v0).toBeCloseTo(0.04, 6);
  });
});

test("any valid surface, however senseless, ends in a valid model with no NaN", () => {
  const size = (low, high) => fc.integer({ min: 0, max: 1000 }).map((n) => low * (high / low) ** (n / 1000));
  const quote = fc.record({
    maturity: fc.constantFrom(1e-4, 0.02, 0.5, 3, 50),
    strike: size(5, 2000),
    vol: size(0.003, 8),
  });
  const settings = fc.record({
    errors: fc.constantFrom("vol", "price", "relative-price"),
    weights: fc.constantFrom("equal", "vega", "expiry"),
    loss: fc.constantFrom("squared", "huber", "cauchy"),
    feller: fc.boolean(),
    maxIterations: fc.constant(15),
  });
  fc.assert(
    fc.property(fc.array(quote, { minLength: 1, maxLength: 12 }), settings, (quotes, chosen) => {
      const fit = calibrate({ market: { spot: 100 }, quotes }, chosen);
      JSON.stringify(fit, (key, value) => {
        expect(Number.isNaN(value), key).toBe(false);
        return value;
      });
      const { kappa, theta, sigma } = modelFromJSON(JSON.parse(JSON.stringify(fit.model))).parameters;
      if (chosen.feller) expect(2 * kappa * theta).toBeGreaterThanOrEqual(sigma * sigma);
      expect(parseModelFile(stringifyModelFile(toModelFile(fit))).fit.rmse).toBe(fit.rmse);
    }),
    { numRuns: 40 },
  );
});

test("the order of the quotes does not matter, and the surface is not changed", () => {
  const surface = noisySurface(1, 0.004, { strikes: 40 });
  const before = JSON.stringify(surface);
  const fit = calibrate(surface);
  const reversed = calibrate({ ...surface, quotes: surface.quotes.toReversed() });
  expect(reversed.model.parameters).toEqual(fit.model.parameters);
  expect(reversed.quotes[0].modelVol).toBe(fit.quotes.at(-1).modelVol);
  expect(JSON.stringify(surface)).toBe(before);
});

test("many quotes at the same few strikes fit as one of each does", () => {
  const surface = noisySurface(2);
  const repeated = calibrate({ ...surface, quotes: Array(10).fill(surface.quotes).flat() });
  expect(repeated.rmse).toBeCloseTo(calibrate(surface).rmse, 10);
});

describe("bad input names its cause", () => {
  const surface = noisySurface(1);
  const withQuote = (change) => ({ ...surface, quotes: surface.quotes.with(3, { ...surface.quotes[3], ...change }) });
  const withAll = (change) => ({ ...surface, quotes: surface.quotes.map((q) => ({ ...q, ...change(q) })) });

  test.each([
    [undefined, /surface must be/],
    [{ ...surface, quotes: [] }, /empty/],
    [{ ...surface, market: { spot: -1 } }, /market.spot/],
    [{ ...surface, quotes: [null] }, /quotes\[0\].maturity is missing/],
    [withQuote({ vol: Number.NaN }), /quotes\[3\].vol is NaN/],
    [withQuote({ strike: "100" }), /quotes\[3\].strike/],
    [withQuote({ maturity: 0 }), /quotes\[3\].maturity/],
    [withQuote({ weight: -1 }), /quotes\[3\].weight/],
    [withAll(({ vol }) => ({ vol: 100 * vol })), /fractions/],
    [withAll(() => ({ weight: 0 })), /weight of 0/],
  ])("surface %#", (bad, message) => expectFailure(() => calibrate(bad), "invalid-argument", message));

  test.each([
    [{ modle: "bates" }, /no field "modle"/],
    [{ model: "sabr" }, /one of "heston"/],
    [{ fixed: { kapa: 2 } }, /no field "kapa".*kappa/],
    [{ fixed: { rho: 3 } }, /fixed.rho is 3/],
    [{ fixed: { kappa: 9 }, bounds: { kappa: { max: 5 } } }, /also has bounds/],
    [{ bounds: { kappa: { min: 3, max: 1 } } }, /bounds on kappa/],
    [{ bounds: { kappa: [1, 3] } }, /bounds.kappa/],
    [{ feller: true, fixed: { kappa: 1, theta: 0.04, sigma: 1 } }, /cannot hold/],
    [{ pull: 0.1 }, /previous/],
    [{ lossScale: 0.1 }, /robust loss/],
    [{ model: "bates", previous: heston(TRUTH) }, /previous is a heston model/],
    [{ model: "piecewise-heston", pieces: [1, 0.5] }, /pieces\[1\]/],
    [{ minMaturity: 30 }, /No quote passes/],
    [{ starts: 1e9 }, /starts/],
  ])("settings %j", (bad, message) => expectFailure(() => calibrate(surface, bad), "invalid-argument", message));

  test("spread weights need spreads", () => {
    expectFailure(() => calibrate(surfaceOf(heston(TRUTH)), { weights: "spread" }), "missing-input", /bid and ask/);
  });

  test("too many maturities are refused", () => {
    const quotes = Array.from({ length: 5001 }, (_, i) => ({ maturity: 1 + i / 1e4, strike: 100, vol: 0.2 }));
    expectFailure(() => calibrate({ ...surface, quotes }), "limit-exceeded", /5001 maturities/);
  });
});
