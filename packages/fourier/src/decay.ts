import { revivalBound } from "@heston/charfn";
import { complex, complexArray } from "@heston/complex";
import type { Problem } from "./chain";

/** How much of ∫|φ(u − ip)|/u² du lies beyond each u. Every integrand here is at most that. */
export interface Decay {
  /** The part beyond `u`. */
  beyond(u: number): number;
  /** The u beyond which lies no more than the amount asked for, or Infinity. */
  readonly cutoff: number;
}

const RATIO = 2 ** (1 / 6);
/** Two octaves, since in a model of the user's own, |φ| may die away and revive. */
const QUIET_POINTS = 12;
const BATCH = 16;
const MAX_POINTS = 240;

/** Samples |φ| at rising u until what is left is well under `allowed`. */
export function measureDecay({ model, T, deviation }: Problem, p: number, allowed: number): Decay {
  const us: number[] = [];
  const sizes: number[] = [];
  const [points, psi] = [complexArray(BATCH), complexArray(BATCH)];
  points.im.fill(-p);
  let quiet = 0;
  for (let u = 1 / deviation; quiet < QUIET_POINTS && us.length < MAX_POINTS; ) {
    for (let j = 0; j < BATCH; j++, u *= RATIO) points.re[j] = u;
    model.logCharacteristicBatch(points, BATCH, T, psi);
    for (let j = 0; j < BATCH && quiet < QUIET_POINTS; j++) {
      // If |φ| got no smaller, this much would lie beyond.
      const size = Math.exp(psi.re[j] + revivalBound(model, complex(points.re[j], -p), T)) / points.re[j];
      quiet = size < allowed ? quiet + 1 : 0;
      us.push(points.re[j]);
      sizes.push(size);
    }
  }
  const tails = [...sizes];
  for (let j = us.length - 2; j >= 0; j--)
    tails[j] = tails[j + 1] + Math.max(sizes[j], RATIO * sizes[j + 1]) * (1 - 1 / RATIO);
  return {
    beyond: (u) => tails[us.findLastIndex((sampled) => sampled <= u)] ?? Infinity,
    cutoff: us[tails.findIndex((tail) => tail <= allowed)] ?? Infinity,
  };
}
