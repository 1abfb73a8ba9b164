import { JOE_KUO } from "./sobol-table";

/** The dimensions that the table holds. */
export const SOBOL_DIMENSIONS = 128;

let directions: Int32Array[] | undefined;

function directionNumbers(row: string): Int32Array {
  const [polynomial, ...m] = row.split(",").map(Number);
  const degree = m.length;
  const v = new Int32Array(32);
  for (let k = 0; k < 32; k++) {
    if (k < degree) v[k] = m[k] << (31 - k);
    else {
      v[k] = v[k - degree] >>> degree;
      for (let j = 1; j <= degree; j++) if ((polynomial >> (degree - j)) & 1) v[k] ^= v[k - j];
    }
  }
  return v;
}

/** Coordinate `dimension` of Sobol points `first` onwards, in Gray-code order, as 32-bit fractions. */
export function sobolWords(dimension: number, first: number, out: Int32Array): void {
  directions ??= [
    Int32Array.from({ length: 32 }, (_, k) => 1 << (31 - k)),
    ...JOE_KUO.trim().split(/\s+/).map(directionNumbers),
  ];
  const v = directions[dimension];
  let word = 0;
  for (let k = 0; k < 32; k++) if (((first ^ (first >>> 1)) >>> k) & 1) word ^= v[k];
  for (let i = 0; i < out.length; i++) {
    out[i] = word;
    const next = first + i + 1;
    word ^= v[31 - Math.clz32(next & -next)];
  }
}

/** Owen's nested scrambling by a hash in which each bit depends only on those above it (Burley 2020). */
export function scramble(word: number, salt: number, multiplier: number): number {
  let x = Math.imul((reverseBits(word) + salt) | 0, multiplier | 1);
  x ^= Math.imul(x, 0x6c50b47c);
  x ^= Math.imul(x, 0xb82f1e52);
  x ^= Math.imul(x, 0xc7afe638);
  x ^= Math.imul(x, 0x8d22f6e6);
  return reverseBits(x);
}

function reverseBits(word: number): number {
  let x = ((word >>> 1) & 0x55555555) | ((word & 0x55555555) << 1);
  x = ((x >>> 2) & 0x33333333) | ((x & 0x33333333) << 2);
  x = ((x >>> 4) & 0x0f0f0f0f) | ((x & 0x0f0f0f0f) << 4);
  x = ((x >>> 8) & 0x00ff00ff) | ((x & 0x00ff00ff) << 8);
  return (x >>> 16) | (x << 16);
}
