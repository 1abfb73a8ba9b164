import { abs, complex, complexArray, exp, sub } from "@heston/complex";
import { referenceRows, relativeError } from "@heston/reference";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  blackScholes,
  cumulants,
  defineModel,
  explosionTime,
  fellerRatio,
  heston,
  momentStrip,
  toRiskNeutral,
} from "../src/index";

const A = { v0: 0.06, kappa: 2, theta: 0.04, sigma: 0.3, rho: -0.7 };
const rows = [...referenceRows("prices-market").slice(0, 200), ...referenceRows("prices-stress").slice(0, 400)];
const at = (array, j) => complex(array.re[j], array.im[j]);

/** Points along a bent contour, scaled to the model's total variance, from the origin and from −i too. */
function pointsFor(model, T) {
  const unit = 1 / Math.sqrt(-8 * model.logMoment(0.5, T));
  const list = [
    complex(0),
    complex(0, -1),
    ...[0, 0.01, 0.3, 1, 3, 10, 100].map((r) => complex(r * unit, 0.3 * r * unit - 0.5)),
  ];
  return { re: Float64Array.from(list, (z) => z.re), im: Float64Array.from(list, (z) => z.im) };
}

/** ψ by Runge–Kutta on the Riccati equation. */
function psiByOde({ v0, kappa, theta, sigma, rho }, { re: x, im: y }, T) {
  const [qRe, qIm, bRe, bIm] = [x * x - y * (y + 1), x * (2 * y + 1), kappa + rho * sigma * y, -rho * sigma * x];
  const slope = ([a, b]) => [
    -qRe / 2 - (bRe * a - bIm * b) + (sigma ** 2 * (a * a - b * b)) / 2,
    -qIm / 2 - (bRe * b + bIm * a) + sigma ** 2 * a * b,
    a,
    b,
  ];
  const h = T / 4000;
  const move = (state, k, step) => state.map((value, i) => value + step * k[i]);
  let state = [0, 0, 0, 0];
  for (let n = 0; n < 4000; n++) {
    const k1 = slope(state);
    const k2 = slope(move(state, k1, h / 2));
    const k3 = slope(move(state, k2, h / 2));
    const k4 = slope(move(state, k3, h));
    state = state.map((value, i) => value + (h / 6) * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]));
  }
  return complex(v0 * state[0] + kappa * theta * state[2], v0 * state[1] + kappa * theta * state[3]);
}

const LIMITS = [
  ["set A", A, 1],
  ["σ = 0", { ...A, sigma: 0 }, 1],
  ["κ = 0", { ...A, kappa: 0 }, 1],
  ["σ = κ = 0", { ...A, sigma: 0, kappa: 0 }, 1],
  ["v0 = 0 and tiny κ and σ", { ...A, v0: 0, kappa: 1e-7, sigma: 1e-9 }, 0.01],
  ["ρ = 1", { ...A, rho: 1 }, 2],
  ["ρ = −1", { ...A, rho: -1 }, 2],
  ["κ < ρσ", { ...A, kappa: 0.2, sigma: 2, rho: 0.9 }, 3],
];

describe("the characteristic function", () => {
  test("has its published value", () => {
    const phi = exp(heston(A).logCharacteristic(complex(2), 1));
    expect(abs(sub(phi, complex(0.903237812, -0.0320682106)))).toBeLessThan(1e-10);
  });

  test.each(LIMITS)("solves the Riccati equation with %s", (_, parameters, T) => {
    for (const z of [complex(2), complex(5, -0.5), complex(1e-9, -1), complex(7, 1)]) {
      const expected = psiByOde(parameters, z, T);
      expect(abs(sub(heston(parameters).logCharacteristic(z, T), expected))).toBeLessThan(
        1e-10 * abs(expected) + 1e-16,
      );
    }
  });

  test("is zero at maturity zero", () => {
    expect(abs(heston(A).logCharacteristic(complex(3, -2), 0))).toBe(0);
  });

  test("is the same from the kernel and from its twin", () => {
    for (const { parameters, option } of rows) {
      const model = heston(parameters);
      const points = pointsFor(model, option.maturity);
      const psi = complexArray(points.re.length);
      model.logCharacteristicBatch(points, points.re.length, option.maturity, psi);
      points.re.forEach((_, j) => {
        const twin = model.logCharacteristic(at(points, j), option.maturity);
        // Where ψ is exactly zero, what counts is the error of φ = 1.
        expect(abs(sub(at(psi, j), twin))).toBeLessThanOrEqual(abs(twin) === 0 ? 1e-13 : 1e-12 * abs(twin));
      });
    }
  });
});

