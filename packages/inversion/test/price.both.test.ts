import { blackPrice } from "@heston/black";
import { blackScholes, defineModel, heston } from "@heston/charfn";
import { complex } from "@heston/complex";
import { discountFactor, forwardPrice, HestonError } from "@heston/core";
import { publishedCases, referenceRows, relativeError } from "@heston/reference";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { price, priceChain, priceWithError, smile } from "../src/index";

const marketRows = referenceRows("prices-market");
const stressRows = referenceRows("prices-stress");
const hestonOf = (v0, kappa, theta, sigma, rho) => heston({ v0, kappa, theta, sigma, rho });
const A = hestonOf(0.06, 2, 0.04, 0.3, -0.7);
const worst = (errors) => errors.reduce((a, b) => Math.max(a, b), 0);
const errorsOf = (rows, value) => rows.map((row) => relativeError(value(heston(row.parameters), row), row.price));

/** The row's price from the middle of a dense chain, so that it comes from a shared contour and a series. */
function fromChain(model, { market, option, blackVol }) {
  const step = (blackVol * Math.sqrt(option.maturity)) / 10;
  const strikes = Array.from({ length: 41 }, (_, i) => option.strike * Math.exp((i - 17) * step));
  return priceChain(model, market, { type: option.type, strikes, maturity: option.maturity })[17];
}

describe.each([
  ["price", (model, row) => price(model, row.market, row.option)],
  ["priceChain", fromChain],
])("%s against the oracle", (_, value) => {
  test("is within 1e-11 on every market row", () => {
    expect(worst(errorsOf(marketRows, value))).toBeLessThan(1e-11);
  });

  test("is within 1e-10 on every stress row", () => {
    expect(worst(errorsOf(stressRows, value))).toBeLessThan(1e-10);
  });
});

test("smile is within 1e-10 of the oracle on every row", () => {
  const errors = [...marketRows, ...stressRows].map(({ parameters, market, option, blackVol }) =>
    relativeError(
      smile(heston(parameters), market, { strikes: [option.strike], maturity: option.maturity })[0],
      blackVol,
    ),
  );
  expect(worst(errors)).toBeLessThan(1e-10);
});

test.each(publishedCases("european", "heston"))(
  "prices $id as published",
  ({ model, market, contract, value, tolerance }) => {
    expect(Math.abs(price(heston(model.parameters), market, contract) - value)).toBeLessThanOrEqual(tolerance);
  },
);

test.each(publishedCases("implied-volatility"))(
  "gives the vol of $id",
  ({ model, market, contract, value, tolerance }) => {
    const [vol] = smile(heston(model.parameters), market, { strikes: [contract.strike], maturity: contract.maturity });
    expect(Math.abs(vol - value)).toBeLessThanOrEqual(tolerance);
  },
);

test.each([1e-14, 1e-12, 1e-7, 1e-2])("a tolerance of %f is met, and the error estimate holds", (tolerance) => {
  for (const row of [...marketRows, ...stressRows.slice(0, 500)]) {
    const result = priceWithError(heston(row.parameters), row.market, row.option, { tolerance });
    expect(Math.abs(result.price - row.price)).toBeLessThanOrEqual(result.errorEstimate);
  }
  const errors = errorsOf(marketRows, (model, row) => price(model, row.market, row.option, { tolerance }));
  expect(worst(errors)).toBeLessThan(Math.max(tolerance, 1e-13));
});

