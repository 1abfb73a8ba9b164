import { blackGreeks, blackPrice } from "@heston/black";
import { blackScholes, defineModel, fellerRatio, heston } from "@heston/charfn";
import { forwardPrice } from "@heston/core";
import { price } from "@heston/inversion";
import { describe, expect, test } from "vitest";
import { calibrate } from "../src/index";
import { expectFailure, MARKET, modelVol, noisySurface, surfaceOf, TRUTH } from "./support";

const surface = noisySurface(7);
const optionOf = ({ strike, maturity }) => ({
  type: strike < forwardPrice(MARKET, maturity) ? "put" : "call",
  strike,
  maturity,
});
const volError = (model, quote) => modelVol(model, MARKET, quote) - quote.vol;
const marketPrice = (quote) => blackPrice(quote.vol, MARKET, optionOf(quote));
const priceError = (model, quote) => price(model, MARKET, optionOf(quote)) - marketPrice(quote);
const vega = (quote) => blackGreeks(quote.vol, MARKET, optionOf(quote)).vega;
const spread = ({ bidVol, askVol }) => askVol - bidVol;
const total = (term) => (model) => surface.quotes.reduce((sum, quote) => sum + term(model, quote), 0);

/** No small move of a parameter lowers `cost`, which is written here from the manual's definitions. */
function expectMinimum(fit, cost, allowed = () => true) {
  expect(fit.converged).toBe(true);
  const least = cost(fit.model);
  for (const [name, value] of Object.entries(fit.model.parameters)) {
    for (const factor of [0.9995, 1.0005]) {
      const moved = { ...fit.model.parameters, [name]: factor * value };
      if (allowed(moved)) expect(cost(heston(moved)), name).toBeGreaterThan(least);
    }
  }
}

describe("each setting minimises the cost that it describes", () => {
  const huber = (e, c) => (Math.abs(e) < c ? (e * e) / 2 : c * (Math.abs(e) - c / 2));
  test.each([
    [{}, (m, q) => volError(m, q) ** 2],
    [{ errors: "price" }, (m, q) => priceError(m, q) ** 2],
    [{ errors: "relative-price" }, (m, q) => (priceError(m, q) / marketPrice(q)) ** 2],
    [{ weights: "spread" }, (m, q) => (volError(m, q) / spread(q)) ** 2],
    [{ weights: "vega" }, (m, q) => vega(q) * volError(m, q) ** 2],
    [{ errors: "price", weights: "vega" }, (m, q) => (priceError(m, q) / vega(q)) ** 2],
    [{ errors: "price", weights: "spread" }, (m, q) => (priceError(m, q) / (vega(q) * spread(q))) ** 2],
    [{ loss: "huber", lossScale: 0.002 }, (m, q) => huber(volError(m, q), 0.002)],
    [{ loss: "cauchy", lossScale: 0.004 }, (m, q) => Math.log1p((volError(m, q) / 0.004) ** 2)],
  ])("%j", (settings, term) => {
    const fit = calibrate(surface, settings);
    expectMinimum(fit, total(term));
    const squares = total((m, q) => volError(m, q) ** 2)(fit.model);
    expect(fit.rmse).toBeCloseTo(Math.sqrt(squares / surface.quotes.length), 10);
  });

  test("a quote's weight counts as that many copies, which expiry weights undo", () => {
    const quotes = surface.quotes.map((q, i) => (i < 7 ? { ...q, vol: q.vol + 0.03 } : q));
    const copied = [...quotes.slice(0, 7), ...quotes.slice(0, 7), ...quotes];
    const weighted = quotes.map((q, i) => ({ ...q, weight: i < 7 ? 3 : 1 }));
    const v0 = (each, settings) => calibrate({ market: MARKET, quotes: each }, settings).model.parameters.v0;
    expect(v0(weighted)).toBeCloseTo(v0(copied), 6);
    expect(v0(weighted)).toBeGreaterThan(v0(quotes) + 1e-3);
    expect(v0(copied, { weights: "expiry" })).toBeCloseTo(v0(quotes), 6);
  });

  const squares = total((m, q) => volError(m, q) ** 2);

  test("a bound that binds gives the fit with that parameter fixed there", () => {
    const bounded = calibrate(surface, { bounds: { sigma: { max: 0.4 } } });
    expectMinimum(bounded, squares, ({ sigma }) => sigma <= 0.4);
    const fixed = calibrate(surface, { fixed: { sigma: 0.4 } });
    expect(bounded.model.parameters.rho).toBeCloseTo(fixed.model.parameters.rho, 4);
    expect(bounded.parameters[3]).toEqual({ name: "sigma", value: 0.4, standardError: 0, status: "upper-bound" });
    expect(fixed.parameters[3]).toEqual({ name: "sigma", value: 0.4, standardError: 0, status: "fixed" });
    expect(bounded.warnings).toContainEqual(expect.stringMatching(/^sigma is on its upper bound of 0.4/));
  });

  test("Feller's condition gives the best model on its boundary", () => {
    const { model } = calibrate(surface, { feller: true });
    expect(fellerRatio(model.parameters)).toBeGreaterThanOrEqual(1);
    expect(fellerRatio(model.parameters)).toBeLessThan(1 + 1e-6);
    const onBoundary = ({ parameters: p }) => squares(heston({ ...p, sigma: Math.sqrt(2 * p.kappa * p.theta) }));
    expectMinimum({ model, converged: true }, onBoundary, ({ sigma }) => sigma === model.parameters.sigma);
  });

  test("Feller's condition holds with sigma fixed and in every factor, and costs nothing where it is slack", () => {
    const held = calibrate(surface, { feller: true, fixed: { sigma: 0.9 }, bounds: { kappa: { max: 4 } } });
    const { factors } = calibrate(surface, { feller: true, model: "double-heston" }).model.parameters;
    for (const p of [held.model.parameters, ...factors]) expect(fellerRatio(p)).toBeGreaterThanOrEqual(1);
    expect(calibrate(surfaceOf(heston({ ...TRUTH, sigma: 0.3 })), { feller: true }).rmse).toBeLessThan(1e-8);
  });
});

