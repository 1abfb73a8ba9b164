import { normalCdf } from "@heston/black";
import { blackScholes, heston } from "@heston/charfn";
import { digitalPrice, price } from "@heston/inversion";
import { pdePrice } from "@heston/pde";
import { expect, test } from "vitest";
import { call, equity, expectPrice, market, put, quick } from "./helpers";

const downAndOut = { kind: "barrier", ...call, barrier: 90, direction: "down", knock: "out" };
const upAndOut = { kind: "barrier", ...call, barrier: 125, direction: "up", knock: "out" };
const corridor = { kind: "double-barrier", ...put, lowerBarrier: 75, upperBarrier: 115, knock: "out" };

test.each([0.3, 1.2])("with ρ = 0 and no carry, barriers obey put–call symmetry at σ = %d", (sigma) => {
  // Carr, Ellis and Gupta (1998): a down-and-in call is K/B puts struck at B²/K, and the reverse for an up-and-in put.
  const model = heston({ ...equity.parameters, sigma, rho: 0 });
  const flat = { spot: 100, rate: 0.03, dividendYield: 0.03 };
  const mirror = (type, barrier) => (100 / barrier) * price(model, flat, { ...put, type, strike: barrier ** 2 / 100 });
  expectPrice(pdePrice(model, flat, { ...downAndOut, knock: "in" }), mirror("put", 90));
  expectPrice(pdePrice(model, flat, { ...upAndOut, ...put }), price(model, flat, put) - mirror("call", 125));
});

test("with no carry, a down-and-out call struck at its barrier is worth spot − barrier at any correlation", () => {
  expectPrice(pdePrice(equity, { spot: 100 }, { ...downAndOut, strike: 90 }), 10);
});

test.each(["at-hit", "at-maturity"])("a rebate paid %s has its Black–Scholes value", (rebatePaid) => {
  // The Laplace transform of the first passage time, from Reiner and Rubinstein (1991). The call never pays.
  const [vol, h] = [0.25, Math.log(1.25)];
  const mu = 0.03 / vol ** 2 - 1 / 2;
  const lambda = Math.sqrt(mu ** 2 + (rebatePaid === "at-hit" ? 0.1 / vol ** 2 : 0));
  const term = (sign) => Math.exp((mu + sign * lambda) * h) * normalCdf(-h / vol - sign * lambda * vol);
  const expected = 7 * (term(1) + term(-1)) * (rebatePaid === "at-hit" ? 1 : Math.exp(-0.05));
  expectPrice(pdePrice(blackScholes({ vol }), market, { ...upAndOut, strike: 130, rebate: 7, rebatePaid }), expected);
});

test.each([downAndOut, upAndOut, corridor, { ...corridor, fixings: [0.3, 0.6, 1] }])(
  "in + out = vanilla + the rebate, for $kind $direction $fixings",
  (contract) => {
    const terms = { ...contract, rebate: 2, rebatePaid: "at-maturity" };
    const [out, into] = ["out", "in"].map((knock) => pdePrice(equity, market, { ...terms, knock }, quick));
    const vanilla = price(equity, market, { type: contract.type, strike: 100, maturity: 1 });
    expectPrice(into, vanilla + 2 * Math.exp(-0.05) - out.price, { within: 0.01 });
  },
);

test("a barrier watched only at maturity is a call spread less a digital", () => {
  const far = { ...call, strike: 125 };
  const digital = digitalPrice(equity, market, { kind: "digital", ...far });
  const expected = price(equity, market, call) - price(equity, market, far) - (25 - 3) * digital;
  expectPrice(pdePrice(equity, market, { ...upAndOut, fixings: [1], rebate: 3 }), expected);
});

test("a rebate at one early fixing is a digital that expires then", () => {
  const contract = { ...downAndOut, strike: 1e6, fixings: [0.4], rebate: 10 };
  const digital = digitalPrice(equity, market, { kind: "digital", type: "put", strike: 90, maturity: 0.4 });
  expectPrice(pdePrice(equity, market, contract), 10 * digital);
});

test("a spot at or past a watched barrier has touched it", () => {
  for (const spot of [90, 80]) {
    const touched = { ...market, spot };
    const priceOf = (terms) => pdePrice(equity, touched, { ...downAndOut, rebate: 3, ...terms }, quick).price;
    expect(priceOf({})).toBe(3);
    expect(priceOf({ fixings: [0, 1] })).toBe(3);
    expect(priceOf({ rebatePaid: "at-maturity" })).toBeCloseTo(3 * Math.exp(-0.05), 12);
    expect(priceOf({ knock: "in" })).toBeCloseTo(price(equity, touched, call), 10);
    expect(priceOf({ fixings: [1], rebate: 0 })).toBeCloseTo(price(equity, touched, call), 2);
  }
});

test("barriers out of reach leave the vanilla option", () => {
  const wide = { ...corridor, lowerBarrier: 1e-200, upperBarrier: 1e200 };
  expectPrice(pdePrice(equity, market, wide), price(equity, market, put));
  expectPrice(pdePrice(equity, market, { ...wide, knock: "in" }), 0);
});

test("a knock-in's grid holds its prices at other spots", () => {
  const contract = { ...downAndOut, knock: "in", rebate: 1 };
  const { spots, variances, values } = pdePrice(equity, market, contract, { tolerance: 1e-6, keepGrid: true }).grid;
  const j = variances.findIndex((variance) => variance > 0.06);
  const model = heston({ ...equity.parameters, v0: variances[j] });
  for (const level of [80, 95, 120]) {
    const i = spots.findIndex((spot) => spot > level);
    expect(values[j][i]).toBeCloseTo(pdePrice(model, { ...market, spot: spots[i] }, contract, quick).price, 2);
  }
});
