import { blackPrice, normalCdf } from "@heston/black";
import { bates, blackScholes } from "@heston/charfn";
import { digitalPrice, forwardStartPrice, geometricAsianPrice, price } from "@heston/inversion";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { monteCarloPrice } from "../src/index";
import { CALL, evenly, expectError, expectWithinError, FLAT, MARKET, model, SET_A } from "./cases";

const BLACK = blackScholes({ vol: 0.25 });
const BATES = bates({ ...SET_A.parameters, jumpIntensity: 1, jumpLogMean: -0.1, jumpLogStdDev: 0.1 });
const FIXINGS = [0.1, 0.25, 0.7, 0.9];
const clamp = (x, low, high) => Math.min(Math.max(x, low), high);
const returnsOf = (spots) => spots.slice(0, 4).map((spot, k) => spot / (spots[k - 1] ?? 100) - 1);
const grown = (time) => Math.exp(0.05 * (1 - time));

test.each([
  [{ kind: "digital", ...CALL, strike: 110 }, digitalPrice],
  [{ kind: "digital", ...CALL, type: "put", payout: "asset" }, digitalPrice],
  [
    { kind: "forward-start", type: "put", moneyness: 0.9, start: 0.4, maturity: 1, underlying: "return" },
    forwardStartPrice,
  ],
  [{ kind: "asian", ...CALL, type: "put", average: "geometric", fixings: [0, ...FIXINGS] }, geometricAsianPrice],
])("%j matches its closed form under Bates", (contract, closedForm) => {
  expectWithinError(monteCarloPrice(BATES, MARKET, contract), closedForm(BATES, MARKET, contract));
});

describe("each contract pays what its terms say, path by path", () => {
  const barrier = { kind: "barrier", ...CALL, fixings: FIXINGS, rebate: 3 };
  const hit = (spots, touches) => FIXINGS.find((_, k) => touches(spots[k]));
  const vanilla = (spots) => Math.max(spots[4] - 100, 0);
  const note = {
    kind: "autocallable",
    fixings: FIXINGS,
    maturity: 1,
    strike: 105,
    autocallBarrier: 108,
    protectionBarrier: 80,
    coupon: 0.02,
  };
  function autocall(spots, couponBarrier, memory) {
    let [total, lastPaid] = [0, -1];
    for (const [k, time] of FIXINGS.entries()) {
      if (spots[k] >= couponBarrier) [total, lastPaid] = [total + grown(time) * 0.02 * (memory ? k - lastPaid : 1), k];
      if (spots[k] >= 108) return total + grown(time);
    }
    return total + (spots[4] < 80 ? spots[4] / 105 : 1);
  }
  const squares = (values) => values.reduce((sum, x) => sum + x * x, 0);

  test.each([
    [
      { kind: "asian", ...CALL, average: "arithmetic", fixings: FIXINGS },
      (s) => Math.max((s[0] + s[1] + s[2] + s[3]) / 4 - 100, 0),
    ],
    [
      { ...barrier, barrier: 115, direction: "up", knock: "out" },
      (s) => (hit(s, (x) => x >= 115) ? 3 * grown(hit(s, (x) => x >= 115)) : vanilla(s)),
    ],
    [{ ...barrier, barrier: 101, direction: "down", knock: "in" }, (s) => (hit(s, (x) => x <= 101) ? vanilla(s) : 3)],
    [
      {
        ...barrier,
        kind: "double-barrier",
        lowerBarrier: 90,
        upperBarrier: 120,
        knock: "out",
        rebatePaid: "at-maturity",
      },
      (s) => (hit(s, (x) => x <= 90 || x >= 120) ? 3 : vanilla(s)),
    ],
    [{ kind: "lookback", ...CALL, strike: 95, fixings: FIXINGS }, (s) => Math.max(100, ...s.slice(0, 4)) - 95],
    [
      { kind: "lookback", type: "call", maturity: 1, fixings: FIXINGS },
      (s) => Math.max(s[4] - Math.min(100, ...s.slice(0, 4)), 0),
    ],
    [
      {
        kind: "cliquet",
        fixings: FIXINGS,
        maturity: 1,
        localFloor: -0.05,
        localCap: 0.08,
        globalFloor: 0,
        globalCap: 0.15,
      },
      (s) =>
        clamp(
          returnsOf(s).reduce((sum, r) => sum + clamp(r, -0.05, 0.08), 0),
          0,
          0.15,
        ),
    ],
    [note, (s) => autocall(s, 108, false)],
    [{ ...note, couponBarrier: 95, memory: true }, (s) => autocall(s, 95, true)],
    [
      { kind: "volatility-swap", strike: 0.2, maturity: 1, fixings: FIXINGS },
      (s) => Math.sqrt(squares(returnsOf(s).map(Math.log1p))) - 0.2,
    ],
    [
      {
        kind: "variance-option",
        type: "put",
        strike: 0.06,
        maturity: 1,
        fixings: FIXINGS,
        returns: "simple",
        accrued: { time: 0.5, variance: 0.03 },
      },
      (s) => Math.max(0.06 - (0.015 + squares(returnsOf(s))) / 1.5, 0),
    ],
  ])("%j", (contract, payment) => {
    const written = {
      kind: "custom",
      maturity: 1,
      fixings: [...FIXINGS, 1],
      payoff: ({ spots }) => payment(Array.from(spots)),
    };
    const [builtIn, custom] = monteCarloPrice(BATES, MARKET, [contract, written], { paths: 2000 });
    expect(builtIn.price).toBeCloseTo(custom.price, 10);
    expect(builtIn.standardError).toBeCloseTo(custom.standardError, 10);
  });
});

