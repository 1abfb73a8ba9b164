import { normalCdf, normalPdf } from "@heston/black";

const PER_UNIT = 64;
/** The last deviate whose tail is above 2⁻³³, which is as far as the quantile table reaches. */
const LAST_DEVIATE = 6.33;
const BELOW_HALF = 0.5 - 2 ** -40;

let table: Float64Array | undefined;

/** N(z) for each z, within 1e-9, by Hermite's cubics. The results suit `tabulatedQuantile`. */
export function tabulatedUniforms(z: Float64Array, out: Float64Array): void {
  // The tail and its slope at each node.
  table ??= Float64Array.from({ length: 14 * PER_UNIT }, (_, k) =>
    k % 2 === 0 ? normalCdf(-k / (2 * PER_UNIT)) : -normalPdf((k - 1) / (2 * PER_UNIT)) / PER_UNIT,
  );
  const nodes = table;
  for (let i = 0; i < z.length; i++) {
    const size = Math.abs(z[i]);
    const position = Math.min(size, LAST_DEVIATE) * PER_UNIT;
    const k = position | 0;
    const t = position - k;
    const rise = nodes[2 * k + 2] - nodes[2 * k];
    const bend = (1 - t) * (nodes[2 * k + 1] - rise) - t * (nodes[2 * k + 3] - rise);
    const tail = nodes[2 * k] + t * (rise + (1 - t) * bend);
    // The sign comes by arithmetic, since a branch on it would be guessed wrongly half the time.
    out[i] = 0.5 + (2 * Number(z[i] > 0) - 1) * (0.5 - Math.min(tail, BELOW_HALF));
  }
}
