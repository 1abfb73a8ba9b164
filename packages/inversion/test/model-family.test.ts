// The default engine on the models beyond Heston, against methods that share none of its contours.
import { blackGreeks, blackPrice } from "@heston/black";
import * as charfn from "@heston/charfn";
import { complexArray } from "@heston/complex";
import { publishedCases, relativeError } from "@heston/reference";
import fc from "fast-check";
import { expect, test } from "vitest";
import { greeks, price, priceChain, smile } from "../src/index";
import { between, jumps, sized } from "./arbitraries";

const { bates, displacedHeston, doubleHeston, heston, kou, merton, piecewiseHeston, roughHeston, varianceGamma } =
  charfn;
const A = { v0: 0.06, kappa: 2, theta: 0.04, sigma: 0.3, rho: -0.7 };
const market = { spot: 100 };
const otm = (strike, maturity) => ({ type: strike < 100 ? "put" : "call", strike, maturity });

test.each(
  ["bates", "piecewise-heston", "double-heston", "rough-heston"].flatMap((kind) => publishedCases("european", kind)),
)("$id", (entry) => {
  expect(Math.abs(price(charfn.modelFromJSON(entry.model), entry.market, entry.contract) - entry.value)).toBeLessThan(
    entry.tolerance,
  );
});

const DISPLACED = { vol: 0.2, level: 90, kappa: 1, sigma: 0.8, rho: -0.4 };
const { v0: _, ...FIRST_YEAR } = A;

test.each([
  [merton({ vol: 0.2, jumpIntensity: 0.5, jumpLogMean: -0.1, jumpLogStdDev: 0.2 }), 100, 1, 9.67241359],
  [kou({ vol: 0.2, jumpIntensity: 1, upProbability: 0.4, upDecay: 10, downDecay: 5 }), 100, 1, 11.00430596],
  [varianceGamma({ vol: 0.12, nu: 0.2, theta: -0.14 }), 100, 1, 5.18655006],
  [displacedHeston({ ...DISPLACED, skew: 0.5 }), 110, 1, 3.47776329],
  [displacedHeston({ ...DISPLACED, skew: -0.5 }), 110, 1, 2.52014177],
  [
    piecewiseHeston({
      v0: A.v0,
      pieces: [
        { until: 1, ...FIRST_YEAR },
        { until: 2, kappa: 0.5, theta: 0.09, sigma: 1, rho: -0.3 },
      ],
    }),
    100,
    2,
    11.16280171,
  ],
])("a call under $kind has its known value", (model, strike, maturity, expected) => {
  expect(price(model, market, otm(strike, maturity))).toBeCloseTo(expected, 7);
});

test("shifted lognormal is Black's formula on shifted prices, Greeks and all", () => {
  const model = charfn.shiftedLognormal({ vol: 0.1, shift: 150 });
  for (const [strike, maturity] of [
    [70, 0.01],
    [101, 1e-4],
    [400, 5],
  ]) {
    const actual = greeks(model, market, otm(strike, maturity));
    const expected = blackGreeks(0.1, { spot: 250 }, { ...otm(strike, maturity), strike: strike + 150 });
    for (const name of ["price", "delta", "gamma", "theta", "vega"])
      expect(relativeError(actual[name], expected[name]), name).toBeLessThan(1e-8);
  }
});

test("with no skew and no vol of variance, displaced Heston is Bachelier's model", () => {
  const [spread, d] = [0.2 * 90, 10 / 18];
  const tail = 0.28925736075397196; // Φ(−d)
  const expected = (spread * Math.exp((-d * d) / 2)) / Math.sqrt(2 * Math.PI) - 10 * tail;
  expect(price(displacedHeston({ ...DISPLACED, skew: 0, sigma: 0 }), market, otm(110, 1))).toBeCloseTo(expected, 10);
});

