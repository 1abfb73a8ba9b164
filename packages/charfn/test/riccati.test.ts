import { abs, add, complex, mul, scale, sub } from "@heston/complex";
import fc from "fast-check";
import { expect, test } from "vitest";
import { riccatiExplosionTime, solveRiccati } from "../src/riccati";

/** Runge–Kutta on (y, ∫y), with steps short against the equation's local rate. */
function integrate({ P, beta, R }, tau, start) {
  const slope = (y) => add(P, mul(y, sub(scale(y, R), beta)));
  let [value, integral] = [start, complex(0)];
  for (let t = 0; t < tau; ) {
    const h = Math.min(tau - t, 0.01 / (abs(beta) + 2 * R * abs(value) + 2 * Math.sqrt(abs(P) * R) + 1));
    const y2 = add(value, scale(slope(value), h / 2));
    const y3 = add(value, scale(slope(y2), h / 2));
    const y4 = add(value, scale(slope(y3), h));
    const mean = (f) => scale(add(add(f(value), f(y4)), scale(add(f(y2), f(y3)), 2)), h / 6);
    [value, integral] = [
      add(value, mean(slope)),
      add(
        integral,
        mean((y) => y),
      ),
    ];
    t = h === tau - t ? tau : t + h;
  }
  return { value, integral };
}

function expectAgreement(coefficients, tau, start) {
  const [exact, stepped] = [solveRiccati(coefficients, tau, start), integrate(coefficients, tau, start)];
  for (const part of ["value", "integral"]) {
    expect(abs(sub(exact[part], stepped[part]))).toBeLessThanOrEqual(1e-7 * (abs(stepped[part]) + abs(start) * tau));
  }
}

const real = (limit) => fc.integer({ min: -1e6, max: 1e6 }).map((n) => (n * limit) / 1e6 + 0.0123);
const point = (limit) => fc.record({ re: real(limit), im: real(limit) });

test("agrees with Runge–Kutta for any complex coefficients and start, so it never jumps a branch", () => {
  fc.assert(
    fc.property(point(6), point(3), point(6), fc.constantFrom(0, 1e-14, 0.02, 0.5, 2), (P, beta, start, R) => {
      expectAgreement({ P, beta: complex(Math.abs(beta.re) - (R > 0.1 ? 1 : 0), beta.im), R }, 2.5, start);
    }),
    { numRuns: 100 },
  );
});

test.each([
  ["no reversion and no noise", complex(-2, 1), complex(0), 0, 3, complex(1, 1)],
  ["a double root", complex(1), complex(2), 1, 1, complex(-1, 1)],
  ["a double root at zero", complex(0), complex(0), 0.5, 2, complex(-1, 3)],
  ["tiny reversion and noise", complex(-2, 1), complex(1e-12), 1e-24, 1, complex(0)],
  ["one second", complex(-2, 1), complex(2, 1), 0.05, 3e-8, complex(0)],
  ["a start beside the unstable root", complex(0), complex(-1), 0.5, 10, complex(-1e-3, 1e-3)],
  ["a start on the unstable root", complex(0), complex(1, 4), 0.5, 3, complex(2, 8)],
])("takes the limit at %s", (_, P, beta, R, tau, start) => expectAgreement({ P, beta, R }, tau, start));

test("explodes when the known solutions do", () => {
  const coefficients = (P, beta) => ({ P: complex(P), beta: complex(beta), R: 1 });
  expect(riccatiExplosionTime(coefficients(1, 0))).toBeCloseTo(Math.PI / 2, 14); // tan t
  expect(riccatiExplosionTime(coefficients(1, 0), 1)).toBeCloseTo(Math.PI / 4, 14);
  expect(riccatiExplosionTime(coefficients(0, 0), 4)).toBeCloseTo(0.25, 14); // 1/(¼ − t)
  expect(riccatiExplosionTime(coefficients(-1, 0), 2)).toBeCloseTo(Math.atanh(0.5), 14); // coth(t* − t)
  expect(riccatiExplosionTime(coefficients(-1, 0), 0.5)).toBe(Infinity);
});
