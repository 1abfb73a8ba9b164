import { readFileSync } from "node:fs";
import { normalQuantile } from "@heston/black";
import { heston } from "@heston/charfn";
import { forwardPrice } from "@heston/core";
import { smile } from "@heston/inversion";
import { expect } from "vitest";

export const TRUTH = { v0: 0.06, kappa: 2, theta: 0.04, sigma: 0.6, rho: -0.7 };
export const MARKET = { spot: 100, rate: 0.03, dividendYield: 0.01 };

/** Seeded uniform numbers, from a Weyl sequence through the MurmurHash3 mixer. */
export function uniforms(seed) {
  let state = Math.imul(seed, 0x2c9277b5);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let z = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    z = Math.imul(z ^ (z >>> 13), 0xc2b2ae35);
    return (((z ^ (z >>> 16)) >>> 0) + 0.5) / 2 ** 32;
  };
}

export function normals(seed) {
  const uniform = uniforms(seed);
  return () => normalQuantile(uniform());
}

/** A model's own vols, at `strikes` strikes an expiry, out to two standard deviations at the vol `level`. */
export function surfaceOf(model, { maturities = [1 / 12, 0.25, 0.5, 1, 2], strikes: count = 7, level = 0.22 } = {}) {
  const quotes = maturities.flatMap((maturity) => {
    const deviation = (i) => (4 * i) / (count - 1) - 2;
    const strikes = Array.from(
      { length: count },
      (_, i) => forwardPrice(MARKET, maturity) * Math.exp(deviation(i) * level * Math.sqrt(maturity)),
    );
    const vols = smile(model, MARKET, { strikes, maturity });
    return strikes.map((strike, i) => ({ maturity, strike, vol: vols[i] }));
  });
  return { market: MARKET, quotes };
}

/** Heston's vols with normal noise, and spreads that widen with the strike. */
export function noisySurface(seed, noise = 0.004, shape = {}) {
  const normal = normals(seed);
  const { market, quotes } = surfaceOf(heston(TRUTH), shape);
  return {
    market,
    quotes: quotes.map((quote, i) => {
      const [vol, half] = [quote.vol + noise * normal(), 0.002 + 0.001 * (i % 7)];
      return { ...quote, vol, bidVol: vol - half, askVol: vol + half };
    }),
  };
}

export function modelVol(model, market, { strike, maturity }) {
  return smile(model, market, { strikes: [strike], maturity })[0];
}

export function numericRows(path) {
  const [, ...lines] = readFileSync(path, "utf8").trim().split("\n");
  return lines.map((line) => line.split(",").map(Number));
}

export function expectFailure(action, code, message) {
  expect(action).toThrow(
    expect.objectContaining({ name: "HestonError", code, message: expect.stringMatching(message) }),
  );
}

/** Daily closes and variances, by twenty Milstein steps a day: a scheme that the estimators know nothing of. */
export function simulateHistory({ kappa, theta, sigma, rho, drift }, days, seed) {
  const normal = normals(seed);
  const dt = 1 / 252 / 20;
  let [logPrice, v] = [0, theta];
  const [closes, variances] = [[100], [v]];
  for (let step = 1; step <= 20 * days; step++) {
    const [z, other] = [normal(), normal()];
    logPrice += (drift - v / 2) * dt + Math.sqrt(v * dt) * (rho * z + Math.sqrt(1 - rho * rho) * other);
    v = Math.abs(v + kappa * (theta - v) * dt + sigma * Math.sqrt(v * dt) * z + (sigma * sigma * dt * (z * z - 1)) / 4);
    if (step % 20 > 0) continue;
    closes.push(100 * Math.exp(logPrice));
    variances.push(v);
  }
  return { closes, variances };
}