/** Σ P(n jumps)·(the price given n jumps, from its spot and added variance). */
function poissonSeries({ jumpIntensity, jumpLogMean, jumpLogStdDev }, T, given) {
  const [count, logJump] = [jumpIntensity * T, jumpLogMean + jumpLogStdDev ** 2 / 2];
  let sum = 0;
  for (let n = 0, weight = Math.exp(-count); n < 60 + 3 * count; weight *= count / ++n) {
    sum += weight * given({ spot: 100 * Math.exp(n * logJump - count * Math.expm1(logJump)) }, n * jumpLogStdDev ** 2);
  }
  return sum;
}

/** Lewis's integral by the plain trapezoid rule on the straight line Im u = −½, up to `reach`. */
function straightLewis(model, { strike, maturity }, reach) {
  const [step, k] = [0.1, Math.log(strike / 100)];
  const count = Math.ceil(reach / step);
  const points = {
    re: Float64Array.from({ length: count }, (_, j) => (j + 0.5) * step),
    im: new Float64Array(count).fill(-0.5),
  };
  const psi = complexArray(count);
  model.logCharacteristicBatch(points, count, maturity, psi);
  expect(psi.re[count - 1]).toBeLessThan(-18);
  const sum = points.re.reduce(
    (total, u, j) => total + (Math.exp(psi.re[j]) * Math.cos(psi.im[j] - u * k)) / (u * u + 0.25),
    0,
  );
  return Math.min(100, strike) - (10 * Math.sqrt(strike) * step * sum) / Math.PI;
}

const options = fc
  .tuple(sized(1e-4, 12), between(-5, 4))
  .map(([T, z]) => otm(100 * Math.exp(z * (0.02 + 0.2 * Math.sqrt(T))), T));

test("Merton matches its Poisson series from an hour to years", () => {
  fc.assert(
    fc.property(sized(0.03, 0.8), jumps, options, (vol, jump, option) => {
      const expected = poissonSeries(jump, option.maturity, (given, variance) =>
        blackPrice(Math.sqrt(vol * vol + variance / option.maturity), given, option),
      );
      expect(Math.abs(price(merton({ vol, ...jump }), market, option) - expected)).toBeLessThan(
        1e-10 * expected + 1e-13,
      );
    }),
    { numRuns: 400 },
  );
});

test.each([
  [{ jumpIntensity: 2, jumpLogMean: -0.2, jumpLogStdDev: 0 }, 60, 1 / 365],
  [{ jumpIntensity: 2, jumpLogMean: 0.1, jumpLogStdDev: 0 }, 125, 1 / 8760],
  [{ jumpIntensity: 5, jumpLogMean: -0.4, jumpLogStdDev: 0.08 }, 75, 1 / 8760],
  [{ jumpIntensity: 0.3, jumpLogMean: -0.1, jumpLogStdDev: 0.3 }, 300, 7 / 365],
  [{ jumpIntensity: 6, jumpLogMean: -0.3, jumpLogStdDev: 0 }, 120, 20],
])("Bates with %o matches a Poisson series of Heston prices at strike %d and T = %d", (jump, strike, T) => {
  const expected = poissonSeries(jump, T, (given, variance) => {
    const gaussian = { v0: variance / T, kappa: 0, theta: 0, sigma: 0, rho: 0 };
    return price(variance > 0 ? doubleHeston({ factors: [A, gaussian] }) : heston(A), given, otm(strike, T));
  });
  expect(relativeError(price(bates({ ...A, ...jump }), market, otm(strike, T)), expected)).toBeLessThan(1e-9);
});

test("many jumps of one size bring the characteristic function back after it has died away", () => {
  const jump = { jumpIntensity: 14, jumpLogMean: -0.3, jumpLogStdDev: 0 };
  const expected = poissonSeries(jump, 8.7, (given) => blackPrice(0.052, given, otm(120, 8.7)));
  expect(relativeError(price(merton({ vol: 0.052, ...jump }), market, otm(120, 8.7)), expected)).toBeLessThan(1e-11);
});

