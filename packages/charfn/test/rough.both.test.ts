import { abs, complex, sub } from "@heston/complex";
import { expect, test } from "vitest";
import { roughHeston } from "../src/index";
import { march } from "../src/rough/march";
import { factorial, Mesh } from "../src/rough/mesh";
import { equation, solveAll } from "../src/rough/solve";

/** ψ by the implicit product trapezoid rule on a graded mesh, which solves a quadratic at each step. */
function byTrapezoid({ v0, kappa, theta, sigma, rho, hurst }, u, T, steps) {
  const alpha = hurst + 0.5;
  const times = Array.from({ length: steps + 1 }, (_, n) => T * (n / steps) ** 4);
  const P = [-0.5 * (u.re * u.re - u.im * (u.im + 1)), -u.re * (u.im + 0.5)];
  const beta = [kappa + rho * sigma * u.im, -rho * sigma * u.re];
  const R = (sigma * sigma) / 2;
  const weights = (order, n) => {
    const w = new Float64Array(n + 1);
    for (let j = 0; j < n; j++) {
      const [a, width] = [times[n] - times[j], times[j + 1] - times[j]];
      const e = width / a;
      const whole = -Math.expm1(order * Math.log1p(-e));
      const first =
        e < 1e-4
          ? order * e * (0.5 + ((1 - order) * e) / 3)
          : (whole + (order * Math.expm1((order + 1) * Math.log1p(-e))) / (order + 1)) / e;
      w[j] += (a ** order * (whole - first)) / factorial(order);
      w[j + 1] += (a ** order * first) / factorial(order);
    }
    return w;
  };
  const [h, F] = [[[0, 0]], [P]];
  const dot = (w, values, part) => values.reduce((sum, value, j) => sum + w[j] * value[part], 0);
  for (let n = 1; n <= steps; n++) {
    const w = weights(alpha, n);
    // wR·h² − b·h + c = 0, whose small root is 2c/(b + √(b² − 4wRc)).
    const past = [0, 1].map((part) => dot(w, F, part));
    const c = [0, 1].map((part) => past[part] + w[n] * P[part]);
    const b = [1 + w[n] * beta[0], w[n] * beta[1]];
    const square = [b[0] ** 2 - b[1] ** 2 - 4 * w[n] * R * c[0], 2 * b[0] * b[1] - 4 * w[n] * R * c[1]];
    const [size, angle] = [Math.sqrt(Math.hypot(...square)), Math.atan2(square[1], square[0]) / 2];
    const [x, y] = [b[0] + size * Math.cos(angle), b[1] + size * Math.sin(angle)];
    h.push([(2 * (c[0] * x + c[1] * y)) / (x * x + y * y), (2 * (c[1] * x - c[0] * y)) / (x * x + y * y)]);
    F.push([0, 1].map((part) => (h[n][part] - past[part]) / w[n]));
  }
  const [rough, plain] = [weights(1 - alpha, steps), weights(1, steps)];
  return complex(...[0, 1].map((part) => v0 * dot(rough, h, part) + kappa * theta * dot(plain, h, part)));
}

const BASE = { v0: 0.04, kappa: 0.3, theta: 0.04, sigma: 0.4, rho: -0.7, hurst: 0.1 };

test.each([
  [{}, 1, complex(3, -0.5)],
  [{}, 1 / 365, complex(400, 100)],
  [{ hurst: 0.001 }, 1 / 8760, complex(1000, -200)],
  [{ hurst: 0.3, sigma: 1.5, rho: 0.5, kappa: 6 }, 20, complex(5, 1)],
  [{ rho: -1 }, 0.5, complex(60, 10)],
  [{ sigma: 0 }, 2, complex(4, -2)],
  [{}, 0.1, "lower"],
  [{ hurst: 0.02, rho: 0.6 }, 3, "upper"],
])("ψ matches a fine trapezoid rule for %o at T = %d and u = %o", (changes, T, point) => {
  const model = roughHeston({ ...BASE, ...changes });
  const u = typeof point === "string" ? complex(0, -model.criticalMoment(point === "upper" ? 1 : -1, T)) : point;
  const [coarse, fine] = [400, 800].map((steps) => byTrapezoid(model.parameters, u, T, steps));
  const expected = complex((4 * fine.re - coarse.re) / 3, (4 * fine.im - coarse.im) / 3);
  expect(abs(sub(model.logCharacteristic(u, T), expected))).toBeLessThan(2e-7 * abs(expected));
});

test("the kernel agrees with its twin", () => {
  const mesh = new Mesh(0.57);
  const equations = [0.1, 0.2, 3, 50, 51, 1e4, 1e9].map((z) =>
    equation(complex(1, 0.7 * z), complex(-0.25 * z * z, 0.1 * z)),
  );
  solveAll(mesh, equations).forEach(([actual], j) => {
    const { panels, beta, Q, limit } = equations[j];
    const expected = march(mesh, panels, beta, Q, limit);
    for (const name of ["V", "W"])
      expect(abs(sub(actual[name], expected[name]))).toBeLessThan(1e-11 * abs(expected[name]));
  });
});
