// The slow sweeps of the saddle-point contour and the real-line methods over the oracle's tables.
import { heston } from "@heston/charfn";
import { referenceRows, relativeError } from "@heston/reference";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  digitalPrice,
  forwardStartPrice,
  hestonOneIntegralPrice,
  lewisPayoffPrice,
  terminalDistribution,
  terminalQuantiles,
} from "../src/index";

const STRESS = referenceRows("prices-stress");
const digital = (option, payout) => ({ ...option, kind: "digital", payout });
const forwardStart = (terms) => ({ kind: "forward-start", ...terms });

describe("Lewis's formula for any payoff", () => {
  test.each(["prices-market", "prices-stress"])("calls and puts keep their digits on %s", (table) => {
    const errors = referenceRows(table).map(({ parameters, market, option: { type, ...terms }, price }) => {
      const error = relativeError(lewisPayoffPrice(heston(parameters), market, { payoff: type, ...terms }), price);
      expect(error, JSON.stringify({ parameters, market, terms })).toBeLessThan(1e-7);
      return error;
    });
    expect(errors.filter((error) => error > 1e-10).length).toBeLessThan(0.01 * errors.length);
  });
});

describe("digitals", () => {
  test("add up to the oracle's price on every stress row", () => {
    for (const { parameters, market, option, price } of referenceRows("prices-stress")) {
      const value = (payout) => digitalPrice(heston(parameters), market, digital(option, payout));
      const [asset, cash] = [value("asset"), option.strike * value("cash")];
      const error = Math.abs(Math.abs(asset - cash) - price) / Math.max(asset, cash);
      expect(error, JSON.stringify({ parameters, market, option })).toBeLessThan(1e-8);
    }
  });

  test("any parameters give a probability", () => {
    const size = fc.double({ min: -15.7, max: 2, noNaN: true }).map((x) => 10 ** x);
    const parameters = fc.record({
      v0: size,
      kappa: size,
      theta: size,
      sigma: size,
      rho: fc.double({ min: -1, max: 1, noNaN: true }),
    });
    const strikes = fc.constantFrom(1, 70, 99.9, 100, 101, 200, 1e4);
    fc.assert(
      fc.property(
        parameters,
        strikes,
        fc.constantFrom(1 / 8760, 0.1, 2, 50),
        fc.constantFrom("cash", "asset"),
        (set, strike, maturity, payout) => {
          const value = digitalPrice(heston(set), { spot: 100 }, digital({ type: "call", strike, maturity }, payout));
          expect(value >= 0 && value <= (payout === "cash" ? 1 : 100)).toBe(true);
        },
      ),
      { numRuns: 500 },
    );
  });
});

describe("forward starts", () => {
  test("a start today is the oracle's European price, and any later start stays within its bounds", () => {
    for (const {
      parameters,
      market,
      option: { type, strike, maturity },
      price,
    } of STRESS.filter((_, i) => i % 5 === 0)) {
      const moneyness = strike / market.spot;
      const at = (start) =>
        forwardStartPrice(
          heston(parameters),
          market,
          forwardStart({ type, moneyness, start, maturity: start + maturity }),
        );
      expect(relativeError(at(0), price), JSON.stringify({ parameters, moneyness, maturity })).toBeLessThan(1e-7);
      const later = at(2);
      expect(later >= 0 && later <= Math.min(market.spot, strike) * (1 + 1e-15)).toBe(true);
    }
  });
});

test("quantiles invert the distribution on market and stress rows", () => {
  const probabilities = [1e-6, 0.01, 0.5, 0.9, 0.9999];
  for (const table of ["prices-market", "prices-stress"]) {
    for (const {
      parameters,
      market,
      option: { maturity },
    } of referenceRows(table).filter((_, i) => i % 25 === 0)) {
      const model = heston(parameters);
      const quantiles = terminalQuantiles(model, market, { probabilities, maturity });
      const at = (factor) =>
        terminalDistribution(model, market, {
          prices: quantiles.map((q) => q * factor + (factor > 1 ? 1e-300 : 0)),
          maturity,
        });
      const [below, above] = [at(1 - 1e-7), at(1 + 1e-7)];
      probabilities.forEach((probability, j) => {
        expect(below[j] <= probability && probability <= above[j], JSON.stringify({ parameters, maturity, j })).toBe(
          true,
        );
      });
    }
  }
});

test("two rules that agree by chance on a faint ripple are not believed", () => {
  const model = heston({ v0: 0.0001066, kappa: 27.57, theta: 0.002196, sigma: 2.261, rho: 0.025 });
  const put = { type: "put", strike: 92.4789787, maturity: 0.01277 };
  expect(hestonOneIntegralPrice(model, { spot: 100 }, put)).toBeCloseTo(4.1992571001689617e-7, 10);
});
