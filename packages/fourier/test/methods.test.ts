import { blackPrice } from "@heston/black";
import { heston } from "@heston/charfn";
import { lewisPayoffPrice } from "@heston/inversion";
import { referenceRows } from "@heston/reference";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { carrMadanFft, carrMadanTimeValueFft, chourdakisFrft, fangOosterleeCos } from "../src/index";

const A = heston({ v0: 0.06, kappa: 2, theta: 0.04, sigma: 0.3, rho: -0.7 });
const ANDERSEN = heston({ v0: 0.04, kappa: 0.5, theta: 0.04, sigma: 1, rho: -0.9 });
const CARRY = { spot: 100, rate: { maturities: [0.5, 2], rates: [0.03, 0.05] }, dividendYield: 0.02 };
const CALLS = { type: "call", maturity: 1 };

/** The result, or undefined if the method refuses. */
function attempt(work) {
  try {
    return work();
  } catch (error) {
    expect(error.code, error.stack).toBe("not-converged");
  }
}

/** Checks both ends and about 12 prices in between against a contour integral, and returns the largest error. */
function expectHonest({ strikes, prices, errorEstimate }, model, market, { type, maturity }) {
  const stride = Math.ceil(strikes.length / 12);
  let worst = 0;
  strikes.forEach((strike, m) => {
    if (m % stride > 0 && m < strikes.length - 1) return;
    const exact = lewisPayoffPrice(model, market, { payoff: type, strike, maturity });
    worst = Math.max(worst, Math.abs(prices[m] - exact) - 1e-14 * exact);
  });
  expect(worst).toBeLessThanOrEqual(errorEstimate);
  return worst;
}

describe.each(Object.entries({ carrMadanFft, carrMadanTimeValueFft, chourdakisFrft, fangOosterleeCos }))(
  "%s",
  (_, method) => {
    test.each([
      ["prices-market", 1, 0.99],
      ["prices-stress", 25, 0.85],
    ])("on %s it is within 1e-8 of spot, or refuses", (table, stride, share) => {
      const rows = referenceRows(table).filter((_, i) => i % stride === 0);
      let answered = 0;
      for (const {
        parameters,
        market,
        option: { type, strike, maturity },
        price,
      } of rows) {
        const result = attempt(() => method(heston(parameters), market, { type, strikes: [strike], maturity }));
        if (!result) continue;
        answered++;
        expect(Math.abs(result.prices[0] - price)).toBeLessThanOrEqual(result.errorEstimate);
        expect(result.errorEstimate).toBeLessThanOrEqual(1e-8 * market.spot);
      }
      expect(answered).toBeGreaterThanOrEqual(share * rows.length);
    });

    test.each([
      [A, 1, "call"],
      [A, 1 / 8760, "put"],
      [ANDERSEN, 10, "put"],
    ])("its own grid is right from end to end (%#)", (model, maturity, type) => {
      const result = method(model, CARRY, { type, maturity });
      expect(result.strikes.length).toBeGreaterThan(200);
      expect(result.strikes.every((strike, m) => m === 0 || strike > result.strikes[m - 1])).toBe(true);
      expect(result.errorEstimate).toBeLessThanOrEqual(1e-6);
      expectHonest(result, model, CARRY, { type, maturity });
    });

    test("takes strikes in any order, however far apart, at any tolerance", () => {
      const strike = fc.double({ min: -3, max: 3, noNaN: true }).map((k) => 100 * Math.exp(k ** 3 / 4));
      const chain = fc.record({
        type: fc.constantFrom("call", "put"),
        strikes: fc.array(strike, { minLength: 1, maxLength: 9 }),
        maturity: fc.constantFrom(0.01, 0.3, 1, 5),
      });
      fc.assert(
        fc.property(chain, fc.constantFrom(1e-4, 1e-8, 1e-10), (chain, tolerance) => {
          const result = method(A, CARRY, chain, { tolerance });
          expect([...result.strikes]).toEqual(chain.strikes);
          expect(result.errorEstimate).toBeLessThanOrEqual(100 * tolerance);
          expectHonest(result, A, CARRY, chain);
        }),
        { numRuns: 15 },
      );
    });

    test("a strike far outside the series' range is worth nothing", () => {
      const calm = heston({ v0: 0.007, kappa: 0.8, theta: 0.007, sigma: 0.1, rho: -0.2 });
      const { prices } = method(calm, { spot: 100 }, { type: "call", strikes: [50, 100, 200], maturity: 1 / 365 });
      expect([prices[0], prices[2]]).toEqual([50, 0]);
    });

    test("no vol-of-vol is Black–Scholes, and no time is the payoff", () => {
      const flat = heston({ v0: 0.04, kappa: 1, theta: 0.04, sigma: 0, rho: 0.3 });
      const { prices } = method(flat, CARRY, { type: "otm", strikes: [90, 120], maturity: 1 });
      expect(prices[0]).toBeCloseTo(blackPrice(0.2, CARRY, { type: "put", strike: 90, maturity: 1 }), 6);
      expect(prices[1]).toBeCloseTo(blackPrice(0.2, CARRY, { type: "call", strike: 120, maturity: 1 }), 6);
      expect([...method(A, CARRY, { type: "put", strikes: [90, 120], maturity: 0 }).prices]).toEqual([0, 20]);
    });

    test("takes a chain from a wider record, as priceChain does", () => {
      const chain = { ...CALLS, strikes: [90] };
      expect(method(A, CARRY, { ...chain, id: "June" })).toEqual(method(A, CARRY, chain));
    });

    test("names bad input", () => {
      expect(() => method(A, CARRY, { ...CALLS, strikes: [100, -1] })).toThrow(/strikes\[1\] is -1/);
      expect(() => method(A, CARRY, { ...CALLS, strike: 100 })).toThrow(/no field "strike"/);
      expect(() => method(A, CARRY, CALLS, { alpha: 1 })).toThrow(/no field "alpha"/);
      expect(() => method(A, CARRY, CALLS, null)).toThrow(/settings is null/);
      expect(() => method(A, { spot: 100, dividends: [{ time: 0.5, amount: 1 }] }, CALLS)).toThrow(/pdePrice/);
    });
  },
);

