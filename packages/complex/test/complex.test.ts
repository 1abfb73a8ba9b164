import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { abs, add, arg, complex, conj, div, exp, expm1, log, log1p, mul, pow, scale, sqrt, sub } from "../src/index";

const part = (from, to) =>
  fc
    .tuple(fc.integer({ min: from * 1000, max: to * 1000 }), fc.constantFrom(-1, 1))
    .map(([n, sign]) => sign * 10 ** (n / 1000));
const numbers = (from, to) => fc.record({ re: part(from, to), im: part(from, to) });
const near = (a, b, ulps = 8) => abs(sub(a, b)) <= ulps * Number.EPSILON * abs(b);
const holds = (...args) => fc.assert(fc.property(...args), { numRuns: 2000 });

describe("identities", () => {
  test("division undoes multiplication", () =>
    holds(numbers(-150, 150), numbers(-150, 150), (a, b) => near(div(mul(a, b), b), a)));
  test("a root squares back, from the right half-plane", () =>
    holds(numbers(-300, 300), (z) => sqrt(z).re >= 0 && near(mul(sqrt(z), sqrt(z)), z)));
  test("exp undoes log", () => holds(numbers(-3, 3), (z) => near(exp(log(z)), z, 16)));
  test("log1p undoes expm1 however small the argument", () => holds(numbers(-200, 0), (z) => near(log1p(expm1(z)), z)));
  test("expm1 follows its series near zero", () =>
    holds(numbers(-200, -9), (z) => near(expm1(z), add(z, scale(mul(z, z), 0.5)))));
  test("whole and fractional powers agree", () =>
    holds(numbers(-2, 2), (z) => near(pow(z, -3), pow(pow(z, complex(0.5)), -6), 64)));
  test("conjugation commutes with each function", () =>
    holds(numbers(-5, 2), (z) => {
      for (const f of [exp, expm1, log, log1p, sqrt]) expect(f(conj(z))).toEqual(conj(f(z)));
    }));
});

test("the sign of zero picks the side of each cut", () => {
  expect([sqrt(complex(-4, 0)), sqrt(complex(-4, -0))]).toEqual([complex(0, 2), complex(0, -2)]);
  expect([log(complex(-1, 0)), log(complex(-1, -0))]).toEqual([complex(0, Math.PI), complex(0, -Math.PI)]);
  expect([log1p(complex(-2, 0)).im, log1p(complex(-2, -0)).im, arg(complex(-3, -0))]).toEqual([
    Math.PI,
    -Math.PI,
    -Math.PI,
  ]);
  expect([sqrt(complex(-0, -0)), exp(complex(0, -0))]).toEqual([complex(0, -0), complex(1, -0)]);
});

test("nothing overflows or underflows on the way to a result that does not", () => {
  const [huge, tiny] = [Number.MAX_VALUE, Number.MIN_VALUE];
  expect(div(complex(huge, huge), complex(huge, huge))).toEqual(complex(1, 0));
  expect(near(div(complex(3 * tiny, 4 * tiny), complex(tiny, 2 * tiny)), complex(2.2, -0.4))).toBe(true);
  expect(near(sqrt(complex(0, 2 * tiny)), complex(2 ** -537, 2 ** -537))).toBe(true);
  expect(near(sqrt(complex(huge, huge)), scale(sqrt(complex(1, 1)), Math.sqrt(huge)))).toBe(true);
  expect(log(complex(huge, huge)).re).toBeCloseTo(1024.5 * Math.LN2, 12);
  expect(abs(complex(3e200, 4e200)) / 5e200).toBeCloseTo(1, 15);
  expect(exp(complex(710, Math.PI / 2 - 1e-3)).re / Math.exp(710 - Math.log(1e3))).toBeCloseTo(1, 6);
});

test("the logarithm keeps its real part near the unit circle", () => {
  // 0.6 and 0.8 as doubles have squares that add up to 1 + 4.44e-17.
  expect(log(complex(0.6, 0.8)).re / 2.2204460492503132e-17).toBeCloseTo(1, 12);
  expect(log(complex(1, 1e-10)).re / 5e-21).toBeCloseTo(1, 14);
});

test("zeros and infinities have their limits", () => {
  expect([log(complex(0)), exp(complex(-Infinity, Infinity)), sqrt(complex(-Infinity, 1))]).toEqual([
    complex(-Infinity),
    complex(0),
    complex(0, Infinity),
  ]);
  expect([pow(complex(0), 0), pow(complex(0), 2.5), pow(complex(0, 1), 2)]).toEqual([
    complex(1),
    complex(0),
    complex(-1),
  ]);
  expect(near(pow(complex(0, 1), complex(0, 1)), complex(Math.exp(-Math.PI / 2)))).toBe(true);
});