describe("inputs that other libraries get wrong", () => {
  test.each([
    ["a short maturity", hestonOf(0.04, 1.5, 0.04, 0.3, -0.7), { spot: 100, rate: 0.05 }, 100, 0.02, 1.1775156238361],
    [
      "tiny σ",
      hestonOf(0.04, 1.5, 0.04, 1e-6, -0.6),
      { spot: 100, rate: 0.03, dividendYield: 0.01 },
      100,
      1,
      8.8273212253489,
    ],
    ["ρ = −1", hestonOf(0.04, 1.5, 0.04, 0.5, -1), { spot: 100 }, 100, 1, 6.7899952294117],
    ["ρ = 1", hestonOf(0.04, 1.5, 0.04, 0.5, 1), { spot: 100 }, 100, 1, 7.3474358210286],
    ["3,653 days", hestonOf(0.16, 1, 0.16, 2, -0.8), { spot: 1 }, 2, 3653 / 365, 0.049626836365269],
  ])("%s", (_, model, market, strike, maturity, expected) => {
    expect(relativeError(price(model, market, { type: "call", strike, maturity }), expected)).toBeLessThan(1e-12);
  });

  test("a price that underflows is zero, and still has its vol", () => {
    const model = hestonOf(0.007, 0.8, 0.007, 0.1, -0.2);
    expect(price(model, { spot: 100 }, { type: "call", strike: 200, maturity: 1 / 365 })).toBe(0);
    expect(smile(model, { spot: 100 }, { strikes: [200], maturity: 1 / 365 })[0]).toBeCloseTo(0.1286387962, 10);
  });

  test.each([0, 1.5])("σ = 0 with κ = %f is Black–Scholes at the mean variance", (kappa) => {
    const variance = kappa === 0 ? 0.09 : 0.04 + (0.05 * -Math.expm1(-2 * kappa)) / (2 * kappa);
    const market = { spot: 100, rate: 0.03, dividendYield: 0.01 };
    for (const strike of [3, 90, 120, 5000]) {
      const option = { type: strike < 100 ? "put" : "call", strike, maturity: 2 };
      const expected = blackPrice(Math.sqrt(variance), market, option);
      expect(relativeError(price(hestonOf(0.09, kappa, 0.04, 0, -0.6), market, option), expected)).toBeLessThan(1e-12);
    }
  });

  test("with no time, no variance or no way to the strike, only the intrinsic value is left", () => {
    const chain = { type: "call", strikes: [80, 100, 130], maturity: 1 };
    expect([...priceChain(A, { spot: 100 }, { ...chain, maturity: 0 })]).toEqual([20, 0, 0]);
    expect([...priceChain(hestonOf(0, 1, 0, 0.5, -0.5), { spot: 100 }, chain)]).toEqual([20, 0, 0]);
    // At ρ = −1 the log price cannot pass (v0 + κθT)/σ = 0.16.
    expect(priceChain(hestonOf(0.04, 1, 0.04, 0.5, -1), { spot: 100 }, chain)[2]).toBe(0);
  });

  test.each([1e-12, 0.2, 3, 6])(
    "a flat vol of %f comes back flat, even where the price is all but its bound",
    (vol) => {
      const vols = smile(blackScholes({ vol }), { spot: 100 }, { strikes: [20, 99, 100, 400], maturity: 30 });
      expect(worst([...vols].map((found) => relativeError(found, vol)))).toBeLessThan(1e-9);
    },
  );
});

describe("properties", () => {
  const logUniform = (from, to) => fc.integer({ min: 0, max: 1e6 }).map((n) => from * (to / from) ** (n / 1e6));
  const correlation = fc.oneof(
    fc.constantFrom(-1, 0, 1),
    fc.integer({ min: -999, max: 999 }).map((n) => n / 1000),
  );
  const models = (size) => fc.record({ v0: size, kappa: size, theta: size, sigma: size, rho: correlation }).map(heston);
  const rate = fc.integer({ min: -3, max: 12 }).map((n) => n / 100);
  const markets = fc.record({ spot: logUniform(1e-3, 1e5), rate, dividendYield: rate });
  const maturities = logUniform(1e-4, 50);

  test("any parameters give a price inside its bounds, and parity", () => {
    const size = fc.oneof(logUniform(2e-16, 100), logUniform(1e-3, 10), fc.constant(0));
    const holds = (model, market, maturity, moneyness) => {
      const [F, D, strike] = [
        forwardPrice(market, maturity),
        discountFactor(market, maturity),
        market.spot * moneyness,
      ];
      const [call, put] = ["call", "put"].map((type) => price(model, market, { type, strike, maturity }));
      expect(call >= D * Math.max(F - strike, 0) && call <= D * F * (1 + 1e-15)).toBe(true);
      expect(Math.abs(call - put - D * (F - strike))).toBeLessThanOrEqual(1e-15 * D * (F + strike));
    };
    fc.assert(fc.property(models(size), markets, maturities, logUniform(0.01, 100), holds), { numRuns: 1000 });
  });

  test("calls fall and are convex in the strike", () => {
    const holds = (model, maturity) => {
      const strikes = Array.from({ length: 200 }, (_, i) => 20 + i);
      const calls = priceChain(model, { spot: 100 }, { type: "call", strikes, maturity });
      return calls.every(
        (c, i) => i < 2 || (c <= calls[i - 1] + 1e-11 && c - 2 * calls[i - 1] + calls[i - 2] > -1e-10),
      );
    };
    fc.assert(fc.property(models(logUniform(1e-3, 5)), maturities, holds));
  });

  test("a chain in any order, with repeats, agrees with its prices one by one", () => {
    const strikeLists = fc.array(fc.integer({ min: 30, max: 300 }), { maxLength: 80, size: "max" });
    const holds = (model, maturity, strikes) => {
      const market = { spot: 100, rate: { maturities: [0.5, 2], rates: [0.01, 0.04] } };
      const prices = priceChain(model, market, { type: "put", strikes, maturity });
      strikes.forEach((strike, i) => {
        const alone = price(model, market, { type: "put", strike, maturity });
        expect(Math.abs(prices[i] - alone)).toBeLessThanOrEqual(1e-10 * alone + 1e-300);
      });
    };
    fc.assert(fc.property(models(logUniform(1e-2, 3)), maturities, strikeLists, holds));
  });
});

