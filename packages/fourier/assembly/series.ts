// The kernel of src/series.ts.
import { add, entry, productIm, productRe } from "@heston/simd/assembly/lanes";

// Re Σ cⱼ·zʲ by Horner's rule at `points` values of z, a multiple of six; the sums replace the real parts of z. Three
// pairs of lanes run together, because each step waits on the one before.
export function horner(cRe: usize, cIm: usize, terms: i32, zRe: usize, zIm: usize, points: i32): void {
  for (let at: usize = 0; at < <usize>points * 8; at += 48) {
    const x0 = v128.load(zRe + at);
    const y0 = v128.load(zIm + at);
    const x1 = v128.load(zRe + at, 16);
    const y1 = v128.load(zIm + at, 16);
    const x2 = v128.load(zRe + at, 32);
    const y2 = v128.load(zIm + at, 32);
    let re0 = f64x2.splat(0.0);
    let im0 = re0;
    let re1 = re0;
    let im1 = re0;
    let re2 = re0;
    let im2 = re0;
    for (let j = terms - 1; j >= 0; j--) {
      const a = entry(cRe, j);
      const b = entry(cIm, j);
      const next0 = add(productRe(re0, im0, x0, y0), a);
      im0 = add(productIm(re0, im0, x0, y0), b);
      re0 = next0;
      const next1 = add(productRe(re1, im1, x1, y1), a);
      im1 = add(productIm(re1, im1, x1, y1), b);
      re1 = next1;
      const next2 = add(productRe(re2, im2, x2, y2), a);
      im2 = add(productIm(re2, im2, x2, y2), b);
      re2 = next2;
    }
    v128.store(zRe + at, re0);
    v128.store(zRe + at, re1, 16);
    v128.store(zRe + at, re2, 32);
  }
}