describe("a caller's settings", () => {
  const PAPER = { size: 4096, step: 0.25, damping: 1.5 };
  const NEAR = { ...CALLS, strikes: [90, 100, 110] };

  test("at Carr and Madan's settings the trapezoid rule beats Simpson's", () => {
    const error = (weights) =>
      expectHonest(
        carrMadanFft(A, { spot: 100 }, NEAR, { ...PAPER, weights, tolerance: 1e-8 }),
        A,
        { spot: 100 },
        NEAR,
      );
    expect(error("simpson")).toBeCloseTo(2.2e-7, 7);
    expect(error("trapezoid")).toBeLessThan(1e-12);
    const { strikes } = carrMadanFft(A, { spot: 100 }, CALLS, PAPER);
    expect(strikes).toHaveLength(4096);
    expect(Math.log(strikes[2049] / 100)).toBeCloseTo((2 * Math.PI) / 1024, 14);
  });

  test("the fractional FFT gives 256 close strikes from 256 nodes", () => {
    const result = chourdakisFrft(A, { spot: 100 }, CALLS, { ...PAPER, size: 256, spacing: 0.005 });
    expect(result.strikes).toHaveLength(256);
    expect(result.strikes[129]).toBeCloseTo(100 * Math.exp(0.005), 12);
    expectHonest(result, A, { spot: 100 }, CALLS);
  });

  test("a damping beyond the last finite moment is an error that gives the limit", () => {
    const limit = (ANDERSEN.criticalMoment(1, 10) - 1).toString().slice(0, 6);
    for (const method of [carrMadanFft, chourdakisFrft]) {
      expect(() => method(ANDERSEN, CARRY, { ...CALLS, maturity: 10 }, { damping: 50 })).toThrow(`below ${limit}`);
    }
    expect(() => carrMadanFft(A, CARRY, CALLS, { damping: -1 })).toThrow(/pole/);
    expect(() => carrMadanTimeValueFft(A, CARRY, CALLS, { damping: 1 })).toThrow(/0\/0/);
    expect(() => carrMadanFft(A, CARRY, CALLS, { size: 1000 })).toThrow(/power of two/);
  });

  test("poor settings say what to change", () => {
    expect(() => carrMadanFft(A, CARRY, NEAR, { ...PAPER, step: 2 })).toThrow(/lower the step/);
    expect(() => carrMadanFft(A, CARRY, NEAR, { ...PAPER, size: 64 })).toThrow(/raise the size/);
    expect(() => chourdakisFrft(A, CARRY, NEAR, { size: 256, spacing: 1e-4 })).toThrow(/beyond the grid/);
    expect(() => fangOosterleeCos(A, CARRY, NEAR, { terms: 16 })).toThrow(/more terms/);
    expect(() => fangOosterleeCos(A, CARRY, NEAR, { range: { lower: -0.5, upper: 0.5 } })).toThrow(/widen it/);
  });

  test("any settings give an honest answer or a refusal", () => {
    const maybe = (...values) => fc.constantFrom(undefined, ...values);
    const common = { tolerance: maybe(1e-3, 1e-6) };
    const fft = { ...common, size: maybe(64, 512, 4096), step: maybe(0.1, 0.25, 1, 4), weights: maybe("simpson") };
    const damping = maybe(-4, -1.5, -0.5, 0.75, 1.5, 8);
    const calls = fc.oneof(
      fc.tuple(fc.constant(carrMadanFft), fc.record({ ...fft, damping })),
      fc.tuple(fc.constant(chourdakisFrft), fc.record({ ...fft, damping, spacing: maybe(0.002, 0.05) })),
      fc.tuple(fc.constant(carrMadanTimeValueFft), fc.record({ ...fft, damping: maybe(0.1, 1.1, 3) })),
      fc.tuple(
        fc.constant(fangOosterleeCos),
        fc.record({
          ...common,
          terms: maybe(24, 64, 300),
          range: maybe({ lower: -1, upper: 0.6 }, { lower: -4, upper: 2 }),
        }),
      ),
    );
    let answered = 0;
    fc.assert(
      fc.property(calls, maybe([60, 100, 102.1, 140]), ([method, settings], strikes) => {
        const result = attempt(() => method(A, CARRY, { ...CALLS, strikes }, settings));
        if (!result) return;
        answered++;
        expectHonest(result, A, CARRY, CALLS);
      }),
      { numRuns: 100 },
    );
    expect(answered).toBeGreaterThan(40);
  });
});
