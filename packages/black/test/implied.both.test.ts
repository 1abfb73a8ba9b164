import { relativeError } from "@heston/reference";
import fc from "fast-check";
import { expect, test } from "vitest";
import { blackPrice, impliedTotalVols, impliedVol, impliedVols } from "../src/index";
import { impliedTotalVol } from "../src/total-vols";
import reference from "./reference.json";

const logUniform = (low, high) => fc.integer({ min: 0, max: 1e6 }).map((n) => low * (high / low) ** (n / 1e6));
// Rounding a log price moves the vol by |ln c|/(1 + (k/s)²) units in the last place.
const conditioning = (logPrice, k, s) => 1 + Math.abs(logPrice) / (1 + (k / s) ** 2) / 4;

test("total vols from 1e-20 to 40 come back from their log prices", () => {
  const vols = impliedTotalVols(
    reference.logCall.map((row) => row[2]),
    reference.logCall.map((row) => row[0]),
  );
  reference.logCall.forEach(([k, s, logPrice], i) => {
    expect(relativeError(vols[i], s), `k ${k}, s ${s}`).toBeLessThan(1e-15 * conditioning(logPrice, k, s));
  });
});

test("the kernel agrees with its twin", () => {
  const quote = fc.tuple(logUniform(1e-3, 1e4), logUniform(1e-6, 10), fc.constantFrom(-1, 0, 1, 1, -1));
  fc.assert(
    fc.property(fc.array(quote, { maxLength: 300, size: "max" }), (quotes) => {
      const logStrikes = quotes.map(([, x, sign]) => sign * x);
      const logPrices = quotes.map(([depth], i) => Math.min(logStrikes[i], 0) - depth);
      impliedTotalVols(logPrices, logStrikes).forEach((vol, i) => {
        const twin = impliedTotalVol(logPrices[i], logStrikes[i]);
        if (!(Math.abs(vol - twin) <= 2e-15 * twin * conditioning(logPrices[i], logStrikes[i], twin)))
          expect(vol, `${quotes[i]}`).toBe(twin);
      });
    }),
  );
});

test("a log price with no answer is marked, and the rest go on", () => {
  const vols = impliedTotalVols([0, -0.1, NaN, -3, -Infinity, 2, -3], [0.1, -0.2, 0, NaN, 1, 0, 0]);
  expect([...vols.slice(0, 6)]).toEqual([NaN, NaN, NaN, NaN, 0, NaN]);
  expect(vols[6]).toBeCloseTo(0.1249, 4);
  expect(() => impliedTotalVols([1], [])).toThrow(/same length/);
});

test("out-of-the-money prices invert to machine precision", () => {
  const depth = fc.integer({ min: -35000, max: 35000 }).map((n) => 35 * (n / 35000) ** 3);
  fc.assert(
    fc.property(logUniform(1e-8, 3), depth, (vol, h) => {
      const option = { type: h < 0 ? "put" : "call", strike: 100 * Math.exp(h * vol), maturity: 1 };
      const price = blackPrice(vol, { spot: 100 }, option);
      expect(relativeError(impliedVol(price, { spot: 100 }, option), vol)).toBeLessThan(2e-15);
    }),
    { numRuns: 5000 },
  );
});

test("a percentage given as a rate gets an error that names the bound", () => {
  const put = { type: "put", strike: 3575, maturity: 0.139726 };
  const wrong = () => impliedVol(107.35, { spot: 3576.1, rate: -0.618873 }, put);
  expect(wrong).toThrow(expect.objectContaining({ code: "arbitrage", message: expect.stringContaining("321.7995") }));
  expect(impliedVol(107.35, { spot: 3576.1, rate: -0.00618873 }, put)).toBeCloseTo(0.1994166547, 9);
  expect(() => impliedVol(3575, { spot: 3576.1 }, put)).toThrow(/below 3575/);
});

test("a chain marks its bad quotes", () => {
  const market = { spot: 100, rate: 0.03, dividendYield: 0.01 };
  const good = blackPrice(0.25, market, { type: "put", strike: 90, maturity: 2 });
  const vols = impliedVols([good, -1, 200, null, 0], market, {
    type: "otm",
    strikes: [90, 95, 110, 120, 130],
    maturity: 2,
  });
  expect(vols[0]).toBeCloseTo(0.25, 14);
  expect([...vols.slice(1)]).toEqual([NaN, NaN, NaN, 0]);
});

test("a price at its intrinsic value has no vol, even after rounding", () => {
  fc.assert(
    fc.property(logUniform(1, 99), logUniform(0.01, 30), (strike, maturity) => {
      const price = 100 * Math.exp(-0.01 * maturity) - strike * Math.exp(-0.03 * maturity);
      const vol = impliedVol(
        price * (1 - 2e-16),
        { spot: 100, rate: 0.03, dividendYield: 0.01 },
        { type: "call", strike, maturity },
      );
      expect(vol * Math.sqrt(maturity)).toBeLessThan((Math.log(100 / strike) + 0.02 * maturity) / 6);
    }),
  );
});

test("a huge total vol far from the money comes back too", () => {
  // ln c = −a²/2 − ln √2π + ln(1/a − 1/b − 1/a³ + 1/b³), to 1e-11.
  const [k, s] = [720000, 750];
  const [a, b] = [k / s - s / 2, k / s + s / 2];
  const logPrice = (-a * a) / 2 + Math.log((1 / a - 1 / b - a ** -3 + b ** -3) / Math.sqrt(2 * Math.PI));
  const out = Float64Array.of(logPrice);
  expect(impliedTotalVols(out, [k], out)).toBe(out);
  expect(relativeError(out[0], s)).toBeLessThan(1e-15);
});