test("a continuous lookback has Goldman, Sosin and Gatto's price even in two steps", () => {
  const [b, s] = [0.03, 0.25];
  const a1 = (b + (s * s) / 2) / s;
  const premium =
    ((100 * Math.exp(-0.05) * s * s) / (2 * b)) * (normalCdf((2 * b) / s - a1) - Math.exp(b) * normalCdf(-a1));
  const floating = blackPrice(s, MARKET, CALL) + premium;
  const contracts = [
    { kind: "lookback", type: "call", maturity: 1 },
    { kind: "lookback", ...CALL, type: "put" },
  ];
  const [call, put] = monteCarloPrice(BLACK, MARKET, contracts, { steps: 2, paths: 400_000 });
  expectWithinError(call, floating);
  expectWithinError(put, floating + 100 * (Math.exp(-0.05) - Math.exp(-0.02)));
});

test("a rebate at the hit has Reiner and Rubinstein's price", () => {
  const mu = 0.03 / 0.0625 - 0.5;
  const lambda = Math.sqrt(mu * mu + 0.1 / 0.0625);
  const z = Math.log(0.9) / 0.25 + lambda * 0.25;
  const oneTouch = 0.9 ** (mu + lambda) * normalCdf(z) + 0.9 ** (mu - lambda) * normalCdf(z - 0.5 * lambda);
  const option = { kind: "barrier", ...CALL, strike: 1e6, barrier: 90, direction: "down", knock: "out", rebate: 1 };
  expectWithinError(monteCarloPrice(BLACK, MARKET, option, { steps: 16, paths: 200_000 }), oneTouch);
});

test("a narrow double barrier needs no more than one step", () => {
  const option = { kind: "double-barrier", ...CALL, maturity: 0.5, lowerBarrier: 80, upperBarrier: 120, knock: "out" };
  expectWithinError(monteCarloPrice(BLACK, { spot: 100, rate: 0.1 }, option, { steps: 1, sobol: true }), 1.5098, 1e-4);
});

test("a continuous barrier under a strong skew matches finite differences on few steps", () => {
  const option = { kind: "barrier", ...CALL, barrier: 120, direction: "up", knock: "out" };
  const market = { spot: 100, rate: 0.05, dividendYield: 0.01 };
  expectWithinError(monteCarloPrice(model(0.04, 2.5, 0.04, 0.66, -0.8), market, option, { steps: 32 }), 3.8146, 0.001);
});

test("a continuous lookback under a strong skew hardly depends on the steps", () => {
  const option = { kind: "lookback", type: "put", maturity: 1 };
  const [coarse, fine] = [16, 64].map((steps) =>
    monteCarloPrice(model(0.04, 2.5, 0.04, 0.66, -0.8), MARKET, option, { steps, sobol: true, paths: 2 ** 14 }),
  );
  expectWithinError(coarse, fine.price, 4 * fine.standardError);
});

