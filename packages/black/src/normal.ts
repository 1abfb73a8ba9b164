import { checkNumber } from "@heston/core";
import { MILLS_START, mills, millsDifference } from "./mills";

export const SQRT_2PI = 2.5066282746310007;
export const LN_SQRT_2PI = 0.9189385332046728;
/** The density underflows beyond this. */
const LAST_DEVIATE = 40;

/** The standard normal density φ(z), with full relative accuracy until it underflows. */
export function normalPdf(z: number): number {
  if (typeof z !== "number" || Number.isNaN(z)) checkNumber("z", z);
  const size = Math.abs(z);
  if (size < 2) return Math.exp(-0.5 * z * z) / SQRT_2PI;
  if (size > LAST_DEVIATE) return 0;
  // Rounding z² would cost z²/2 units in the last place; the square of a single-precision number is exact.
  const head = Math.fround(z);
  const rest = -0.5 * (z - head) * (z + head);
  return (Math.exp(-0.5 * head * head) / SQRT_2PI) * (1 + rest * (1 + rest * (0.5 + rest / 6)));
}

/** The standard normal distribution function Φ(z), with full relative accuracy in the lower tail. */
export function normalCdf(z: number): number {
  const tail = normalPdf(z) * mills(Math.abs(z));
  return z < 0 ? tail : z === 0 ? 0.5 : 1 - tail;
}

/** The z at which Φ(z) = `p`, with full relative accuracy for any p in [0, 1]. The ends give ∓Infinity. */
export function normalQuantile(p: number): number {
  if (!(typeof p === "number" && p >= 0 && p <= 1)) checkNumber("p", p, { min: 0, max: 1 });
  const tail = Math.min(p, 1 - p);
  if (tail === 0.5) return 0;
  const z = tail === 0 ? Infinity : tail > 0.25 ? centralDeviate(0.5 - tail) : tailDeviate(Math.log(tail));
  return p < 0.5 ? -z : z;
}

/** |Φ⁻¹(p)| to 0.2%, from w = −ln 4p(1 − p), by Winitzki's (2008) inverse error function. */
export function roughDeviate(w: number): number {
  const a = 0.147;
  const centre = 2 / (Math.PI * a) - w / 2;
  const root = w < 1e100 ? Math.sqrt(centre * centre + w / a) : -centre;
  return Math.sqrt(2 * (centre > 0 ? w / a / (root + centre) : root - centre));
}

/** Halley's method on Φ(z) − ½ = φ(z)·[R(−z) − R(z)]/2, which has no cancellation near zero. */
function centralDeviate(mass: number): number {
  let z = roughDeviate(-Math.log1p(-4 * mass * mass));
  for (let step = 0; step < 2; step++) {
    const newton = mass / normalPdf(z) - 0.5 * millsDifference(Math.max(-z, MILLS_START), 2 * z);
    z += newton / (1 - 0.5 * z * newton);
  }
  return z;
}

/** Halley's method on ln Φ(−z), which is almost a parabola. */
function tailDeviate(logTail: number): number {
  let z = roughDeviate(-logTail - Math.log(4 - 4 * Math.exp(logTail)));
  for (let step = 0; step < 2; step++) {
    const R = mills(z);
    const newton = R * (Math.log(R / SQRT_2PI) - 0.5 * z * z - logTail);
    z += newton / (1 + 0.5 * (1 / R - z) * newton);
  }
  return z;
}
