/** The number `re + i·im`. The sign of a zero `im` says which side of a branch cut it lies on. */
export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** The number `re + i·im`. */
export function complex(re: number, im: number = 0): Complex {
  return { re, im };
}

/** a + b. */
export function add(a: Complex, b: Complex): Complex {
  return { re: a.re + b.re, im: a.im + b.im };
}

/** a − b. */
export function sub(a: Complex, b: Complex): Complex {
  return { re: a.re - b.re, im: a.im - b.im };
}

/** a · b. */
export function mul(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

/** z times a real `factor`. */
export function scale(z: Complex, factor: number): Complex {
  return { re: z.re * factor, im: z.im * factor };
}

/** −z. */
export function neg(z: Complex): Complex {
  return { re: -z.re, im: -z.im };
}

/** The conjugate of z. */
export function conj(z: Complex): Complex {
  return { re: z.re, im: -z.im };
}

/** |z|, with no overflow or underflow on the way. */
export function abs(z: Complex): number {
  const squared = z.re * z.re + z.im * z.im;
  // Math.hypot is safe everywhere but several times slower.
  return squared > 1e-290 && squared < 1e290 ? Math.sqrt(squared) : Math.hypot(z.re, z.im);
}

/** The angle of z in radians, in [−π, π]: −π on the negative real axis when `im` is −0. */
export function arg(z: Complex): number {
  return Math.atan2(z.im, z.re);
}

/** a / b, with no overflow or underflow on the way. Dividing by zero divides each part by zero. */
export function div(a: Complex, b: Complex): Complex {
  if (b.im === 0) return { re: a.re / b.re, im: a.im / b.re };
  const aScale = safeScale(a);
  const bScale = safeScale(b);
  const quotient = smithQuotient(a.re * aScale, a.im * aScale, b.re * bScale, b.im * bScale);
  return aScale === bScale ? quotient : scale(quotient, bScale / aScale);
}

/** A power of four that moves z away from overflow and from the subnormal numbers. */
export function safeScale(z: Complex): number {
  const size = Math.max(Math.abs(z.re), Math.abs(z.im));
  return size > 1e307 ? 1 / 16 : size < 1e-290 ? 2 ** 200 : 1;
}

/** (a + ib)/(c + id) by Smith (1962), reordered where the ratio underflows (Baudin and Smith, 2012). */
function smithQuotient(a: number, b: number, c: number, d: number): Complex {
  if (Math.abs(d) > Math.abs(c)) return smithQuotient(b, -a, d, -c);
  const r = d / c;
  const denominator = c + d * r;
  if (r === 0) return { re: (a + d * (b / c)) / denominator, im: (b - d * (a / c)) / denominator };
  return { re: (a + b * r) / denominator, im: (b - a * r) / denominator };
}
