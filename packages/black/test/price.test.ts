import { relativeError } from "@heston/reference";
import { expect, test } from "vitest";
import { blackGreeks, blackPrice } from "../src/index";
import { normalisedPrice } from "../src/normalised";
import reference from "./reference.json";

const market = { spot: 100, rate: 0.05, dividendYield: 0.02 };

test("prices keep their relative accuracy in the wings", () => {
  for (const [k, s, logPrice] of reference.logCall.filter((row) => row[2] > -700)) {
    expect(relativeError(normalisedPrice(k, s), Math.exp(logPrice))).toBeLessThan(6e-16 * (2 - logPrice));
  }
});

test("Hull's example, and parity", () => {
  const terms = { strike: 40, maturity: 0.5 };
  const call = blackPrice(0.2, { spot: 42, rate: 0.1 }, { type: "call", ...terms });
  const put = blackPrice(0.2, { spot: 42, rate: 0.1 }, { type: "put", ...terms });
  expect(call).toBeCloseTo(4.76, 2);
  expect(call - put).toBeCloseTo(42 - 40 * Math.exp(-0.05), 13);
});

test.each(["call", "put"])("a %s's Greeks match differences of its price", (type) => {
  const at = ({ spot = 0, vol = 0, rate = 0, time = 0 }) =>
    blackGreeks(
      0.3 + vol,
      { ...market, spot: 100 + spot, rate: 0.05 + rate },
      { type, strike: 110, maturity: 1.5 - time },
    );
  const slope = (field, input) => (at({ [input]: 1e-5 })[field] - at({ [input]: -1e-5 })[field]) / 2e-5;
  const definitions = {
    delta: ["price", "spot"],
    gamma: ["delta", "spot"],
    theta: ["price", "time"],
    rho: ["price", "rate"],
    vega: ["price", "vol"],
    vanna: ["delta", "vol"],
    volga: ["vega", "vol"],
  };
  for (const [name, [field, input]] of Object.entries(definitions)) {
    expect(relativeError(at({})[name], slope(field, input)), name).toBeLessThan(1e-7);
  }
});

test("no vol or no time leaves the payoff on the forward", () => {
  expect(blackGreeks(0.2, market, { type: "put", strike: 110, maturity: 0 })).toMatchObject({
    price: 10,
    delta: -1,
    gamma: 0,
  });
  const flat = blackGreeks(0, { spot: 100 }, { type: "call", strike: 100, maturity: 1 });
  expect(flat).toMatchObject({ price: 0, delta: 0.5, gamma: 0, volga: 0 });
  expect(() => blackPrice(-0.1, market, { type: "put", strike: 1, maturity: 1 })).toThrow(/vol is -0.1/);
});
