import { blackPrice, normalCdf, normalPdf } from "@heston/black";
import { bates, blackScholes, doubleHeston, heston, roughHeston } from "@heston/charfn";
import { greeks, price } from "@heston/inversion";
import { monteCarloPrice } from "@heston/mc";
import { pdePrice } from "@heston/pde";
import { describe, expect, test } from "vitest";
import { PRICING_METHODS, priceContract, priceContractParallel } from "../src";
import { CONTRACTS, MARKET, MODEL, PARAMETERS } from "./cases";

const FEW_PATHS = { monteCarlo: { paths: 2000, trainingPaths: 1000 } };
const call = { type: "call", strike: 110, maturity: 1 };
const doubled = doubleHeston({ factors: [PARAMETERS, { ...PARAMETERS, v0: 0.01, theta: 0.01 }] });
const withDividend = { ...MARKET, dividends: [{ time: 0.5, amount: 2 }] };

describe("the choice of engine", () => {
  test.each(CONTRACTS)("$contract.kind goes to $method, with finite Greeks", ({ contract, method }) => {
    const result = priceContract(MODEL, MARKET, contract, { ...FEW_PATHS, greeks: true, tolerance: 1e-3 });
    expect(result.method).toBe(method);
    const { delta, gamma, theta, rho, vega } = result.greeks;
    expect([result.price, delta, gamma, theta, rho, vega].every(Number.isFinite)).toBe(true);
  });

  test("a cash dividend sends a European option to the PDE, unless it is paid after maturity", () => {
    const result = priceContract(MODEL, withDividend, call);
    expect(result).toMatchObject({ method: "pde", price: pdePrice(MODEL, withDividend, call).price });
    const early = { ...call, maturity: 0.25 };
    expect(priceContract(MODEL, withDividend, early)).toMatchObject({
      method: "inversion",
      price: price(MODEL, MARKET, early),
    });
  });

  test("what one engine refuses goes to the next", () => {
    const barrier = { ...call, kind: "barrier", barrier: 140, direction: "up", knock: "out" };
    expect(priceContract(doubled, MARKET, barrier, FEW_PATHS).method).toBe("mc");
    const swap = { kind: "volatility-swap", strike: 0.2, maturity: 1, fixings: [0.5, 1] };
    expect(priceContract(MODEL, MARKET, swap, FEW_PATHS).method).toBe("mc");
  });

  test("what every engine refuses is an error that names the model", () => {
    const rough = roughHeston({ ...PARAMETERS, hurst: 0.1 });
    expect(() => priceContract(rough, MARKET, { ...call, kind: "american" })).toThrow(/american.*rough-heston/);
    const swap = { kind: "variance-swap", strike: 0.04, maturity: 1 };
    expect(() => priceContract(MODEL, withDividend, swap)).toThrow(/cash dividends; give a dividendYield/);
  });

  test("a forced method does not fall back", () => {
    expect(() => priceContract(MODEL, MARKET, { ...call, kind: "american" }, { method: "cos" })).toThrow(
      /use pde or mc/,
    );
    expect(() => priceContract(MODEL, withDividend, call, { method: "inversion" })).toThrow(/cash dividends/);
  });

  test("misspelt settings are refused, even those of an engine that does not run", () => {
    expect(() => priceContract(MODEL, MARKET, call, { method: "fourier" })).toThrow(/method is "fourier"/);
    expect(() => priceContract(MODEL, MARKET, call, { monteCarlo: { path: 10 } })).toThrow(/no field "path"/);
  });
});

test.each(PRICING_METHODS.filter((method) => method !== "variance"))("%s gives the oracle's price", (method) => {
  const model = heston({ v0: 0.04, kappa: 1.5, theta: 0.04, sigma: 0.3, rho: -0.7 });
  const result = priceContract(
    model,
    { spot: 100, rate: 0.05 },
    { type: "call", strike: 100, maturity: 0.02 },
    { method },
  );
  const allowed = method === "mc" ? 4 * result.standardError : method === "pde" ? 1e-3 : 1e-6;
  expect(result.method).toBe(method);
  expect(Math.abs(result.price - 1.1775156238361)).toBeLessThan(allowed);
});

test("the implied vol gives the price back, and is left out where the price cannot determine it", () => {
  const { price, impliedVol } = priceContract(MODEL, MARKET, call);
  expect(blackPrice(impliedVol, MARKET, call)).toBeCloseTo(price, 11);
  expect(priceContract(MODEL, MARKET, { type: "call", strike: 20, maturity: 0.01 }).impliedVol).toBeUndefined();
});