test.each([
  [kou({ vol: 0.15, jumpIntensity: 3, upProbability: 0.3, upDecay: 12, downDecay: 4 }), 1 / 365, 900, 1e-10],
  [doubleHeston({ factors: [A, { v0: 0.01, kappa: 0.2, theta: 0.1, sigma: 2.5, rho: 0.6 }] }), 7 / 365, 400, 1e-10],
  [
    piecewiseHeston({
      v0: 0.04,
      pieces: [
        { until: 0.01, ...FIRST_YEAR, rho: 0.9 },
        { until: 1, ...FIRST_YEAR, sigma: 2 },
      ],
    }),
    0.03,
    1500,
    1e-10,
  ],
  [roughHeston({ ...A, hurst: 0.05 }), 7 / 365, 700, 1e-6],
  [roughHeston({ ...A, sigma: 1.2, rho: -0.9, hurst: 0.15 }), 5, 200, 1e-6],
])("$kind on a bent contour matches a straight one at far strikes", (model, maturity, reach, tolerance) => {
  const strikes = [70, 100, 112];
  priceChain(model, market, { type: "otm", strikes, maturity }).forEach((value, i) => {
    expect(Math.abs(value - straightLewis(model, otm(strikes[i], maturity), reach))).toBeLessThan(tolerance);
  });
});

test("variance gamma matches Black's formula mixed over its clock, across the strike where its density is infinite", () => {
  const [vol, nu, theta, maturity] = [0.2, 0.5, -0.2, 0.05];
  const strikes = [60, 95, 100, 100.5, 101, 110, 150];
  const drift = (maturity * Math.log(1 - nu * (theta + (vol * vol) / 2))) / nu;
  const clocks = Array.from({ length: 4200 }, (_, j) => nu * Math.exp(5 - j / 10));
  const weights = clocks.map((g) => g ** (maturity / nu) * Math.exp(-g / nu));
  const mass = weights.reduce((a, b) => a + b);
  priceChain(varianceGamma({ vol, nu, theta }), market, { type: "otm", strikes, maturity }).forEach((value, i) => {
    const given = (g) =>
      blackPrice(
        vol * Math.sqrt(g),
        { spot: 100 * Math.exp(drift + g * (theta + (vol * vol) / 2)) },
        otm(strikes[i], 1),
      );
    expect(relativeError(value, clocks.reduce((sum, g, j) => sum + weights[j] * given(g), 0) / mass)).toBeLessThan(
      1e-10,
    );
  });
});

test("with no jumps yet, the sensitivity to their intensity is still right", () => {
  const jump = { jumpIntensity: 0, jumpLogMean: -0.1, jumpLogStdDev: 0.3 };
  const option = otm(95, 0.01);
  const { price: plain, delta } = blackGreeks(0.2, market, option);
  const jumped = blackPrice(Math.sqrt(0.04 + 0.09 / 0.01), { spot: 100 * Math.exp(-0.055) }, option);
  const expected = 0.01 * (jumped - plain - 100 * delta * Math.expm1(-0.055));
  for (const model of [
    merton({ vol: 0.2, ...jump }),
    bates({ v0: 0.04, kappa: 0, theta: 0, sigma: 0, rho: 0, ...jump }),
  ]) {
    expect(relativeError(greeks(model, market, option).parameters.jumpIntensity, expected)).toBeLessThan(1e-5);
  }
});

test("a chain on both sides of a pure-jump model's drift takes few nodes", () => {
  let evaluations = 0;
  const model = varianceGamma({ vol: 0.2, nu: 0.3, theta: -0.2 });
  const counted = charfn.defineModel({
    kind: "counted",
    parameters: {},
    logCharacteristic: (_, u, T) => ++evaluations && model.logCharacteristic(u, T),
    momentStrip: (_, T) => charfn.momentStrip(model, T),
    tail: (_, p, T) => model.tail(p, T),
  });
  priceChain(counted({}), market, { type: "otm", strikes: [100, 100.2, 101, 102, 105], maturity: 0.05 });
  expect(evaluations).toBeLessThan(2000);
});

