import { abs, complex, exp, sub } from "@heston/complex";
import { expect, test } from "vitest";
import {
  affineParts,
  cirJointCharacteristic,
  defineModel,
  explosionTime,
  heston,
  hestonJointCharacteristic,
  ornsteinUhlenbeckJointCharacteristic,
  pathLogCharacteristic,
} from "../src/index";

const A = { v0: 0.06, kappa: 2, theta: 0.04, sigma: 0.3, rho: -0.7 };
const distance = (a, b) => abs(sub(a, b));

test("the joint functions of set A", () => {
  expect(
    distance(hestonJointCharacteristic(A, complex(2), complex(5), 1), complex(0.9178752417, 0.1584452752)),
  ).toBeLessThan(1e-10);
  expect(
    distance(cirJointCharacteristic(A, complex(5), complex(3), 1), complex(0.9179522804, 0.3430449057)),
  ).toBeLessThan(1e-10);
  expect(() => cirJointCharacteristic(A, 5, complex(3), 1)).toThrow(/u1.re is missing/);
  expect(() => hestonJointCharacteristic(A, complex(1, 30), complex(0), 10)).toThrow(/infinite/);
});

test("cutting a path into legs changes nothing, and moments explode on time", () => {
  const parts = affineParts(heston(A));
  const legs = (u, T) => [0.1, 0.5, 1].map((share) => ({ until: share * T, logReturn: u }));
  const u = complex(7, -3);
  expect(distance(pathLogCharacteristic(parts, legs(u, 4)), heston(A).logCharacteristic(u, 4))).toBeLessThan(1e-14);
  expect(() => pathLogCharacteristic(parts, legs(u, 4).reverse())).toThrow(/legs\[1\].until is 2/);
  const T = explosionTime(A, -10);
  expect(pathLogCharacteristic(parts, legs(complex(0, 10), 0.999 * T)).re).toBeLessThan(Infinity);
  expect(pathLogCharacteristic(parts, legs(complex(0, 10), 1.001 * T)).re).toBe(Infinity);
});

test.each([0, 1e-9, 0.4, 3])("Ornstein–Uhlenbeck with κ = %d is the Gaussian integral of its kernel", (kappa) => {
  const [x0, theta, sigma, T, u1, u2, n] = [0.1, 0.3, 0.5, 2, 1.5, -0.7, 20_000];
  let mean = u1 * (theta + (x0 - theta) * Math.exp(-kappa * T));
  let variance = 0;
  for (let j = 0; j < n; j++) {
    const t = ((j + 0.5) * T) / n;
    mean += (u2 * (theta + (x0 - theta) * Math.exp(-kappa * t)) * T) / n;
    variance +=
      ((sigma * (u1 * Math.exp(-kappa * t) + u2 * (kappa ? -Math.expm1(-kappa * t) / kappa : t))) ** 2 * T) / n;
  }
  const value = ornsteinUhlenbeckJointCharacteristic({ x0, kappa, theta, sigma }, complex(u1), complex(u2), T);
  expect(distance(value, exp(complex(-variance / 2, mean)))).toBeLessThan(1e-8);
});

test("a user's model that borrows a built-in kind's name is not taken for it", () => {
  const lookalike = (kind, parameters, model) =>
    defineModel({
      kind,
      parameters: Object.fromEntries(Object.keys(parameters).map((name) => [name, {}])),
      logCharacteristic: (_, u, T) => model.logCharacteristic(u, T),
    })(parameters);
  expect(affineParts(lookalike("heston", A, heston({ ...A, rho: 0.7 })))).toBeUndefined();
  const levy = lookalike("merton", { lambda: 1 }, heston({ ...A, v0: A.theta, sigma: 0 }));
  expect(affineParts(levy)).toEqual({ factors: [], levy });
});