test("a robust loss ignores wild quotes that spoil least squares", () => {
  const { market, quotes } = noisySurface(3, 0.0005, { strikes: 30 });
  const spoilt = { market, quotes: quotes.map((q, i) => (i % 29 === 0 ? { ...q, vol: q.vol + 0.2 } : q)) };
  const miss = (settings) => Math.abs(calibrate(spoilt, settings).model.parameters.sigma - TRUTH.sigma);
  expect(miss({})).toBeGreaterThan(0.05);
  expect(miss({ loss: "huber" })).toBeLessThan(0.01);
  expect(miss({ loss: "cauchy" })).toBeLessThan(0.01);
  expect(calibrate(spoilt).warnings[0]).toMatch(/poor.*huber/);
});

test("the pull moves the fit from the quotes' model to yesterday's", () => {
  const previous = { kind: "heston", parameters: { ...TRUTH, kappa: 4 } };
  const kappas = [0, 0.002, 0.01, 100].map((pull) => calibrate(surface, { previous, pull }).model.parameters.kappa);
  expect(kappas[0]).toBeCloseTo(calibrate(surface).model.parameters.kappa, 3);
  for (let i = 1; i < 4; i++) expect(kappas[i]).toBeGreaterThan(kappas[i - 1] + 0.05);
  expect(kappas[3]).toBeCloseTo(4, 5);
});

test("a short name fixes a parameter in every piece, and a full name in one", () => {
  const fixed = { kappa: 3, "pieces.1.kappa": 1 };
  const { pieces } = calibrate(surface, { model: "piecewise-heston", pieces: [0.25, 1, 2], fixed }).model.parameters;
  expect(pieces.map(({ until, kappa }) => [until, kappa])).toEqual([
    [0.25, 3],
    [1, 1],
    [2, 3],
  ]);
});

test("with every parameter fixed, it measures the given model", () => {
  const fit = calibrate(surface, { fixed: TRUTH });
  expect([fit.model.parameters, fit.converged, fit.iterations]).toEqual([TRUTH, true, 0]);
  expect(fit.quotes[5].error).toBeCloseTo(volError(heston(TRUTH), surface.quotes[5]), 10);
});

