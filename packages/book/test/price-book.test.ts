import { blackPrice } from "@heston/black";
import { blackScholes, doubleHeston, heston, piecewiseHeston } from "@heston/charfn";
import { greeks, price } from "@heston/inversion";
import { pdePrice } from "@heston/pde";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { priceBook } from "../src";
import { CONTRACTS, MARKET, MODEL, PARAMETERS } from "./cases";

const call = { type: "call", strike: 105, maturity: 1 };

/** One contract's price after a scenario. */
function after(scenario, contract, model = MODEL, market = MARKET, settings = {}) {
  const [row] = priceBook(model, market, [{ contract }], { ...settings, scenarios: [scenario] }).positions;
  if (row.error) throw row.error;
  return row.price + row.scenarios[0];
}

test("options in chains have the prices and Greeks that they have alone, in the order given", () => {
  const position = fc.record({
    contract: fc.record({
      type: fc.constantFrom("call", "put"),
      strike: fc.integer({ min: 50, max: 200 }),
      maturity: fc.constantFrom(0, 0.1, 1, 5),
    }),
    quantity: fc.integer({ min: -100, max: 100 }),
  });
  fc.assert(
    fc.property(fc.array(position, { maxLength: 30 }), (positions) => {
      const book = priceBook(MODEL, MARKET, positions, { greeks: true });
      const alone = positions.map(({ contract }) => greeks(MODEL, MARKET, contract));
      const total = (name) => alone.reduce((sum, row, i) => sum + positions[i].quantity * row[name], 0);
      for (const [i, row] of book.positions.entries()) expect(row.price).toBeCloseTo(alone[i].price, 9);
      expect(book.totals.value).toBeCloseTo(total("price"), 6);
      for (const [name, value] of Object.entries(book.totals.greeks)) expect(value).toBeCloseTo(total(name), 5);
    }),
    { numRuns: 30 },
  );
});

test("a bad position gets its own error, and the totals are those of the rest", () => {
  const positions = [
    { contract: call, quantity: 2 },
    { contract: { ...call, strike: -1 } },
    null,
    { contract: call, quantity: "3" },
    { contract: { ...call, type: "put" }, quantity: -2 },
  ];
  const book = priceBook(MODEL, MARKET, positions);
  expect(book.positions.map((row) => row.error?.message.split(" ")[0])).toEqual([
    undefined,
    "strike",
    "contract",
    "quantity",
    undefined,
  ]);
  expect(book.failed).toBe(3);
  expect(book.totals.value).toBeCloseTo(2 * (100 * Math.exp(-0.01) - 105 * Math.exp(-0.03)), 10);
});

test("a chain that inversion refuses is priced option by option", () => {
  const market = { ...MARKET, dividends: [{ time: 0.5, amount: 2 }] };
  const { positions } = priceBook(MODEL, market, [{ contract: call }, { contract: { ...call, maturity: 0.25 } }]);
  expect(positions.map(({ method }) => method)).toEqual(["pde", "inversion"]);
});

