const FARTHEST = 1e100;
const NEAREST = 1e-17;
const MAX_STEPS = 100;

/**
 * The last p on one side of [0, 1] that `isInside` accepts, by bisecting the logarithm of its distance from there.
 * It errs inwards, by `precision` of that distance at most.
 */
export function bisectMoment(side: 1 | -1, isInside: (p: number) => boolean, precision: number = 1e-15): number {
  const pole = side > 0 ? 1 : 0;
  let [inside, outside] = [0, Infinity];
  let x = 8;
  for (let step = 0; step < MAX_STEPS && inside < outside * (1 - precision) && outside > NEAREST; step++) {
    if (inside > FARTHEST) return side * Infinity;
    if (isInside(pole + side * x)) inside = x;
    else outside = x;
    x = outside === Infinity ? inside * inside : inside === 0 ? outside / 16 : Math.sqrt(inside * outside);
  }
  return pole + side * inside;
}
