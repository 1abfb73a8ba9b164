import { heston } from "@heston/charfn";
import { price } from "@heston/inversion";
import { pdePrice } from "@heston/pde";
import fc from "fast-check";
import { expect, test } from "vitest";
import { equity, market, put } from "./helpers";

const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((n) => min + ((max - min) * n) / 1000);
const models = fc
  .record({
    v0: between(0, 0.3),
    kappa: between(0, 6),
    theta: between(0.01, 0.2),
    sigma: between(0, 1.2),
    rho: between(-1, 1),
  })
  .map((parameters) => heston({ ...parameters }));
const markets = fc.record({ spot: fc.constant(100), rate: between(-0.03, 0.1), dividendYield: between(-0.03, 0.1) });
const options = fc.record({
  type: fc.constantFrom("call", "put"),
  strike: between(60, 150),
  maturity: between(0.01, 3),
});
const loose = { tolerance: 1e-3 };
const check = (numRuns, predicate) => fc.assert(fc.property(models, markets, options, predicate), { numRuns });

test("put–call parity holds to rounding on one grid", () => {
  const settings = { gridSize: { spot: 60, variance: 16, time: 16 } };
  check(40, (model, market, option) => {
    const [call, put] = ["call", "put"].map((type) => pdePrice(model, market, { ...option, type }, settings));
    const { strike, maturity } = option;
    const forward = 100 * Math.exp(-market.dividendYield * maturity) - strike * Math.exp(-market.rate * maturity);
    expect(call.price - put.price).toBeCloseTo(forward, 7);
  });
});

test("American ≥ Bermudan ≥ European, and American ≥ intrinsic value", () => {
  check(30, (model, market, option) => {
    const american = pdePrice(model, market, { ...option, kind: "american" }, loose);
    const exerciseTimes = [option.maturity / 2];
    const bermudan = pdePrice(model, market, { ...option, kind: "bermudan", exerciseTimes }, loose);
    expect(american.price + american.errorEstimate + bermudan.errorEstimate).toBeGreaterThanOrEqual(bermudan.price);
    expect(Math.min(american.price, bermudan.price)).toBeGreaterThanOrEqual(price(model, market, option) - 1e-9);
    expect(american.price).toBeGreaterThanOrEqual((option.type === "call" ? 1 : -1) * (100 - option.strike));
  });
});

test("a second barrier never adds value", () => {
  check(20, (model, market, option) => {
    const terms = { ...option, knock: "out" };
    const one = pdePrice(model, market, { ...terms, kind: "barrier", direction: "up", barrier: 130 }, loose);
    const two = pdePrice(
      model,
      market,
      { ...terms, kind: "double-barrier", lowerBarrier: 80, upperBarrier: 130 },
      loose,
    );
    expect(two.price).toBeLessThanOrEqual(one.price + one.errorEstimate + two.errorEstimate);
  });
});

test("any parameters from 2e-16 to 100 give a finite price inside its bounds", () => {
  const any = between(Math.log(2e-16), Math.log(100)).map(Math.exp);
  const wild = fc.record({ v0: any, kappa: any, theta: any, sigma: any, rho: between(-1, 1) });
  const kinds = fc.constantFrom("european", "american");
  fc.assert(
    fc.property(wild, kinds, (parameters, kind) => {
      const result = pdePrice(heston({ ...parameters }), market, { ...put, kind, strike: 105 }, { tolerance: 1e-2 });
      const european = price(heston({ ...parameters }), market, { ...put, strike: 105 });
      expect(result.price).toBeGreaterThan(european - 0.1);
      expect(result.price).toBeLessThan(kind === "european" ? european + 0.1 : european + 105 * 0.05);
    }),
    { numRuns: 60 },
  );
});

test.each([
  ["ρ = −1", { rho: -1 }, 1],
  ["ρ = 1", { rho: 1 }, 1],
  ["tiny σ", { sigma: 1e-6 }, 1],
  ["κ = 0", { kappa: 0 }, 1],
  ["one day", {}, 1 / 365],
  ["thirty years", {}, 30],
])("puts do not oscillate at %s", (_, change, maturity) => {
  const model = heston({ ...equity.parameters, ...change });
  for (const kind of ["european", "american"]) {
    const { grid } = pdePrice(model, market, { ...put, kind, maturity }, { keepGrid: true });
    const { spots, variances, values } = grid;
    const row = values[variances.findIndex((variance) => variance >= 0.04)];
    const deltas = Array.from(spots.subarray(1), (spot, i) => (row[i + 1] - row[i]) / (spot - spots[i]));
    // A convex function's delta only rises, so its total variation is its whole rise.
    const variation = deltas.slice(1).reduce((sum, delta, i) => sum + Math.abs(delta - deltas[i]), 0);
    expect(variation - (deltas.at(-1) - deltas[0]), kind).toBeLessThan(0.01);
  }
});