test.each([
  [
    doubleHeston({
      factors: [
        { v0: 0.039, kappa: 0.32, theta: 0.039, sigma: 0.36, rho: 1 },
        { v0: 0.061, kappa: 6, theta: 0.0067, sigma: 0.33, rho: -1 },
      ],
    }),
    131.6,
    13,
    300,
  ],
  [
    bates({
      v0: 0.082,
      kappa: 11,
      theta: 0.12,
      sigma: 0.11,
      rho: -1,
      jumpIntensity: 0.027,
      jumpLogMean: -0.16,
      jumpLogStdDev: 0.36,
    }),
    115.8,
    0.039,
    300,
  ],
  [
    bates({
      v0: 0.004,
      kappa: 1.7,
      theta: 0.015,
      sigma: 0.27,
      rho: -1,
      jumpIntensity: 10,
      jumpLogMean: -0.4,
      jumpLogStdDev: 0,
    }),
    61.4,
    7.1,
    2000,
  ],
])(
  "$kind with parts that pull opposite ways, at perfect correlation, matches a straight contour",
  (model, strike, maturity, reach) => {
    const option = otm(strike, maturity);
    expect(Math.abs(price(model, market, option) - straightLewis(model, option, reach))).toBeLessThan(1e-10);
  },
);

test.each([
  [[0.0287, 0.106, 0.184, 1.35, -1], [1.79, -0.185, 0], 57.5, 18.4],
  [[0.0465, 0.527, 0.0567, 0.944, -0.878], [1.42, -0.025, 0], 33.1, 0.000682],
  [[0.124, 0.0926, 0.00838, 0.252, -0.064], [0.717, -0.222, 0.0733], 74, 0.000827],
  [[0.003, 0.23, 0.063, 2.7, -0.9997], [3.9, -0.14, 0], 13.2, 1.9],
  [[0.0033, 0.57, 0.086, 1.1, -1], [0.89, -0.021, 0], 42, 0.19],
  [[0.001, 1, 0.001, 0.05, -0.5], [0.04, -0.5, 0.05], 101, 0.0003],
])(
  "a Bates law with several humps, %j and %j, keeps its relative accuracy and its smile",
  (diffusion, sizes, strike, T) => {
    const model = bates({ ...A, jumpIntensity: 0, jumpLogMean: 0, jumpLogStdDev: 0 }).withFreeParameters([
      ...diffusion,
      ...sizes,
    ]);
    const { v0, kappa, theta, sigma, rho } = model.parameters;
    const expected = poissonSeries(model.parameters, T, (given, variance) => {
      const factors = [
        { v0, kappa, theta, sigma, rho },
        { v0: variance / T, kappa: 0, theta: 0, sigma: 0, rho: 0 },
      ];
      return price(variance > 0 ? doubleHeston({ factors }) : heston(factors[0]), given, otm(strike, T));
    });
    expect(relativeError(price(model, market, otm(strike, T)), expected)).toBeLessThan(1e-9);
    const [vol] = smile(model, market, { strikes: [strike], maturity: T });
    expect(relativeError(blackPrice(vol, market, otm(strike, T)), expected)).toBeLessThan(1e-9);
  },
);

test("a pure lattice of jumps, whose characteristic function never decays, is still right", () => {
  const jump = { jumpIntensity: 8.6, jumpLogMean: -0.19, jumpLogStdDev: 0 };
  const expected = poissonSeries(jump, 19, ({ spot }) => Math.max(spot - 100, 0));
  expect(relativeError(price(merton({ vol: 0, ...jump }), market, otm(100, 19)), expected)).toBeLessThan(1e-10);
});
