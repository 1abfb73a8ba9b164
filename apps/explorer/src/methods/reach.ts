import type { Model } from "@heston/charfn";

const MAX_STEPS = 80;

/** A frequency u beyond which |φ(u)| is below `size`, at `maturity` years: where an integral may be cut off. */
export function reach(model: Model, maturity: number, size: number): number {
  let u = 0.5;
  for (let step = 0; step < MAX_STEPS; step++, u *= 2 ** 0.25) {
    if (model.logCharacteristic({ re: u, im: 0 }, maturity).re <= Math.log(size)) break;
  }
  return u;
}