test("knock-in and knock-out make a European, on the same paths", () => {
  const property = fc.property(
    fc.integer({ min: 60, max: 140 }),
    fc.constantFrom("up", "down"),
    fc.nat(),
    (barrier, direction, seed) => {
      const barriers = ["in", "out"].map((knock) => ({ kind: "barrier", ...CALL, barrier, direction, knock }));
      const [knockIn, knockOut, european] = monteCarloPrice(BATES, MARKET, [...barriers, CALL], {
        paths: 256,
        steps: 8,
        seed,
      });
      expect(knockIn.price + knockOut.price).toBeCloseTo(european.price, 10);
    },
  );
  fc.assert(property, { numRuns: 30 });
});

test("a lookback whose strike is JSON's null has a floating strike", () => {
  const [missing, empty] = monteCarloPrice(
    SET_A,
    MARKET,
    [undefined, null].map((strike) => ({ kind: "lookback", ...CALL, strike })),
    { paths: 256 },
  );
  expect(empty).toEqual(missing);
});

test("a spot at the barrier has touched it", () => {
  const option = { kind: "barrier", ...CALL, barrier: 100, direction: "down", knock: "out", rebate: 2 };
  expect(monteCarloPrice(SET_A, MARKET, option, { paths: 256 })).toMatchObject({
    price: 2,
    standardError: 0,
    warnings: [],
  });
});

test("continuous realised variance has its mean, jumps included", () => {
  const swap = { kind: "variance-swap", strike: 0, maturity: 1 };
  expectWithinError(monteCarloPrice(BATES, FLAT, swap), 0.0486466472 + 0.02);
  expectWithinError(monteCarloPrice(SET_A, FLAT, { ...swap, kind: "volatility-swap" }), 0.21570648);
});

test("fixings lie on the grid, whatever the steps", () => {
  const seen = [];
  const spy = { kind: "custom", maturity: 1, payoff: ({ times }) => seen.push(Array.from(times)) };
  const [{ steps }] = monteCarloPrice(SET_A, FLAT, [spy, { kind: "cliquet", maturity: 1, fixings: [0.123, 0.5] }], {
    steps: 2,
    paths: 2,
  });
  expect([steps, seen[0]]).toEqual([3, [0, 0.123, 0.5, 1]]);
  const monthly = { kind: "cliquet", maturity: 0.7, fixings: evenly(12, 0.7) };
  expect(monteCarloPrice(SET_A, FLAT, monthly, { steps: 36, paths: 2 }).steps).toBe(36);
});

test("a custom payoff may simulate too, and must return a number", () => {
  const terminal = { kind: "custom", maturity: 1, fixings: [1], payoff: ({ spots }) => spots[0] };
  const nested = {
    ...terminal,
    payoff: ({ spots }) => spots[0] + 0 * monteCarloPrice(BLACK, FLAT, CALL, { paths: 2, steps: 1 }).price,
  };
  const settings = { paths: 300, steps: 2 };
  expect(monteCarloPrice(SET_A, FLAT, [nested, CALL], settings)).toEqual(
    monteCarloPrice(SET_A, FLAT, [terminal, CALL], settings),
  );
  expectError(
    () => monteCarloPrice(SET_A, FLAT, { ...terminal, payoff: () => undefined }),
    "invalid-argument",
    /payoff returned undefined/,
  );
});

test("at maturity 0 every option is worth its payment", () => {
  const now = { ...CALL, strike: 90, maturity: 0 };
  const contracts = [
    now,
    { ...now, kind: "american" },
    { ...now, kind: "lookback" },
    { ...now, kind: "asian", average: "arithmetic", fixings: "continuous" },
  ];
  for (const sobol of [false, true]) {
    for (const result of monteCarloPrice(SET_A, MARKET, contracts, { paths: 64, sobol, controlVariates: true }))
      expect(result).toMatchObject({ price: 10, standardError: 0 });
  }
});

