import { bates, doubleHeston } from "@heston/charfn";
import { pdePrice } from "@heston/pde";
import { expect, test } from "vitest";
import { call, equity, evenTimes, market, put, quick } from "./helpers";

const failure = (code, pattern) => expect.objectContaining({ code, message: expect.stringMatching(pattern) });
const barrier = { kind: "barrier", ...call, strike: 90, barrier: 120, direction: "up", rebate: 2 };

test.each([
  [{ ...call, strike: 90 }, 10, 1],
  [{ ...put, strike: 90, kind: "american" }, 0, 0],
  [{ ...put, strike: 110, kind: "bermudan", exerciseTimes: [0] }, 10, -1],
  [{ ...call, strike: 90, kind: "digital" }, 1, 0],
  [{ ...call, strike: 90, kind: "digital", payout: "asset" }, 100, 1],
  [{ ...barrier, knock: "out" }, 10, 1],
  [{ ...barrier, knock: "in" }, 2, 0],
  [{ ...barrier, knock: "in", barrier: 100 }, 10, 1],
])("at maturity 0, %j is its payoff", (contract, price, delta) => {
  const result = pdePrice(equity, market, { ...contract, maturity: 0 });
  expect(result).toEqual({ price, delta, gamma: 0, theta: 0, vega: 0, errorEstimate: 0, warnings: [] });
});

test.each([1e-200, 1e200])("the price scales with a spot and strike of %d", (level) => {
  const american = { ...put, kind: "american", maturity: 0.1 };
  const scaled = pdePrice(equity, { ...market, spot: level }, { ...american, strike: level });
  expect((100 * scaled.price) / level).toBeCloseTo(pdePrice(equity, market, american).price, 8);
});

test("other models and contracts are sent to an engine that takes them", () => {
  const model = doubleHeston({ factors: [equity.parameters, equity.parameters] });
  expect(() => pdePrice(model, market, put)).toThrow(failure("unsupported", /double-heston.*@heston\/inversion/));
  const asian = { ...put, kind: "asian", average: "arithmetic", fixings: [1] };
  expect(() => pdePrice(equity, market, asian)).toThrow(failure("unsupported", /monteCarloPrice/));
  expect(() => pdePrice(equity.parameters, market, put)).toThrow(failure("invalid-argument", /not a model/));
});

test.each([
  [{ steps: 100 }, /no field "steps"/],
  [{ scheme: "crank-nicolson" }, /settings.scheme.*"douglas"/],
  [{ tolerance: 0 }, /settings.tolerance is 0/],
  [{ keepGrid: "yes" }, /settings.keepGrid/],
  [{ gridSize: { spot: 100, variance: 50 } }, /gridSize.time is missing/],
  [{ gridSize: { spot: 1e6, variance: 50, time: 10 } }, /gridSize.spot.*at most 2000/],
])("the settings %j are refused", (settings, pattern) => {
  expect(() => pdePrice(equity, market, put, settings)).toThrow(failure("invalid-argument", pattern));
});

test("input past a limit is refused at once", () => {
  const bermudan = { ...put, kind: "bermudan", exerciseTimes: evenTimes(5001) };
  expect(() => pdePrice(equity, market, bermudan)).toThrow(failure("limit-exceeded", /5001.*at most 5000/));
  const jumpy = bates({ ...equity.parameters, jumpIntensity: 2000, jumpLogMean: 0, jumpLogStdDev: 0.01 });
  expect(() => pdePrice(jumpy, market, put)).toThrow(failure("limit-exceeded", /expected jumps/));
  const gridSize = { spot: 2000, variance: 500, time: 10_000 };
  expect(() => pdePrice(equity, market, put, { gridSize })).toThrow(failure("limit-exceeded", /gridSize/));
});

test("a missed tolerance is a warning", () => {
  const { warnings } = pdePrice(equity, market, put, { tolerance: 1e-6, gridSize: { spot: 20, variance: 8, time: 4 } });
  expect(warnings).toEqual([expect.stringMatching(/may be off by .* more than the 0.00010 aimed for/)]);
});

test("a grid that was returned outlives later solves", () => {
  const { grid } = pdePrice(equity, market, put, { keepGrid: true });
  const copy = structuredClone(grid);
  pdePrice(equity, market, call, { gridSize: { spot: 400, variance: 100, time: 2 } });
  expect(grid).toEqual(copy);
});

test.each([1e-300, 1e-17, 1e-13])("a date %d years away leaves theta as it is for one a minute away", (soon) => {
  const thetas = (time) => [
    pdePrice(equity, market, { ...barrier, knock: "out", fixings: [time, 1] }, quick).theta,
    pdePrice(equity, market, { kind: "bermudan", ...put, exerciseTimes: [time, 0.5] }, quick).theta,
    pdePrice(equity, { ...market, dividends: [{ time, amount: 2 }] }, put, quick).theta,
  ];
  const expected = thetas(2e-6);
  for (const [k, theta] of thetas(soon).entries()) expect(theta).toBeCloseTo(expected[k], 2);
});

test("a last fixing that passes the maturity by rounding is the maturity", () => {
  const priceOn = (last) =>
    pdePrice(equity, market, { ...barrier, knock: "out", maturity: 0.3, fixings: [0.1, last] }, quick);
  expect(priceOn(3 * 0.1)).toEqual(priceOn(0.3));
});
