const M0 = 0xd2511f53;
const M1 = 0xcd9e8d57;

/** The upper half of the 64-bit product of two words. A double holds the product to far better than 2³¹. */
function multiplyHigh(multiplier: number, word: number): number {
  return ((multiplier * (word >>> 0) - (Math.imul(multiplier, word) >>> 0)) * 2 ** -32 + 0.5) | 0;
}

/** Philox4x32-10 (Salmon, Moraes, Dror and Shaw 2011): four random words for each counter and key. */
export function philox(counter: readonly number[], key: readonly number[]): number[] {
  let c0 = counter[0] | 0;
  let c1 = counter[1] | 0;
  let c2 = counter[2] | 0;
  let c3 = counter[3] | 0;
  for (let round = 0; round < 10; round++) {
    const next0 = multiplyHigh(M1, c2) ^ c1 ^ (key[0] + Math.imul(round, 0x9e3779b9));
    const next2 = multiplyHigh(M0, c0) ^ c3 ^ (key[1] + Math.imul(round, 0xbb67ae85));
    c1 = Math.imul(M1, c2);
    c3 = Math.imul(M0, c0);
    c0 = next0;
    c2 = next2;
  }
  return [c0, c1, c2, c3];
}
