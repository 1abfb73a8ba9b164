import { blackPrice, normalCdf, normalPdf } from "@heston/black";
import {
  bates,
  blackScholes,
  defineModel,
  displacedHeston,
  doubleHeston,
  heston,
  kou,
  merton,
  piecewiseHeston,
  roughHeston,
  shiftedLognormal,
  varianceGamma,
} from "@heston/charfn";
import { relativeError } from "@heston/reference";
import { describe, expect, test } from "vitest";
import {
  bakshiMadanPrice,
  digitalPrice,
  forwardStartPrice,
  geometricAsianPrice,
  hestonOneIntegralPrice,
  hestonProbabilitiesPrice,
  lewisPayoffPrice,
  lewisPrice,
  price,
  smile,
  terminalDensity,
  terminalDistribution,
  terminalMoments,
  terminalQuantiles,
} from "../src/index";

const A = { v0: 0.06, kappa: 2, theta: 0.04, sigma: 0.3, rho: -0.7 };
const LATER = { kappa: 0.5, theta: 0.09, sigma: 1, rho: -0.3 };
const JUMPS = { jumpIntensity: 0.5, jumpLogMean: -0.1, jumpLogStdDev: 0.2 };
const { v0, ...FIRST } = A;
const CARRY = { spot: 100, rate: { maturities: [0.5, 2], rates: [0.03, 0.05] }, dividendYield: 0.02 };
const CLASSIC = [hestonProbabilitiesPrice, hestonOneIntegralPrice, lewisPrice, bakshiMadanPrice];
const DISPLACED = { vol: 0.2, level: 90, kappa: 1, sigma: 0.8, rho: -0.4 };

const AFFINE = [
  bates({ ...A, ...JUMPS }),
  piecewiseHeston({
    v0,
    pieces: [
      { until: 0.25, ...FIRST },
      { until: 0.75, ...LATER },
    ],
  }),
  doubleHeston({ factors: [A, { v0: 0.01, ...LATER }] }),
  merton({ vol: 0.2, ...JUMPS }),
  kou({ vol: 0.2, jumpIntensity: 1, upProbability: 0.4, upDecay: 10, downDecay: 5 }),
  varianceGamma({ vol: 0.12, nu: 0.2, theta: -0.14 }),
];
const OTHERS = [
  shiftedLognormal({ vol: 0.1, shift: 50 }),
  displacedHeston({ ...DISPLACED, skew: 0.5 }),
  displacedHeston({ ...DISPLACED, skew: -0.5 }),
  roughHeston({ v0: 0.04, kappa: 0.3, theta: 0.04, sigma: 0.4, rho: -0.7, hurst: 0.1 }),
];
const named = (models) => models.map((model) => [model.kind, model]);

describe.each(named([...AFFINE, ...OTHERS]))("in the %s model", (_, model) => {
  const tolerance = 100 * Math.max(1e-11, model.accuracy);

  test("the classic methods and the digitals agree with the default engine", () => {
    for (const option of [
      { type: "put", strike: 85, maturity: 1 },
      { type: "call", strike: 120, maturity: 1 },
    ]) {
      const expected = price(model, CARRY, option);
      for (const method of CLASSIC) expect(Math.abs(method(model, CARRY, option) - expected)).toBeLessThan(tolerance);
      const digital = (payout) => digitalPrice(model, CARRY, { ...option, kind: "digital", payout });
      expect(Math.abs(Math.abs(digital("asset") - option.strike * digital("cash")) - expected)).toBeLessThan(tolerance);
    }
  });

  test("the distribution and the density are the put's slopes in the strike, and the quantile inverts them", () => {
    const h = 0.05;
    const [below, at, above] = [90 - h, 90, 90 + h].map((strike) =>
      price(model, { spot: 100 }, { type: "put", strike, maturity: 1 }),
    );
    const levels = { prices: [90], maturity: 1 };
    const [probability] = terminalDistribution(model, { spot: 100 }, levels);
    expect(probability).toBeCloseTo((above - below) / (2 * h), 5);
    expect(terminalDensity(model, { spot: 100 }, levels)[0]).toBeCloseTo((above - 2 * at + below) / h ** 2, 5);
    expect(terminalQuantiles(model, { spot: 100 }, { probabilities: [probability], maturity: 1 })[0]).toBeCloseTo(
      90,
      4,
    );
    expect(terminalMoments(model, { spot: 100 }, { maturity: 1 }).mean).toBeCloseTo(100, 10);
  });
});

