import { philox } from "./philox";

/** What a stream is for. Streams are apart, so that drawing more for one purpose shifts no other. */
export const PURPOSE = { paths: 0, bridge: 1, scheme: 2, jumps: 3, scrambling: 4 } as const;

/** Names the random numbers of one batch of paths. */
export interface BatchKey {
  readonly seed: number;
  readonly batch: number;
  /** Set on the paths that fit an exercise rule, which must not be those that value it. */
  readonly training?: boolean;
}

/** Four words that depend on nothing but the arguments. */
export function streamWords({ seed, batch, training }: BatchKey, purpose: number, index: number): number[] {
  const counter = [batch, Math.floor(batch / 2 ** 32), 2 * purpose + (training ? 1 : 0), index];
  return philox(counter, [seed, Math.floor(seed / 2 ** 32)]);
}

/** Starts the four generators in `state`, each at its own random point of a 2¹²⁸ period. */
export function seedGenerators(state: Int32Array, key: BatchKey, purpose: number): void {
  for (let lane = 0; lane < 4; lane++) seedGenerator(state, lane, streamWords(key, purpose, lane));
}

export function seedGenerator(state: Int32Array, lane: number, words: number[]): void {
  for (let k = 0; k < 4; k++) state[4 * k + lane] = words[k];
}

/** The middle of the cell of (0, 1) that a 32-bit word names. */
export function toUniform(word: number): number {
  return ((word >>> 0) + 0.5) * 2 ** -32;
}

/** The next uniform of generator `lane`, by xoshiro128++ (Blackman and Vigna 2021). */
export function nextUniform(state: Int32Array, lane: number): number {
  const s0 = state[lane];
  const s1 = state[lane + 4];
  const s2 = state[lane + 8];
  const s3 = state[lane + 12];
  state[lane] = s0 ^ s3 ^ s1;
  state[lane + 4] = s1 ^ s2 ^ s0;
  state[lane + 8] = s2 ^ s0 ^ (s1 << 9);
  state[lane + 12] = rotateLeft(s3 ^ s1, 11);
  return toUniform((rotateLeft((s0 + s3) | 0, 7) + s0) | 0);
}

function rotateLeft(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}