test("a chain longer than the kernel's rows is right throughout", () => {
  const strikes = Float64Array.from({ length: 100_000 }, (_, i) => 100 + i * 1e-5);
  const prices = priceChain(A, { spot: 100 }, { type: "call", strikes, maturity: 1 });
  for (const i of [0, 32_763, 32_764, 70_001, 99_999]) {
    expect(
      relativeError(prices[i], price(A, { spot: 100 }, { type: "call", strike: strikes[i], maturity: 1 })),
    ).toBeLessThan(1e-12);
  }
});

describe("a model known only by its characteristic function", () => {
  const opaque = (logCharacteristic) =>
    defineModel({ kind: "opaque", parameters: {}, logCharacteristic: (_, u, T) => logCharacteristic(u, T) })({});
  const option = { type: "call", strike: 110, maturity: 1 };

  test("is priced to 1e-12 of the forward on a straight contour", () => {
    for (const { parameters, market, option, price: expected } of marketRows.slice(0, 100)) {
      const model = opaque((u, T) => heston(parameters).logCharacteristic(u, T));
      expect(Math.abs(price(model, market, option) - expected)).toBeLessThan(1e-10);
    }
  });

  test("is refused if the function is not finite, or prices options itself", () => {
    expect(() =>
      price(
        opaque(() => complex(Number.NaN)),
        { spot: 100 },
        option,
      ),
    ).toThrow(/did not converge/);
    const reentrant = opaque((u, T) => {
      price(A, { spot: 100 }, option);
      return A.logCharacteristic(u, T);
    });
    expect(() => price(reentrant, { spot: 100 }, option)).toThrow(HestonError);
  });
});

test.each([
  [() => price(A.parameters, { spot: 100 }, { type: "call", strike: 1, maturity: 1 }), /not a model/],
  [() => price(A, { spot: -1 }, { type: "call", strike: 1, maturity: 1 }), /market.spot is -1/],
  [() => price(A, { spot: 1 }, { type: "Call", strike: 1, maturity: 1 }), /type is "Call"/],
  [() => price(A, { spot: 1 }, { kind: "american", type: "put", strike: 1, maturity: 1 }), /pdePrice/],
  [
    () => price(A, { spot: 1, dividends: [{ time: 0.5, amount: 0.1 }] }, { type: "put", strike: 1, maturity: 1 }),
    /cash dividends/,
  ],
  [() => price(A, { spot: 1 }, { type: "put", strike: 1, maturity: 1 }, { tolerence: 1e-6 }), /no field "tolerence"/],
  [() => priceChain(A, { spot: 1 }, { type: "otm", strikes: [1, Number.NaN], maturity: 1 }), /strikes\[1\] is NaN/],
  [() => smile(A, { spot: 1 }, { strikes: [1], maturity: 0 }), /maturity is 0/],
])("bad input is refused with its cause: %#", (call, message) => {
  expect(call).toThrow(HestonError);
  expect(call).toThrow(message);
});
