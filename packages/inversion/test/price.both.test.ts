import { blackPrice } from "@heston/black";
import { blackScholes, defineModel, heston } from "@heston/charfn";
import { HestonError } from "@heston/core";
import { publishedCases, referenceRows, relativeError } from "@heston/reference";
import { describe, expect, test } from "vitest";
import { price, priceChain, priceWithError, smile } from "../src/index";
import { errorsOf, PRICERS, worst } from "./oracle-rows";

const marketRows = referenceRows("prices-market");
const stressRows = referenceRows("prices-stress");
const hestonOf = (v0, kappa, theta, sigma, rho) => heston({ v0, kappa, theta, sigma, rho });
const A = hestonOf(0.06, 2, 0.04, 0.3, -0.7);

describe.each(PRICERS)("%s against the oracle", (_, value) => {
  test("is within 1e-11 on every market row", () => {
    expect(worst(errorsOf(marketRows, value))).toBeLessThan(1e-11);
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

test.each([
  [hestonOf(0.7339, 9.835, 0.05105, 0.3238, -0.645), 0.07235, 0.02],
  [hestonOf(0.02369, 0.5037, 0.4836, 0.1775, 0.519), 0.02352, 0.002],
])("a wide chain of a nearly Gaussian model keeps its digits at the money: %#", (model, maturity, step) => {
  for (let reach = 30; reach <= 90; reach += 2) {
    const strikes = Array.from({ length: reach }, (_, i) => 100 * Math.exp(step * i));
    const [found] = priceChain(model, { spot: 100 }, { type: "call", strikes, maturity });
    const alone = price(model, { spot: 100 }, { type: "call", strike: 100, maturity }, { tolerance: 1e-14 });
    expect(relativeError(found, alone)).toBeLessThan(1e-12);
  }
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

  test("is priced to 1e-12 of the forward on a straight contour", () => {
    for (const { parameters, market, option, price: expected } of marketRows.slice(0, 100)) {
      const model = opaque((u, T) => heston(parameters).logCharacteristic(u, T));
      expect(Math.abs(price(model, market, option) - expected)).toBeLessThan(1e-10);
    }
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
