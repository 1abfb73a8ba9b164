import { blackScholes, heston, piecewiseHeston } from "@heston/charfn";
import { price } from "@heston/inversion";
import { pdePrice } from "@heston/pde";
import { expect, test } from "vitest";
import { call, equity, evenTimes, expectPrice, market, put, quick } from "./helpers";

const american = { kind: "american", ...put };

/** A Cox–Ross–Rubinstein tree, averaged over two sizes to cancel its odd–even swing. */
function treePrice(vol, { spot, rate, dividendYield }, { type, strike, maturity, exerciseTimes }) {
  const onTree = (steps) => {
    const dt = maturity / steps;
    const up = Math.exp(vol * Math.sqrt(dt));
    const p = (Math.exp((rate - dividendYield) * dt) - 1 / up) / (up - 1 / up);
    const discount = Math.exp(-rate * dt);
    const sign = type === "call" ? 1 : -1;
    const exerciseSteps = exerciseTimes?.map((time) => Math.round(time / dt));
    const values = Float64Array.from({ length: steps + 1 }, (_, k) =>
      Math.max(sign * (spot * up ** (2 * k - steps) - strike), 0),
    );
    for (let n = steps - 1; n >= 0; n--) {
      const mayExercise = exerciseSteps?.includes(n) ?? true;
      for (let k = 0, level = spot / up ** n; k <= n; k++, level *= up * up) {
        values[k] = discount * (p * values[k + 1] + (1 - p) * values[k]);
        if (mayExercise) values[k] = Math.max(values[k], sign * (level - strike));
      }
    }
    return values[0];
  };
  return (onTree(4000) + onTree(4001)) / 2;
}

test.each([
  ["a put", market, american],
  ["a call with a high yield", { spot: 100, rate: 0.01, dividendYield: 0.07 }, { ...american, ...call }],
  ["a call under a negative rate", { spot: 100, rate: -0.03, dividendYield: 0 }, { ...american, ...call }],
  ["a put above two boundaries", { spot: 100, rate: -0.02, dividendYield: -0.06 }, american],
  ["a put below two boundaries", { spot: 30, rate: -0.02, dividendYield: -0.06 }, american],
  ["a Bermudan put", market, { ...put, kind: "bermudan", exerciseTimes: [0.25, 0.5, 0.75] }],
])("%s agrees with a binomial tree", (_, market, contract) => {
  expectPrice(pdePrice(blackScholes({ vol: 0.2 }), market, contract), treePrice(0.2, market, contract), {
    slack: 5e-4,
  });
});

test.each([
  [0.01, 0.08, 50],
  [0.3, 0.15, 80],
])("a long put at vol %d is Merton's perpetual put, with its boundary", (vol, rate, maturity) => {
  const power = (2 * rate) / vol ** 2;
  const boundary = (100 * power) / (1 + power);
  const settings = { keepExerciseBoundary: true };
  const result = pdePrice(blackScholes({ vol }), { spot: 100, rate }, { ...american, maturity }, settings);
  expectPrice(result, (100 - boundary) * (boundary / 100) ** power, { within: 0.02 });
  expect(Math.abs(result.exerciseBoundary.spots[0] - boundary)).toBeLessThan(0.03 * (100 - boundary));
});

test("put–call symmetry holds with stochastic variance", () => {
  // Under the share measure 1/S is Heston with κ − ρσ, the same κθ, and −ρ.
  const { v0, kappa, theta, sigma, rho } = equity.parameters;
  const reversion = kappa - rho * sigma;
  const mirror = heston({ v0, kappa: reversion, theta: (kappa * theta) / reversion, sigma, rho: -rho });
  const thePut = pdePrice(equity, market, { ...american, strike: 105 }, quick);
  const theCall = pdePrice(mirror, { spot: 105, rate: 0.02, dividendYield: 0.05 }, { ...american, ...call }, quick);
  expectPrice(thePut, theCall.price, { slack: theCall.errorEstimate, within: 0.01 });
});

test("more exercise dates are worth more, and approach the American price", () => {
  const bermudan = (count) =>
    pdePrice(equity, market, { ...put, kind: "bermudan", exerciseTimes: evenTimes(count) }, quick).price;
  const [one, four, twenty, forty] = [1, 4, 20, 40].map(bermudan);
  expect(Math.abs(one - price(equity, market, put))).toBeLessThan(0.01);
  expect([four > one, twenty > four, forty > twenty]).toEqual([true, true, true]);
  expect(Math.abs(2 * forty - twenty - pdePrice(equity, market, american, quick).price)).toBeLessThan(0.003);
});

