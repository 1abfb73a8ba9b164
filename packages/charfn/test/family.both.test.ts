// What every model of the family must do, whatever its ψ.
import { abs, complex, complexArray, sub } from "@heston/complex";
import { describe, expect, test } from "vitest";
import { BaseModel } from "../src/base-model";
import * as charfn from "../src/index";
import stored from "./fixtures/stored-models.json";

const {
  bates,
  defineLevyModel,
  doubleHeston,
  heston,
  kou,
  modelFromJSON,
  piecewiseHeston,
  roughHeston,
  varianceGamma,
} = charfn;
const A = { v0: 0.06, kappa: 2, theta: 0.04, sigma: 0.3, rho: -0.7 };
const B = { v0: 0.01, kappa: 0.5, theta: 0.09, sigma: 1, rho: 0.4 };
const JUMPS = { jumpIntensity: 0.5, jumpLogMean: -0.1, jumpLogStdDev: 0.2 };
const piece = (until, { v0: _, ...rest }) => ({ until, ...rest });

const MODELS = [
  bates({ ...A, ...JUMPS }),
  bates({ ...A, ...JUMPS, jumpIntensity: 0, jumpLogStdDev: 0 }),
  doubleHeston({ factors: [A, B] }),
  piecewiseHeston({ v0: 0.05, pieces: [piece(0.2, A), piece(0.7, B), piece(1, A), piece(3, B), piece(4, A)] }),
  piecewiseHeston({ v0: 0.05, pieces: [piece(0.5, { ...A, sigma: 0, kappa: 0 }), piece(1, { ...B, rho: -0.9 })] }),
  roughHeston({ ...A, hurst: 0.1 }),
  roughHeston({ ...B, hurst: 0.5 }),
  charfn.merton({ vol: 0.2, ...JUMPS }),
  kou({ vol: 0.2, jumpIntensity: 1, upProbability: 0.4, upDecay: 10, downDecay: 5 }),
  varianceGamma({ vol: 0.12, nu: 0.2, theta: -0.14 }),
  charfn.shiftedLognormal({ vol: 0.1, shift: 50 }),
  charfn.displacedHeston({ vol: 0.2, skew: -0.5, level: 90, kappa: 1, sigma: 0.8, rho: -0.4 }),
];

const T = 1.3;
const US = [
  complex(0, 0),
  complex(0, -1),
  complex(0, 0.8),
  complex(0.3, -1.4),
  complex(2, -0.5),
  complex(9, 1),
  complex(40, -8),
];
const points = { re: Float64Array.from(US, (u) => u.re), im: Float64Array.from(US, (u) => u.im) };
const arrays = (count) => Array.from({ length: count }, () => complexArray(US.length));
const at = (array, j) => complex(array.re[j], array.im[j]);

function expectClose(actual, expected, tolerance, label) {
  expect(abs(sub(actual, expected)), label).toBeLessThan(tolerance * (1 + abs(expected)));
}

