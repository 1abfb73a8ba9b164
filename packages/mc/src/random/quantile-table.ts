import { normalPdf, normalQuantile } from "@heston/black";

// Each halving of the tail probability, from ½ down to 2⁻³³, is cut into 32 pieces, so the leading bits of a double
// name its piece. Giles and Sheridan-Methven (2023) cut the same way.
const HALVINGS = 32;
const PIECES = 32;

const double = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));
let table: Float64Array | undefined;

/** Four coefficients a piece, of the Hermite cubic in p that is within 1e-8 of the normal quantile. */
export function quantileTable(): Float64Array {
  if (table) return table;
  table = new Float64Array(4 * HALVINGS * PIECES);
  let [b, zb] = [0.5, 0];
  for (let piece = 0; piece < HALVINGS * PIECES; piece++) {
    const a = b - 2 ** (-2 - Math.floor(piece / PIECES)) / PIECES;
    const za = normalQuantile(a);
    const [da, db, chord] = [1 / normalPdf(za), 1 / normalPdf(zb), (zb - za) / (b - a)];
    const c2 = (3 * chord - 2 * da - db) / (b - a);
    const c3 = (da + db - 2 * chord) / (b - a) ** 2;
    table.set([za - a * (da - a * (c2 - a * c3)), da - a * (2 * c2 - 3 * a * c3), c2 - 3 * a * c3, c3], 4 * piece);
    [b, zb] = [a, za];
  }
  return table;
}

/** The normal quantile of a uniform other than ½, and at least 2⁻³³ from 0 and 1. */
export function tabulatedQuantile(u: number): number {
  const c = quantileTable();
  const p = Math.min(u, 1 - u);
  double.setFloat64(0, p);
  const k = 4 * ((0x3fdfffff - double.getInt32(0)) >>> 15);
  const z = (c[k + 3] * p + c[k + 2]) * (p * p) + (c[k + 1] * p + c[k]);
  return u < 0.5 ? z : -z;
}