describe.each(named(AFFINE))("paths in the %s model", (_, model) => {
  test.each([
    [1, "put", 85],
    [1 / 8760, "call", 100.5],
  ])("a start today and a single fixing are Europeans at %d years", (maturity, type, strike) => {
    const expected = price(model, CARRY, { type, strike, maturity });
    const started = forwardStartPrice(model, CARRY, {
      kind: "forward-start",
      type,
      moneyness: strike / 100,
      start: 0,
      maturity,
    });
    const fixed = geometricAsianPrice(model, CARRY, {
      kind: "asian",
      average: "geometric",
      type,
      strike,
      maturity,
      fixings: [maturity],
    });
    expect(relativeError(started, expected)).toBeLessThan(1e-9);
    expect(relativeError(fixed, expected)).toBeLessThan(1e-9);
  });

  test("many fixings tend to the continuous average", () => {
    const at = (fixings) =>
      geometricAsianPrice(model, CARRY, {
        kind: "asian",
        average: "geometric",
        type: "put",
        strike: 90,
        maturity: 1,
        fixings,
      });
    const [coarse, fine] = [32, 64].map((n) => at(Array.from({ length: n }, (_, j) => (j + 0.5) / n)));
    expect(relativeError(at("continuous"), (4 * fine - coarse) / 3)).toBeLessThan(1e-6);
  });
});

test("a forward start sees only the pieces after its start when the variance before it is certain", () => {
  const still = { kappa: 0, theta: 0, sigma: 0, rho: 0 };
  const model = piecewiseHeston({
    v0,
    pieces: [
      { until: 3, ...still },
      { until: 3.5, ...FIRST },
    ],
  });
  const value = forwardStartPrice(
    model,
    { spot: 100 },
    { kind: "forward-start", type: "call", moneyness: 1, start: 3, maturity: 4 },
  );
  expect(value).toBeCloseTo(8.4225071666, 9);
});

test.each(named(OTHERS))("the %s model has no path formulas", (_, model) => {
  const option = { kind: "forward-start", type: "call", moneyness: 1, start: 1, maturity: 2 };
  expect(() => forwardStartPrice(model, CARRY, option)).toThrow(/no formula/);
});

test("a model that gives only its ψ has digitals, and forward starts if it is a Lévy model", () => {
  const bare = (model) =>
    defineModel({ kind: "bare", parameters: {}, logCharacteristic: (_, u, T) => model.logCharacteristic(u, T) })({});
  const option = { kind: "forward-start", type: "call", moneyness: 1.1, start: 1, maturity: 2 };
  const black = blackPrice(0.2, { spot: 100 }, { type: "call", strike: 110, maturity: 1 });
  expect(forwardStartPrice(bare(blackScholes({ vol: 0.2 })), { spot: 100 }, option)).toBeCloseTo(black, 11);
  expect(() => forwardStartPrice(bare(heston(A)), CARRY, option)).toThrow(/no formula/);
  for (const payout of ["cash", "asset"]) {
    for (const strike of [70, 130]) {
      const digital = { kind: "digital", type: "put", strike, maturity: 1, payout };
      expect(digitalPrice(bare(heston(A)), CARRY, digital)).toBeCloseTo(digitalPrice(heston(A), CARRY, digital), 11);
    }
  }
});