describe.each(MODELS)("$kind", (model) => {
  test("round-trips through JSON and through its free parameters, and cannot be changed", () => {
    const copy = modelFromJSON(JSON.parse(JSON.stringify(model)));
    expect(copy.parameters).toEqual(model.parameters);
    expect(copy.logCharacteristic(US[4], T)).toEqual(model.logCharacteristic(US[4], T));
    expect(model.withFreeParameters(model.freeParameters().map(({ value }) => value)).parameters).toEqual(
      model.parameters,
    );
    expect(Object.isFrozen(model) && Object.isFrozen(model.parameters)).toBe(true);
  });

  test("names the parameter that is not a number", () => {
    const free = model.freeParameters();
    free.forEach(({ name }, bad) => {
      expect(() => model.withFreeParameters(free.map(({ value }, i) => (i === bad ? NaN : value)))).toThrow(
        `${name} is NaN`,
      );
    });
  });

  test("keeps the forward, and its batches and moments agree with single points", () => {
    const [psi] = arrays(1);
    model.logCharacteristicBatch(points, US.length, T, psi);
    for (const [j, u] of US.entries())
      expectClose(at(psi, j), j < 2 ? complex(0) : model.logCharacteristic(u, T), 1e-12);
    expect(model.logMoment(-0.8, T)).toBeCloseTo(psi.re[2], 13);
  });

  test("its derivatives match differences", () => {
    const count = model.freeParameters().length;
    const [gradient, expected] = [arrays(count + 3), arrays(count + 3)];
    const terms = (list) => ({ maturity: list[count], volatility: list[count + 1], volatility2: list[count + 2] });
    model.gradientBatch(points, US.length, T, gradient.slice(0, count));
    model.greekTermsBatch(points, US.length, T, terms(gradient));
    BaseModel.prototype.gradientBatch.call(model, points, US.length, T, expected.slice(0, count));
    BaseModel.prototype.greekTermsBatch.call(model, points, US.length, T, terms(expected));
    for (let n = 0; n <= count; n++) {
      for (let j = 0; j < US.length; j++)
        expectClose(at(gradient[n], j), at(expected[n], j), 1e-6, `slope ${n}, point ${j}`);
    }
  });
});

test("each model that holds Heston's gives it back", () => {
  const same = [
    bates({ ...B, ...JUMPS, jumpIntensity: 0 }),
    doubleHeston({ factors: [0.25, 0.75].map((share) => ({ ...B, v0: share * B.v0, theta: share * B.theta })) }),
    piecewiseHeston({ v0: B.v0, pieces: [piece(0.1, B), piece(0.9, B), piece(1, B)] }),
    roughHeston({ ...B, hurst: 0.5 }),
  ];
  for (const model of same) {
    for (const u of US)
      expectClose(
        model.logCharacteristic(u, T),
        heston(B).logCharacteristic(u, T),
        1e-13 + 10 * model.accuracy,
        model.kind,
      );
  }
  for (const side of [-1, 1])
    expect(same[2].criticalMoment(side, T)).toBeCloseTo(heston(B).criticalMoment(side, T), 10);
});

test("bad parameters and bad JSON get errors that name the cause", () => {
  expect(() => roughHeston({ ...A, hurst: 0.6 })).toThrow(/hurst is 0.6.*at most 0.5/);
  expect(() => bates({ ...A, lambda: 1 })).toThrow(/jumpIntensity is missing/);
  expect(() => doubleHeston({ factors: [A] })).toThrow(/array of two/);
  expect(() => piecewiseHeston({ v0: 0.04, pieces: [piece(2, A), piece(1, A)] })).toThrow(
    /pieces.1.until is 1.*above 2/,
  );
  expect(() => piecewiseHeston({ v0: 0.04, pieces: [] })).toThrow(/at least one/);
  expect(() => varianceGamma({ vol: 0.2, nu: 2, theta: 0.5 })).toThrow(/must be below 1/);
  expect(() => modelFromJSON({ kind: "constructor", parameters: {} })).toThrow(/kind is "constructor".*"bates"/);
  expect(() => modelFromJSON('{"kind":"heston"}')).toThrow(/parsed JSON.*must be an object/);
  expect(() => modelFromJSON({ kind: "heston" })).toThrow(/parameters is missing/);
});

test("a user's Lévy model loses its drift, and comes back from JSON with its factory", () => {
  const drifting = defineLevyModel({
    kind: "drifting",
    parameters: { drift: {} },
    exponent: ({ drift }, { re, im }) =>
      complex(-0.02 * (re * re - im * im) - drift * im, -0.04 * re * im + drift * re),
  });
  const model = modelFromJSON(JSON.parse(JSON.stringify(drifting({ drift: 3 }))), [drifting]);
  expectClose(model.logCharacteristic(US[5], T), charfn.blackScholes({ vol: 0.2 }).logCharacteristic(US[5], T), 1e-14);
});

test.each(stored)("a stored $kind model is read, and written back byte for byte", (json) => {
  expect(JSON.stringify(modelFromJSON(json))).toBe(JSON.stringify(json));
});
