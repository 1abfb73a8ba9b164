import { abs, complex, div, sub } from "@heston/complex";
import fc from "fast-check";
import { expect, test } from "vitest";
import { hestonFunction } from "../src/index";

const A = { v0: 0.06, kappa: 2, theta: 0.04, sigma: 0.3, rho: -0.7 };
const ALBRECHER = { v0: 0.0175, kappa: 1.5768, theta: 0.0398, sigma: 0.5751, rho: -0.5711 };
const SAFE_FORMS = ["kahl-jaeckel", "little-trap", "gatheral"];

/** The first u up to 20 at which C moves by far more than a continuous function could. */
function firstJump(form, j, maturity) {
  let previous = complex(0);
  for (let u = 0.005; u < 20; u += 0.005) {
    const { C } = hestonFunction(ALBRECHER, j, u, maturity, form);
    if (abs(sub(C, previous)) > 0.5) return { u, size: sub(C, previous).im };
    previous = C;
  }
}

test.each(["original", ...SAFE_FORMS])("the %s form gives φ(2) of set A, and 1 at zero", (form) => {
  expect(abs(sub(hestonFunction(A, 2, 2, 1, form).f, complex(0.903237812, -0.0320682106)))).toBeLessThan(1e-10);
  expect(hestonFunction(A, 1, 0, 1, form).f.re).toBe(1);
});

test.each([
  [1, undefined, undefined],
  [2, 12.97, undefined],
  [3, 3.82, 12.05],
  [5, 1.72, 3.32],
  [10, 0.76, 1.37],
])("on Albrecher's example at %d years, only the original form jumps: f₂ at %s and f₁ at %s", (maturity, f2, f1) => {
  for (const [j, expected] of [
    [2, f2],
    [1, f1],
  ]) {
    const jump = firstJump("original", j, maturity);
    if (expected === undefined) expect(jump).toBeUndefined();
    else {
      expect(Math.abs(jump.u - expected)).toBeLessThan(0.011);
      expect(Math.abs(jump.size)).toBeCloseTo((4 * Math.PI * 1.5768 * 0.0398) / 0.5751 ** 2, 1);
    }
    for (const form of SAFE_FORMS) expect(firstJump(form, j, maturity)).toBeUndefined();
  }
});

test("the safe forms agree with one another", () => {
  const between = (min, max) => fc.integer({ min: 1, max: 1000 }).map((n) => min + ((max - min) * n) / 1000);
  const parameters = fc.record({
    v0: between(0, 0.3),
    kappa: between(0, 3),
    theta: between(0, 0.3),
    sigma: between(0.05, 2),
    rho: between(-1, 0.99),
  });
  fc.assert(
    fc.property(parameters, fc.constantFrom(1, 2), between(0, 8), between(0, 15), (set, j, u, maturity) => {
      const [first, ...others] = SAFE_FORMS.map((form) => hestonFunction(set, j, u, maturity, form).f);
      for (const f of others) expect(abs(sub(div(f, first), complex(1)))).toBeLessThan(1e-10);
    }),
    { numRuns: 200 },
  );
});

test.each([0, 1e-12])("with sigma %d the decaying forms give Black–Scholes", (sigma) => {
  for (const form of ["little-trap", "gatheral"]) {
    const { f } = hestonFunction({ ...A, v0: 0.04, sigma }, 2, 3, 1, form);
    expect(abs(f)).toBeCloseTo(Math.exp((-0.04 * 9) / 2), 12);
  }
});

test("overflow and bad input are errors", () => {
  expect(() => hestonFunction(A, 2, 1000, 10, "original")).toThrow(/overflows.*little-trap/);
  expect(() => hestonFunction(A, 3, 1, 1)).toThrow(/j is 3/);
  expect(() => hestonFunction({ ...A, rho: 3 }, 1, 1, 1)).toThrow(/rho is 3/);
});