describe("scenarios", () => {
  test("move the spot, the vol, the rate and the time as Black and Scholes would", () => {
    const value = after({ spot: -0.1, vol: 0.05, rate: 0.01, time: 0.25 }, call, blackScholes({ vol: 0.2 }));
    expect(value).toBeCloseTo(
      blackPrice(0.25, { spot: 90, rate: 0.04, dividendYield: 0.01 }, { ...call, maturity: 0.75 }),
      10,
    );
  });

  test("move the initial and the long-run vol together, in every factor and piece", () => {
    const expected = price(
      heston({ ...PARAMETERS, v0: (Math.sqrt(0.05) + 0.05) ** 2, theta: 0.25 ** 2 }),
      MARKET,
      call,
    );
    const { v0, ...piece } = PARAMETERS;
    const half = { ...PARAMETERS, v0: v0 / 2, theta: 0.02 };
    const pieces = [0.5, 1].map((until) => ({ ...piece, until }));
    for (const model of [MODEL, doubleHeston({ factors: [half, half] }), piecewiseHeston({ v0, pieces })]) {
      expect(after({ vol: 0.05 }, call, model)).toBeCloseTo(expected, 9);
    }
  });

  test("bring cash dividends nearer, and take those that are paid off the spot", () => {
    const market = {
      ...MARKET,
      dividends: [
        { time: 0.25, amount: 1 },
        { time: 0.75, amount: 2 },
      ],
    };
    const exDividend = { ...MARKET, spot: MARKET.spot - 1, dividends: [{ time: 0.25, amount: 2 }] };
    const later = pdePrice(MODEL, exDividend, { ...call, maturity: 0.5 });
    expect(after({ time: 0.5 }, call, MODEL, market)).toBeCloseTo(later.price, 3);
    const deep = { ...call, strike: 50 };
    expect(after({ time: 2 }, deep, MODEL, market)).toBeCloseTo(MARKET.spot - 3 - 50, 4);
    expect(after({ time: 2 }, { ...deep, kind: "american" }, MODEL, market)).toBeCloseTo(MARKET.spot - 50, 4);
  });

  test("exercise a Bermudan on a date that passes, if that pays", () => {
    const put = { kind: "bermudan", type: "put", strike: 150, maturity: 2, exerciseTimes: [0.01, 1] };
    expect(after({ time: 0.02 }, put)).toBeCloseTo(150 - MARKET.spot, 4);
  });

  test.each([
    ["a day", { time: 1 / 365 }, [0.25, 0.5, 0.75, 1], 0.25],
    ["a day, with a continuous average", { time: 1 / 365 }, "continuous", 0.25],
    // The spot's moves over the eleven days that pass are missing from every fixing, and their noise remains.
    ["a fixing", { time: 0.03 }, [0.02, 0.5, 1], 0.7],
    ["a rate", { rate: 0.001 }, [0.25, 0.5, 0.75, 1], 0.25],
  ])("keep a simulation's paths, so that the small change over %s is right", (_, scenario, fixings, share) => {
    const contract = { ...call, kind: "asian", average: "geometric", fixings };
    const rowOf = (settings) =>
      priceBook(MODEL, MARKET, [{ contract }], { ...settings, scenarios: [scenario] }).positions[0];
    const [exact] = rowOf({}).scenarios;
    const rows = Array.from({ length: 10 }, (_, seed) => rowOf({ method: "mc", monteCarlo: { paths: 5000, seed } }));
    const changes = rows.map(({ scenarios }) => scenarios[0]);
    const mean = changes.reduce((sum, change) => sum + change) / changes.length;
    const deviation = Math.hypot(...changes.map((change) => change - mean)) / Math.sqrt(changes.length - 1);
    expect(Math.abs(mean - exact)).toBeLessThan((4 * deviation) / Math.sqrt(changes.length));
    // On fresh paths it would be √2 times the price's error.
    expect(deviation).toBeLessThan(share * rows[0].standardError);
    expect(rows.flatMap(({ warnings }) => warnings)).toEqual([]);
  });

  test("warn where a simulation cannot keep its paths", () => {
    const { v0, ...piece } = PARAMETERS;
    const model = piecewiseHeston({ v0, pieces: [0.5, 2].map((until) => ({ ...piece, until })) });
    const contract = { ...call, kind: "asian", average: "arithmetic", fixings: [0.5, 1] };
    const settings = { monteCarlo: { paths: 1000 }, scenarios: [{ time: 0.01 }] };
    expect(priceBook(model, MARKET, [{ contract }], settings).positions[0].warnings).toEqual([
      expect.stringContaining("could not reuse"),
    ]);
  });

  test("fix an average's passed dates at the spot", () => {
    const asian = { ...call, kind: "asian", average: "arithmetic", fixings: [0.25, 1] };
    // (100 + S)/2 − 105 is half of S − 110.
    const expected = price(MODEL, MARKET, { type: "call", strike: 110, maturity: 0.5 }) / 2;
    const settings = { monteCarlo: { paths: 100_000 } };
    const { standardError } = priceBook(MODEL, MARKET, [{ contract: asian }], settings).positions[0];
    expect(Math.abs(after({ time: 0.5 }, asian, MODEL, MARKET, settings) - expected)).toBeLessThan(4 * standardError);
  });

  test.each(CONTRACTS.filter(({ payoff }) => payoff !== undefined))(
    "leave an expired $contract.kind its payoff",
    ({ contract, payoff }) => {
      const settings = { monteCarlo: { paths: 500 }, tolerance: 1e-3 };
      expect(after({ time: 2 }, contract, MODEL, MARKET, settings)).toBeCloseTo(payoff, 3);
      expect(after({ time: 0.6 }, contract, MODEL, MARKET, settings)).not.toBeNaN();
    },
  );

  test("that make no sense are refused at once", () => {
    expect(() => after({ spot: -1 }, call)).toThrow(/scenarios\[0\].spot is -1/);
    expect(() => after({ volatility: 0.1 }, call)).toThrow(/no field "volatility"/);
  });
});

test("a misnamed quantity is an error, not one contract", () => {
  const [row] = priceBook(MODEL, MARKET, [{ contract: call, qty: -5 }]).positions;
  expect(row.error.message).toContain("call it quantity");
});
