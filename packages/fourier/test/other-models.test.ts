import { blackPrice } from "@heston/black";
import {
  bates,
  defineModel,
  displacedHeston,
  heston,
  kou,
  merton,
  roughHeston,
  shiftedLognormal,
  varianceGamma,
} from "@heston/charfn";
import { priceChain } from "@heston/inversion";
import { describe, expect, test } from "vitest";
import { carrMadanFft, carrMadanTimeValueFft, chourdakisFrft, fangOosterleeCos } from "../src/index";

const A = { v0: 0.06, kappa: 2, theta: 0.04, sigma: 0.3, rho: -0.7 };
const CARRY = { spot: 100, rate: 0.05, dividendYield: 0.02 };
const CHAIN = { type: "call", strikes: [1, 70, 100, 120, 400], maturity: 1 };
const MODELS = [
  bates({ ...A, jumpIntensity: 0.5, jumpLogMean: -0.1, jumpLogStdDev: 0.2 }),
  kou({ vol: 0.2, jumpIntensity: 1, upProbability: 0.4, upDecay: 10, downDecay: 5 }),
  varianceGamma({ vol: 0.12, nu: 0.2, theta: -0.14 }),
  shiftedLognormal({ vol: 0.3, shift: 50 }),
  displacedHeston({ vol: 0.2, skew: -0.5, level: 90, kappa: 1, sigma: 0.8, rho: -0.4 }),
  roughHeston({ v0: 0.04, kappa: 0.3, theta: 0.04, sigma: 0.4, rho: -0.7, hurst: 0.1 }),
];

describe.each(Object.entries({ carrMadanFft, carrMadanTimeValueFft, chourdakisFrft, fangOosterleeCos }))(
  "%s",
  (_, method) => {
    test.each(MODELS.map((model) => [model.kind, model]))(
      "agrees with the default engine in the %s model",
      (_, model) => {
        for (const chain of [CHAIN, { type: "put", maturity: 1 }]) {
          const { strikes, prices, errorEstimate } = method(model, CARRY, chain);
          const picked = [...strikes.keys()].filter((m) => m % Math.ceil(strikes.length / 12) === 0);
          const exact = priceChain(model, CARRY, { ...chain, strikes: picked.map((m) => strikes[m]) });
          picked.forEach((m, j) => {
            expect(Math.abs(prices[m] - exact[j])).toBeLessThanOrEqual(errorEstimate);
            if (j > 0) expect(strikes[m]).toBeGreaterThan(strikes[m - 1]);
          });
        }
      },
    );

    test("does not stop where jumps of one size make φ die away for a while", () => {
      const [jumpIntensity, jumpLogMean, vol, maturity] = [3, 0.08, 0.005, 16];
      let expected = 0;
      for (let n = 0, weight = Math.exp(-48); n < 200; n++, weight *= 48 / n) {
        const spot = Math.exp(n * jumpLogMean - 48 * Math.expm1(jumpLogMean));
        expected += weight * blackPrice(vol, { spot }, { type: "put", strike: 1, maturity });
      }
      const model = merton({ vol, jumpIntensity, jumpLogMean, jumpLogStdDev: 0 });
      expect(method(model, { spot: 1 }, { type: "put", strikes: [1], maturity }).prices[0]).toBeCloseTo(expected, 8);
    });

    test("refuses a law that is nearly an atom", () => {
      const model = varianceGamma({ vol: 0.2, nu: 0.5, theta: -0.1 });
      expect(() => method(model, CARRY, { ...CHAIN, maturity: 0.001 })).toThrow(/cut off too soon.*priceChain/);
    });
  },
);

test("a model that states no moments works by the covered call, and COS says what it lacks", () => {
  const model = defineModel({
    kind: "bare",
    parameters: {},
    logCharacteristic: (_, u, T) => heston(A).logCharacteristic(u, T),
  })({});
  const chain = { ...CHAIN, strikes: [110] };
  expect(carrMadanFft(model, CARRY, chain).prices[0]).toBeCloseTo(5.28264249, 6);
  expect(() => fangOosterleeCos(model, CARRY, chain)).toThrow(/negative moment/);
});