describe("early exercise and cash dividends", () => {
  const still = model(0, 0, 0, 0, 0);
  const paying = { spot: 100, rate: 0.05, dividends: [{ time: 0.5, amount: 10 }] };
  const settings = { paths: 256, steps: 4, trainingPaths: 256 };

  test("a fixing at a dividend sees the spot after the drop, which stops at zero", () => {
    const [call, put] = ["call", "put"].map((type) => ({ type, strike: 50, maturity: 0.5 }));
    expect(monteCarloPrice(still, paying, call, settings).price).toBeCloseTo(100 - 60 * Math.exp(-0.025), 10);
    expect(monteCarloPrice(still, { ...paying, spot: 5 }, put, settings).price).toBeCloseTo(50 * Math.exp(-0.025), 10);
  });

  test("an American call is exercised just before a dividend, and a Bermudan only after it", () => {
    const call = { ...CALL, strike: 50 };
    const contracts = [
      { ...call, kind: "american" },
      { ...call, kind: "bermudan", exerciseTimes: [0.5] },
    ];
    const [american, bermudan] = monteCarloPrice(still, paying, contracts, settings);
    expect(american.price).toBeCloseTo(100 - 50 * Math.exp(-0.025), 10);
    expect(bermudan.price).toBeCloseTo(100 - 10 * Math.exp(-0.025) - 50 * Math.exp(-0.05), 10);
  });

  test("a dividend can knock an option out", () => {
    const option = { kind: "barrier", ...CALL, barrier: 95, direction: "down", knock: "out", rebate: 1 };
    expect(monteCarloPrice(still, paying, option, settings).price).toBeCloseTo(Math.exp(-0.025), 10);
  });

  test.each([0, 0.05])("an American call without dividends is never exercised early, at a rate of %d", (rate) => {
    const [american, european] = monteCarloPrice(SET_A, { spot: 100, rate }, [{ ...CALL, kind: "american" }, CALL], {
      paths: 4096,
      steps: 16,
      trainingPaths: 2048,
    });
    expect(american.price).toBe(european.price);
  });

  test("a rule fitted on few paths gains nothing by foresight", () => {
    const option = { kind: "bermudan", ...CALL, type: "put", exerciseTimes: evenly(10) };
    const market = { spot: 100, rate: 0.001 };
    const prices = Array.from(
      { length: 100 },
      (_, seed) => monteCarloPrice(SET_A, market, option, { paths: 256, steps: 10, trainingPaths: 256, seed }).price,
    );
    // Early exercise adds at most the interest on the strike.
    expect(prices.reduce((sum, x) => sum + x) / 100).toBeLessThan(
      price(SET_A, market, { ...CALL, type: "put" }) + 0.1 + 0.25,
    );
  });
});

test.each([
  [{ kind: "vix-future", maturity: 1 }, {}, "unsupported", /variancePrice/],
  [[], {}, "invalid-argument", /contracts.length/],
  [undefined, {}, "invalid-argument", /contract is missing/],
  [{ kind: "custom", maturity: 1 }, {}, "invalid-argument", /payoff/],
  [CALL, { path: 10 }, "invalid-argument", /no field "path"/],
  [CALL, { paths: 1.5 }, "invalid-argument", /paths is 1.5/],
  [CALL, { scheme: "eular" }, "invalid-argument", /"euler"/],
  [CALL, { seed: NaN }, "invalid-argument", /seed/],
  [CALL, { sobol: "yes" }, "invalid-argument", /true or false/],
  [CALL, { steps: 1e9 }, "limit-exceeded", /steps/],
  [{ ...CALL, kind: "american" }, { trainingPaths: 1e7 }, "limit-exceeded", /trainingPaths/],
])("%j with %j is refused", (contract, settings, code, message) => {
  expectError(() => monteCarloPrice(SET_A, MARKET, contract, settings), code, message);
});

test("a last date that passes the maturity by rounding is the maturity", () => {
  const contractsOn = (dates) => [
    { kind: "asian", ...CALL, maturity: 0.3, average: "arithmetic", fixings: dates },
    { kind: "bermudan", ...CALL, maturity: 0.3, exerciseTimes: dates },
    { kind: "variance-swap", strike: 0, maturity: 0.3, fixings: dates },
  ];
  const pricesOn = (dates) => monteCarloPrice(SET_A, MARKET, contractsOn(dates), { paths: 512, trainingPaths: 512 });
  expect(pricesOn([0.1, 0.2, 3 * 0.1])).toEqual(pricesOn([0.1, 0.2, 0.3]));
  expect(() => pricesOn([0.1, 0.3, 3 * 0.1])).toThrow(/fixings\[2\]/);
  expect(() => pricesOn([0.1, 0.3000001])).toThrow(/fixings\[1\]/);
});