describe("the derivatives", () => {
  const numerical = defineModel({
    kind: "numerical",
    parameters: { v0: { min: 0 }, kappa: { min: 0 }, theta: { min: 0 }, sigma: { min: 0 }, rho: { min: -1, max: 1 } },
    logCharacteristic: (parameters, u, T) => heston(parameters).logCharacteristic(u, T),
    vega: { variance: "v0" },
  });

  test.each(LIMITS)("agree with differences with %s", (_, parameters, T) => {
    const points = { re: Float64Array.of(0, 0.5, 2, 9), im: Float64Array.of(-0.5, 0, -1, 0.5) };
    const [analytic, bumped] = [heston, numerical].map((create) => {
      const out = Array.from({ length: 8 }, () => complexArray(4));
      create(parameters).gradientBatch(points, 4, T, out.slice(0, 5));
      create(parameters).greekTermsBatch(points, 4, T, { maturity: out[5], volatility: out[6], volatility2: out[7] });
      return out;
    });
    analytic.forEach((row, n) => {
      for (let j = 0; j < 4; j++) {
        expect(abs(sub(at(row, j), at(bumped[n], j)))).toBeLessThan(1e-7 * abs(at(row, j)) + 1e-9);
      }
    });
  });
});

describe("moments", () => {
  test("explode at the ends of the strip", () => {
    for (const { parameters, option } of rows) {
      const { lower, upper } = momentStrip(heston(parameters), option.maturity);
      for (const [pole, end] of [
        [0, lower],
        [1, upper],
      ]) {
        const time = (share) => explosionTime(parameters, pole + share * (end - pole));
        if (Math.abs(end) === Infinity)
          expect(explosionTime(parameters, Math.sign(end) * 1e9)).toBeGreaterThan(option.maturity);
        else if (Math.abs(end - pole) > 1e-6)
          expect(time(1 - 1e-8) > option.maturity && time(1 + 1e-8) < option.maturity).toBe(true);
      }
    }
  });

  test("grow without bound as the explosion time nears", () => {
    const T = explosionTime(A, -6);
    expect(psiByOde(A, complex(0, 6), 0.999 * T).re).toBeGreaterThan(100);
    expect(heston(A).logMoment(-6, 1.001 * T)).toBe(Infinity);
    expect(explosionTime(A, 0.5)).toBe(Infinity);
  });

  test("give the closed-form mean and variance of the log price", () => {
    for (const { parameters, option } of rows.slice(0, 200)) {
      const [{ v0, kappa, theta, sigma, rho }, T] = [parameters, option.maturity];
      const x = kappa * T;
      if (x < 0.1) continue;
      const e = Math.exp(-x);
      const I = theta * T + ((v0 - theta) * (1 - e)) / kappa;
      const varI =
        (sigma ** 2 / kappa ** 3) *
        (v0 * (1 - 2 * x * e - e * e) + theta * (x - 2.5 + 2 * e + 2 * x * e + (e * e) / 2));
      const variance = I + varI / 4 - ((rho * sigma) / kappa) * (I - (theta * (1 - e)) / kappa - (v0 - theta) * T * e);
      const [c1, c2] = cumulants(heston(parameters), T);
      expect(relativeError(c1, -I / 2)).toBeLessThan(1e-10);
      expect(relativeError(c2, variance)).toBeLessThan(1e-10);
    }
  });

  test("give the skewness and kurtosis of Heston's example, and none for Black–Scholes", () => {
    const [, c2, c3, c4] = cumulants(heston({ v0: 0.01, kappa: 2, theta: 0.01, sigma: 0.1, rho: -0.5 }), 0.5);
    expect(c3 / c2 ** 1.5).toBeCloseTo(-0.4, 2);
    expect(c4 / c2 ** 2).toBeCloseTo(0.41, 2);
    cumulants(blackScholes({ vol: 0.2 }), 2).forEach((c, n) => void expect(c).toBeCloseTo([-0.04, 0.08, 0, 0][n], 14));
  });
});

describe("parameters", () => {
  test.each([
    [{ ...A, rho: 3 }, /rho is 3.*at most 1/],
    [{ ...A, v0: -0.01 }, /v0 is -0.01/],
    [{ ...A, sigma: "0.3" }, /sigma is "0.3"/],
    [{ ...A, kappa: undefined }, /kappa is missing/],

    [undefined, /parameters is missing/],
  ])("are refused by name: %j", (parameters, message) => {
    expect(() => heston(parameters)).toThrow(message);
  });

  test("can be taken from a wider record", () => {
    expect(heston({ ...A, id: "SPX" }).parameters).toEqual(A);
  });

  test("cannot be changed", () => {
    expect(() => Object.assign(heston(A).parameters, { rho: 3 })).toThrow(TypeError);
  });

  test("keep their Feller ratio under the change of measure", () => {
    expect(fellerRatio(A)).toBeCloseTo(16 / 9, 14);
    expect(toRiskNeutral(A, -1)).toEqual({ ...A, kappa: 1, theta: 0.08 });
    const keeps = (lambda) => relativeError(fellerRatio(toRiskNeutral(A, lambda)), fellerRatio(A)) < 1e-15;
    fc.assert(fc.property(fc.double({ min: -1.9, max: 9, noNaN: true }), keeps));
    expect(() => toRiskNeutral(A, -2)).toThrow(/lambda/);
  });
});