describe("jumps of nearly one size, whose characteristic function dies away and revives", () => {
  /** Merton's series, with `priceGiven(n, spot)` the price after n jumps. */
  function series({ jumpIntensity, jumpLogMean, jumpLogStdDev }, maturity, priceGiven) {
    const [count, growth] = [jumpIntensity * maturity, jumpLogMean + jumpLogStdDev ** 2 / 2];
    let sum = 0;
    for (let n = 0, weight = Math.exp(-count); n < 200; n++, weight *= count / n) {
      sum += weight * priceGiven(n, Math.exp(n * growth - count * Math.expm1(growth)));
    }
    return sum;
  }

  test.each([
    [0.0622, 3.61, -0.289, 0.00462, 2.79, 0.298],
    [0.092, 0.459, -0.182, 0.0309, 0.000229, 1.015],
    [0.01, 2.84, 0.08, 0, 16.6, 1],
  ])("in Merton's model (%#)", (vol, jumpIntensity, jumpLogMean, jumpLogStdDev, maturity, strike) => {
    const jumps = { jumpIntensity, jumpLogMean, jumpLogStdDev };
    const [model, type] = [merton({ vol, ...jumps }), strike > 1 ? "call" : "put"];
    const option = { type, strike, maturity };
    const expected = series(jumps, maturity, (n, spot) =>
      blackPrice(Math.sqrt(vol ** 2 + (n * jumpLogStdDev ** 2) / maturity), { spot }, option),
    );
    expect(
      relativeError(lewisPayoffPrice(model, { spot: 1 }, { payoff: type, strike, maturity }), expected),
    ).toBeLessThan(1e-10);
    for (const method of CLASSIC) expect(Math.abs(method(model, { spot: 1 }, option) - expected)).toBeLessThan(1e-12);
  });

  test.each([
    [{ v0: 0.0287, kappa: 0.106, theta: 0.184, sigma: 1.35, rho: -1 }, 1.79, -0.185, 18.4, 0.575],
    [{ v0: 0.0465, kappa: 0.527, theta: 0.0567, sigma: 0.944, rho: -0.878 }, 1.42, -0.025, 0.000682, 0.331],
  ])("in Bates's model (%#)", (diffusion, jumpIntensity, jumpLogMean, maturity, strike) => {
    const jumps = { jumpIntensity, jumpLogMean, jumpLogStdDev: 0 };
    const model = bates({ ...diffusion, ...jumps });
    const expected = series(jumps, maturity, (_, spot) =>
      price(heston(diffusion), { spot }, { type: "put", strike, maturity }),
    );
    const started = forwardStartPrice(
      model,
      { spot: 1 },
      { kind: "forward-start", type: "put", moneyness: strike, start: 0, maturity },
    );
    const digital = (payout) =>
      digitalPrice(model, { spot: 1 }, { kind: "digital", type: "put", strike, maturity, payout });
    expect(relativeError(started, expected)).toBeLessThan(1e-10);
    expect(relativeError(strike * digital("cash") - digital("asset"), expected)).toBeLessThan(1e-8);
  });
});

test("with no skew and no vol-of-vol, displaced Heston is Bachelier's normal model", () => {
  const [model, market] = [displacedHeston({ ...DISPLACED, level: 100, skew: 0, sigma: 0 }), { spot: 100 }];
  const call = { type: "call", strike: 120, maturity: 1 };
  const asset = digitalPrice(model, market, { ...call, kind: "digital", payout: "asset" });
  expect(asset).toBeCloseTo(100 * normalCdf(-1) + 20 * normalPdf(1), 6);
  expect(terminalQuantiles(model, market, { probabilities: [normalCdf(-6)], maturity: 1 })[0]).toBeCloseTo(-20, 5);
  const { variance, skewness, kurtosis } = terminalMoments(model, market, call);
  for (const [value, expected] of [
    [variance, 400],
    [skewness, 0],
    [kurtosis, 3],
  ])
    expect(value).toBeCloseTo(expected, 7);
  expect(() => lewisPrice(model, market, call)).toThrow(/nearly normal/);
});

test.each([-1, 1])("rough Heston at ρ = %d has a vol of 0 exactly where the price cannot reach", (rho) => {
  // Inverting the variance's kernel bounds ρ·ln(S/F) below by −(v0·T^(½ − H)/Γ(3/2 − H) + κθT)/σ. Γ(1.4) = 0.8872638.
  const bound = ((0.04 * 0.5 ** 0.4) / 0.8872638 + 1.5 * 0.05 * 0.5) / 0.6;
  const model = roughHeston({ v0: 0.04, kappa: 1.5, theta: 0.05, sigma: 0.6, rho, hurst: 0.1 });
  const strikes = [0.9, 0.99, 1.01, 1.5, 5].map((share) => 100 * Math.exp(-rho * share * bound));
  const vols = smile(model, { spot: 100 }, { strikes, maturity: 0.5 });
  expect(vols[0]).toBeGreaterThan(vols[1]);
  expect(vols[1]).toBeGreaterThan(0.01);
  expect([...vols.subarray(2)]).toEqual([0, 0, 0]);
});