describe("Greeks", () => {
  const NAMES = ["delta", "gamma", "theta", "rho", "vega"];
  const expectWithin = (actual, expected, share) => {
    for (const name of NAMES) expect(Math.abs(actual[name] / expected[name] - 1), name).toBeLessThan(share);
  };

  test("of a digital are those of Black and Scholes's formula", () => {
    const formula = ({ S = 100, T = 1, r = 0.03, vol = 0.25 }) =>
      Math.exp(-r * T) * normalCdf((Math.log(S / 110) + (r - 0.01 - vol ** 2 / 2) * T) / (vol * Math.sqrt(T)));
    const slope = (name, at) => (formula({ [name]: at + 1e-6 }) - formula({ [name]: at - 1e-6 })) / 2e-6;
    const d2 = (Math.log(100 / 110) + 0.02 - 0.25 ** 2 / 2) / 0.25;
    const gamma = (-Math.exp(-0.03) * normalPdf(d2) * (d2 + 0.25)) / (100 * 0.25) ** 2;
    const expected = {
      delta: slope("S", 100),
      gamma,
      theta: -slope("T", 1),
      rho: slope("r", 0.03),
      vega: slope("vol", 0.25),
    };
    const result = priceContract(blackScholes({ vol: 0.25 }), MARKET, { ...call, kind: "digital" }, { greeks: true });
    expectWithin(result.greeks, expected, 1e-4);
  });

  test.each([MODEL, doubled, bates({ ...PARAMETERS, jumpIntensity: 0.3, jumpLogMean: -0.1, jumpLogStdDev: 0.1 })])(
    "by bumps, of an average of one fixing, are the European option's under $kind",
    (model) => {
      const asian = { ...call, kind: "asian", average: "geometric", fixings: [1] };
      expectWithin(priceContract(model, MARKET, asian, { greeks: true }).greeks, greeks(model, MARKET, call), 1e-4);
    },
  );

  test("from the PDE are the exact ones", () => {
    expectWithin(
      priceContract(MODEL, MARKET, call, { method: "pde", greeks: true }).greeks,
      greeks(MODEL, MARKET, call),
      2e-3,
    );
  });

  test("by simulation, with fixings on the grid, are within four standard errors of the exact ones", () => {
    const asian = { ...call, strike: 100, kind: "asian", average: "geometric", fixings: [0.25, 0.5, 0.75, 1] };
    const exact = priceContract(MODEL, MARKET, asian, { greeks: true }).greeks;
    const runs = Array.from(
      { length: 12 },
      (_, seed) =>
        priceContract(MODEL, MARKET, asian, {
          method: "mc",
          greeks: true,
          monteCarlo: { paths: 4000, steps: 32, seed },
        }).greeks,
    );
    for (const name of NAMES) {
      const mean = runs.reduce((sum, run) => sum + run[name], 0) / runs.length;
      const error = Math.sqrt(
        runs.reduce((sum, run) => sum + (run[name] - mean) ** 2, 0) / (runs.length * (runs.length - 1)),
      );
      expect(Math.abs(mean - exact[name]), name).toBeLessThan(4 * error);
      // Without common random numbers the noise would be many times the Greek itself.
      expect(error, name).toBeLessThan(0.1 * Math.abs(exact[name]));
    }
  });

  test("of a continuous average satisfy the Black–Scholes equation", () => {
    const asian = { ...call, strike: 100, kind: "asian", average: "geometric", fixings: "continuous" };
    const { price, greeks } = priceContract(blackScholes({ vol: 0.25 }), MARKET, asian, { greeks: true });
    const drift = 0.02 * 100 * greeks.delta + (0.25 ** 2 * 100 ** 2 * greeks.gamma) / 2;
    expect(greeks.theta / (0.03 * price - drift)).toBeCloseTo(1, 3);
  });
});

describe("priceContractParallel", () => {
  const asian = { ...call, kind: "asian", average: "arithmetic", fixings: [0.5, 1] };
  const settings = { greeks: true, monteCarlo: { paths: 20_000, seed: 7 } };

  test("gives the bits of priceContract and of monteCarloPrice, with progress that only rises", async () => {
    const seen = [];
    const result = await priceContractParallel(MODEL, MARKET, asian, {
      ...settings,
      workers: 0,
      onProgress: (progress) => seen.push(progress),
    });
    expect(result).toEqual(priceContract(MODEL, MARKET, asian, settings));
    expect(result.price).toBe(monteCarloPrice(MODEL, MARKET, asian, settings.monteCarlo).price);
    expect(seen.every(({ done }, i) => i === 0 || done > seen[i - 1].done)).toBe(true);
    expect(seen.at(-1)).toMatchObject({ done: seen.at(-1).total, estimate: { price: result.price } });
  });

  test("stops when its signal fires", async () => {
    const controller = new AbortController();
    const run = priceContractParallel(MODEL, MARKET, asian, {
      monteCarlo: { paths: 1e9 },
      workers: 0,
      signal: controller.signal,
      onProgress: () => controller.abort(),
    });
    await expect(run).rejects.toMatchObject({ code: "aborted" });
  });
});

test("simulated theta holds up under jumps and under early exercise", () => {
  const jumpy = bates({ ...PARAMETERS, jumpIntensity: 0.7, jumpLogMean: -0.12, jumpLogStdDev: 0.15 });
  const option = { type: "put", strike: 100, maturity: 1 };
  for (const [model, contract] of [
    [jumpy, option],
    [MODEL, { ...option, kind: "american" }],
  ]) {
    const thetaOf = (settings) => priceContract(model, MARKET, contract, { ...settings, greeks: true }).greeks.theta;
    const monteCarlo = { paths: 30_000, trainingPaths: 8192, steps: 32 };
    expect(Math.abs(thetaOf({ method: "mc", monteCarlo }) / thetaOf({}) - 1)).toBeLessThan(0.2);
  }
});

test("thousands of steps do not spoil a simulated American's exercise rule", () => {
  const put = { kind: "american", type: "put", strike: 110, maturity: 1 };
  const monteCarlo = { paths: 8000, steps: 3000, controlVariates: true };
  const { price, standardError } = priceContract(MODEL, MARKET, put, { method: "mc", monteCarlo });
  const exact = priceContract(MODEL, MARKET, put).price;
  expect(price).toBeGreaterThan(0.995 * exact - 3 * standardError);
});

test("a strike that is plainly in vol points gets a warning", () => {
  const swap = { kind: "volatility-swap", maturity: 1 };
  expect(priceContract(MODEL, MARKET, { ...swap, strike: 20 }).warnings).toEqual([expect.stringContaining("0.2")]);
  expect(priceContract(MODEL, MARKET, { ...swap, strike: 0.2 }).warnings).toEqual([]);
});
