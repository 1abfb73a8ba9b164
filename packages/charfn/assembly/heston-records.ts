// Points come in and results go out as rows, real then imaginary. In between, each pair of points has a record, whose
// small offsets fold into the instructions. Each stage is its own short loop, because the processor overlaps the long
// dependency chains of several points only if it can see them at once.
import { productIm, productRe } from "@heston/simd/assembly/lanes";

// Rows hold 256 points, and a cache line that keeps them from sharing cache sets.
export const ROW: usize = 264 * 8;
export const Z_ROWS: usize = 65536;
export const PSI_ROWS: usize = Z_ROWS + 2 * ROW;
export const DERIVATIVE_ROWS: usize = Z_ROWS + 4 * ROW;
export const RECORDS: usize = Z_ROWS + 16 * ROW;

// The complex fields of a record. B to BY_T are the derivatives in v0, κ, θ, σ, ρ and T.
export const Z: usize = 0;
export const B: usize = 32;
export const BY_KAPPA: usize = 64;
export const BY_THETA: usize = 96;
export const BY_SIGMA: usize = 128;
export const BY_RHO: usize = 160;
export const BY_T: usize = 192;
export const Q: usize = 224;
export const D: usize = 256;
export const INVERSE_D: usize = 288;
export const M: usize = 320;
export const E: usize = 352;
export const X: usize = 384;
export const LOG_W: usize = 416;
export const INVERSE_W: usize = 448;
export const J: usize = 480;
export const ALONG_BETA: usize = 512;
export const ALONG_S: usize = 544;
export const RECORD: usize = 576;

/** @inline */
export function re(at: usize, array: usize): v128 {
  return v128.load(at + array);
}

/** @inline */
export function im(at: usize, array: usize): v128 {
  return v128.load(at + array + 16);
}

/** @inline */
export function put(at: usize, array: usize, real: v128, imaginary: v128): void {
  v128.store(at + array, real);
  v128.store(at + array + 16, imaginary);
}

// array ← (real + i·imaginary) · factor
/** @inline */
export function putProduct(at: usize, array: usize, real: v128, imaginary: v128, factor: usize): void {
  const a = re(at, factor);
  const b = im(at, factor);
  put(at, array, productRe(real, imaginary, a, b), productIm(real, imaginary, a, b));
}
