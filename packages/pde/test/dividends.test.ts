import { blackPrice, normalPdf } from "@heston/black";
import { blackScholes } from "@heston/charfn";
import { price } from "@heston/inversion";
import { pdePrice } from "@heston/pde";
import { expect, test } from "vitest";
import { call, equity, expectPrice, market, put, quick } from "./helpers";

const paying = (...dividends) => ({ ...market, dividends: dividends.map(([time, amount]) => ({ time, amount })) });

/** Today's Black–Scholes value of `valueThen(spot)` in half a year, by the midpoint rule. */
function halfYearValue(vol, valueThen) {
  let sum = 0;
  for (let z = -8 + 0.001; z < 8; z += 0.002) {
    sum += 0.002 * normalPdf(z) * valueThen(100 * Math.exp((0.03 - vol ** 2 / 2) / 2 + vol * Math.SQRT1_2 * z));
  }
  return Math.exp(-0.025) * sum;
}

test.each([4, 70])("a dividend of %d drops the spot, to zero at the least", (amount) => {
  const after = (spot) =>
    spot > amount
      ? blackPrice(0.4, { ...market, spot: spot - amount }, { ...put, maturity: 0.5 })
      : 100 * Math.exp(-0.025);
  expectPrice(pdePrice(blackScholes({ vol: 0.4 }), paying([0.5, amount]), put), halfYearValue(0.4, after));
});

test("an American call is exercised just before a dividend, and a Bermudan only after it", () => {
  const rates = { spot: 100, rate: 0.05 };
  const withDividend = { ...rates, dividends: [{ time: 0.5, amount: 8 }] };
  // Scaling the spot turns the helper's carry of 3% into this market's 5%.
  const grown = (valueThen) => halfYearValue(0.2, (spot) => valueThen(spot * Math.exp(0.01)));
  const held = (spot) => blackPrice(0.2, { ...rates, spot: spot - 8 }, { ...call, maturity: 0.5 });
  const model = blackScholes({ vol: 0.2 });
  const american = pdePrice(model, withDividend, { kind: "american", ...call });
  const bermudan = pdePrice(model, withDividend, { kind: "bermudan", ...call, exerciseTimes: [0.5] });
  const exercisedOrHeld = (spot) => Math.max(spot - 100, held(spot));
  expectPrice(american, grown(exercisedOrHeld));
  expectPrice(bermudan, grown(held));
});

test("a dividend at maturity raises the strike, one at once lowers the spot, and a later one does nothing", () => {
  expectPrice(pdePrice(equity, paying([1, 2], [1, 3]), call), price(equity, market, { ...call, strike: 105 }));
  expectPrice(pdePrice(equity, paying([1e-9, 30]), put), price(equity, { ...market, spot: 70 }, put));
  expect(pdePrice(equity, paying([1.5, 5]), call)).toEqual(pdePrice(equity, market, call));
});

test("put–call parity holds with dividends given in any order", () => {
  const withDividends = paying([0.8, 3], [0.3, 2]);
  const [theCall, thePut] = [call, put].map((option) => pdePrice(equity, withDividends, option));
  const forward = 100 * Math.exp(0.03) - 3 * Math.exp(0.03 * 0.2) - 2 * Math.exp(0.03 * 0.7);
  expect(theCall.price - thePut.price).toBeCloseTo(Math.exp(-0.05) * (forward - 100), 4);
});

test("a dividend can knock an option out, or in", () => {
  const contract = { kind: "barrier", ...put, barrier: 90, direction: "down", knock: "out", rebate: 2 };
  expectPrice(pdePrice(equity, paying([1e-6, 15]), contract, quick), 2, { within: 0.01 });
  const into = pdePrice(equity, paying([1e-6, 15]), { ...contract, knock: "in" }, quick);
  expectPrice(into, price(equity, { ...market, spot: 85 }, put), { within: 0.01 });
});
