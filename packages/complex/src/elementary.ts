// Principal branches, with signed zeros as in Kahan (1987), "Branch cuts for complex elementary functions".
import { abs, arg, type Complex, complex, div, mul, safeScale, scale } from "./arithmetic";

const LOG_OF_LARGEST = 709;
const MAX_POWER_BY_SQUARING = 64;

/** e^z. A part stays finite whenever its true value is, even if e^re alone overflows. */
export function exp({ re, im }: Complex): Complex {
  if (im === 0) return { re: Math.exp(re), im };
  if (re === -Infinity && !Number.isFinite(im)) return complex(0);
  if (re > LOG_OF_LARGEST) {
    const root = Math.exp(re / 2);
    return { re: root * Math.cos(im) * root, im: root * Math.sin(im) * root };
  }
  const modulus = Math.exp(re);
  return { re: modulus * Math.cos(im), im: modulus * Math.sin(im) };
}

/** e^z − 1, accurate near zero. */
export function expm1(z: Complex): Complex {
  if (z.im === 0) return { re: Math.expm1(z.re), im: z.im };
  if (Math.abs(z.re) > 1) {
    const { re, im } = exp(z);
    return { re: re - 1, im };
  }
  const growth = Math.expm1(z.re);
  const versine = 2 * Math.sin(z.im / 2) ** 2;
  return { re: growth * (1 - versine) - versine, im: (growth + 1) * Math.sin(z.im) };
}

/** The principal logarithm, cut along the negative real axis. Its real part is accurate near the unit circle. */
export function log(z: Complex): Complex {
  const large = Math.max(Math.abs(z.re), Math.abs(z.im));
  const small = Math.min(Math.abs(z.re), Math.abs(z.im));
  if (large > 0.5 && large < 2) return { re: Math.log1p(addSquares(-1, large, small)) / 2, im: arg(z) };
  const factor = safeScale(z);
  return { re: Math.log(abs(scale(z, factor))) - Math.log(factor), im: arg(z) };
}

/** ln(1 + z), accurate near zero, cut along the real axis below −1. */
export function log1p(z: Complex): Complex {
  const { re, im } = z;
  if (!(Math.abs(re) < 0.5 && Math.abs(im) < 1)) return log({ re: 1 + re, im });
  if (im === 0) return { re: Math.log1p(re), im };
  return { re: Math.log1p(addSquares(2 * re, im, re)) / 2, im: Math.atan2(im, 1 + re) };
}

/** The principal square root, cut along the negative real axis. Its real part is never negative. */
export function sqrt(z: Complex): Complex {
  if (z.re === 0 && z.im === 0) return { re: 0, im: z.im };
  if (Math.abs(z.im) === Infinity) return { re: Infinity, im: z.im };
  const factor = safeScale(z);
  const scaled = factor === 1 ? z : scale(z, factor);
  const large = Math.sqrt((Math.abs(scaled.re) + abs(scaled)) / 2) / Math.sqrt(factor);
  const small = z.im / (2 * large);
  if (z.re >= 0) return { re: large, im: small };
  return { re: Math.abs(small), im: z.im < 0 || Object.is(z.im, -0) ? -large : large };
}

/** z to a real or complex power, on the principal branch. z⁰ is 1, and small whole powers are multiplied out. */
export function pow(z: Complex, exponent: Complex | number): Complex {
  const w = typeof exponent === "number" ? complex(exponent) : exponent;
  if (w.re === 0 && w.im === 0) return complex(1);
  if (z.re === 0 && z.im === 0) return complex(w.re > 0 ? 0 : w.re < 0 ? Infinity : Number.NaN);
  if (w.im === 0 && Number.isInteger(w.re) && Math.abs(w.re) <= MAX_POWER_BY_SQUARING) {
    const power = wholePower(w.re > 0 ? z : div(complex(1), z), Math.abs(w.re));
    if (Number.isFinite(power.re) && Number.isFinite(power.im)) return power;
  }
  return exp(w.im === 0 ? scale(log(z), w.re) : mul(w, log(z)));
}

function wholePower(z: Complex, n: number): Complex {
  if (n === 1) return z;
  const even = wholePower(mul(z, z), n >> 1);
  return n % 2 === 0 ? even : mul(even, z);
}

/** a + x² + y², with the rounding of the squares and of the first sum put back, since the terms may cancel. */
function addSquares(a: number, x: number, y: number): number {
  const xx = x * x;
  const sum = a + xx;
  const added = sum - a;
  const lostInSum = a - (sum - added) + (xx - added);
  return sum + y * y + (lostInSum + lostInSquare(x) + lostInSquare(y));
}

/** x² minus its rounded value, exactly (Dekker, 1971). */
function lostInSquare(x: number): number {
  const spread = x * (2 ** 27 + 1);
  const high = spread - (spread - x);
  const low = x - high;
  return high * high - x * x + 2 * high * low + low * low;
}