test("filters leave quotes out by maturity and delta", () => {
  const fit = calibrate(surface, { minMaturity: 0.25, maxMaturity: 1, minDelta: 0.1 });
  const delta = (q) => blackGreeks(q.vol, { spot: forwardPrice(MARKET, q.maturity) }, optionOf(q)).delta;
  const kept = surface.quotes.filter((q) => q.maturity >= 0.25 && q.maturity <= 1 && Math.abs(delta(q)) >= 0.1);
  expect(kept.length).toBeLessThan(21);
  expect(fit.quotes.map(({ index }) => surface.quotes[index])).toEqual(kept);
});

describe("a model of the caller's", () => {
  // Merton's jumps on a constant vol, written out here. Its `theta` is negative, unlike Heston's.
  const jumpy = defineModel({
    kind: "jumpy",
    parameters: { vol: { above: 0 }, rate: { min: 0 }, theta: {}, width: { min: 0 } },
    logCharacteristic({ vol, rate, theta, width }, { re: x, im: y }, T) {
      const [re2, im2] = [x * x - y * y, 2 * x * y];
      const size = Math.exp(-theta * y - (width * width * re2) / 2);
      const angle = theta * x - (width * width * im2) / 2;
      const drift = -(vol * vol) / 2 - rate * Math.expm1(theta + (width * width) / 2);
      return {
        re: T * (-drift * y - (vol * vol * re2) / 2 + rate * (size * Math.cos(angle) - 1)),
        im: T * (drift * x - (vol * vol * im2) / 2 + rate * size * Math.sin(angle)),
      };
    },
  });

  test("is recovered from a rough start", () => {
    const truth = { vol: 0.15, rate: 0.8, theta: -0.12, width: 0.1 };
    const start = jumpy({ vol: 0.3, rate: 0.2, theta: 0, width: 0.2 });
    const { model } = calibrate(surfaceOf(jumpy(truth), { maturities: [0.25, 1] }), { model: start });
    for (const name in truth) expect(model.parameters[name]).toBeCloseTo(truth[name], 5);
  });

  test("Black–Scholes gives the mean vol, with the standard error of a mean", () => {
    const vols = surface.quotes.map(({ vol }) => vol);
    const mean = vols.reduce((a, b) => a + b) / vols.length;
    const variance = vols.reduce((sum, vol) => sum + (vol - mean) ** 2, 0) / (vols.length - 1);
    const [parameter] = calibrate(surface, { model: blackScholes({ vol: 1 }) }).parameters;
    expect(parameter.value).toBeCloseTo(mean, 5);
    expect(parameter.standardError).toBeCloseTo(Math.sqrt(variance / vols.length), 8);
  });
});

test("more starts leave a bad start's local minimum, and the seed fixes the result", () => {
  const stuck = heston({ v0: 1e-6, kappa: 400, theta: 1e-6, sigma: 90, rho: 0.99 });
  const run = (seed) => calibrate(surface, { model: stuck, starts: 8, seed, maxIterations: 40 });
  expect(run(1).rmse).toBeCloseTo(calibrate(surface).rmse, 8);
  expect(run(1).model.parameters).toEqual(run(1).model.parameters);
  expect(run(2).iterations).not.toBe(run(1).iterations);
});

test("running out of steps is reported", () => {
  const fit = calibrate(surface, { maxIterations: 1 });
  expect(fit.converged).toBe(false);
  expect(fit.warnings[0]).toMatch(/maxIterations/);
});

test("progress runs to its total, and a signal stops the fit", () => {
  const seen = [];
  calibrate(surface, { starts: 3, onProgress: (progress) => seen.push(progress) });
  expect([...new Set(seen.map(({ done, total }) => `${done}/${total}`))]).toEqual(["0/4", "1/4", "2/4", "3/4", "4/4"]);
  const controller = new AbortController();
  const settings = { signal: controller.signal, onProgress: () => controller.abort() };
  expectFailure(() => calibrate(surface, settings), "aborted", /cancelled/);
});