test("a call on a stock that pays nothing is European, whether or not it is solved as American", () => {
  const noYield = { spot: 100, rate: 0.05 };
  const contract = { ...american, ...call };
  expectPrice(pdePrice(equity, noYield, contract), price(equity, noYield, call));
  const solved = pdePrice(equity, noYield, contract, { ...quick, keepExerciseBoundary: true });
  expectPrice(solved, price(equity, noYield, call), { within: 0.01 });
  expect(new Set(solved.exerciseBoundary.spots)).toEqual(new Set([Infinity]));
});

test("deep in the money the put is exercised at once", () => {
  const exercised = { price: 50, delta: -1, gamma: 0, theta: 0, vega: 0 };
  expect(pdePrice(equity, { ...market, spot: 50 }, american)).toMatchObject(exercised);
  const bermudan = { ...put, kind: "bermudan", exerciseTimes: [0, 0.5] };
  expect(pdePrice(equity, { ...market, spot: 50 }, bermudan)).toMatchObject(exercised);
  expect(pdePrice(equity, { ...market, spot: 50 }, { ...bermudan, exerciseTimes: [0.5] }).price).toBeLessThan(49);
});

test("an American put's Greeks match its bumped prices", () => {
  const settings = { tolerance: 3e-5 };
  const at = ({ spot = 100, vol = 0.2, maturity = 1 }) =>
    pdePrice(heston({ ...equity.parameters, v0: vol ** 2 }), { ...market, spot }, { ...american, maturity }, settings);
  const centre = at({});
  const [down, up] = [at({ spot: 99 }), at({ spot: 101 })];
  expect(centre.delta).toBeCloseTo((up.price - down.price) / 2, 3);
  expect(centre.gamma).toBeCloseTo((up.delta - down.delta) / 2, 4);
  expect(centre.theta).toBeCloseTo((at({ maturity: 0.95 }).price - at({ maturity: 1.05 }).price) / 0.1, 2);
  expect(centre.vega).toBeCloseTo((at({ vol: 0.21 }).price - at({ vol: 0.19 }).price) / 0.02, 1);
});

test("theta leaves curves and pieces where they are, and brings dividends nearer", () => {
  const { v0, ...first } = equity.parameters;
  const pieces = [
    { until: 0.4, ...first },
    { until: 2, kappa: 3, theta: 0.1, sigma: 0.3, rho: -0.2 },
  ];
  const rate = { maturities: [0.3, 2], rates: [0.01, 0.07] };
  const after = (time) =>
    pdePrice(
      piecewiseHeston({ v0, pieces }),
      { spot: 100, rate, dividends: [{ time: 0.6 - time, amount: 2 }] },
      { ...american, maturity: 1 - time },
      { tolerance: 3e-5 },
    );
  expect(after(0).theta).toBeCloseTo((after(0.03).price - after(-0.03).price) / 0.06, 1);
});

test("the put's boundary rises with time, falls with variance, and parts exercise from waiting", () => {
  const { exerciseBoundary } = pdePrice(equity, market, american, { ...quick, keepExerciseBoundary: true });
  const { times, spots, variances, spotsByVariance } = exerciseBoundary;
  expect(times[0]).toBe(0);
  expect(spotsByVariance).toHaveLength(variances.length);
  for (let k = 5; k < times.length; k += 5) expect(spots[k]).toBeGreaterThan(spots[k - 5]);
  expect(spots.at(-1)).toBeLessThan(100);
  for (let j = 3; j < variances.length; j += 3) expect(spotsByVariance[j][0]).toBeLessThan(spotsByVariance[j - 3][0]);
  const timeValue = (spot) => pdePrice(equity, { ...market, spot }, american, quick).price - (100 - spot);
  expect(timeValue(spots[0] - 1)).toBe(0);
  expect(timeValue(spots[0] + 1)).toBeGreaterThan(0);
});

test("a Bermudan boundary lies where the European that remains is worth the exercise value", () => {
  const contract = { ...put, kind: "bermudan", exerciseTimes: [0.5] };
  const settings = { tolerance: 1e-6, keepExerciseBoundary: true };
  const { times, spots } = pdePrice(equity, market, contract, settings).exerciseBoundary;
  expect([...times]).toEqual([0.5]);
  expect(price(equity, { ...market, spot: spots[0] }, { ...put, maturity: 0.5 })).toBeCloseTo(100 - spots[0], 2);
});
