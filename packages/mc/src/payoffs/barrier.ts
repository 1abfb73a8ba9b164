import type { BarrierOption, DoubleBarrierOption } from "@heston/core";
import { BATCH, lanes } from "../kernel/batch";
import type { Paths } from "../paths/paths";
import { excursionVariance } from "./excursion";
import { type Payoff, positivePart, signOf } from "./payoff";

/** exp(−NEGLIGIBLE) is far below any standard error. */
const NEGLIGIBLE = 24;
/** Touching both barriers in one step is rarer than the product of the two chances; below this it is left out. */
const BOTH_IN_REACH = 1e-10;
/** Exponents stop at −FLOOR, well short of the subnormal numbers on which processors are slow. */
const FLOOR = 64;
/** In a corridor that needs more images than this, the two barriers' own chances already sum to more than 1. */
const MOST_IMAGES = 12;

/** The prices at or beyond which a barrier option is touched. */
export function corridor(option: BarrierOption | DoubleBarrierOption): [lower: number, upper: number] {
  if (option.kind === "double-barrier") return [option.lowerBarrier, option.upperBarrier];
  return option.direction === "up" ? [0, option.barrier] : [option.barrier, Infinity];
}

/** The chance that a Brownian bridge from a to b, of variance I, touches both 0 and `width`: the method of images. */
function touchesBoth(a: number, b: number, I: number, width: number): number {
  const images = Math.ceil(Math.sqrt((NEGLIGIBLE * I) / 2) / width) + 1;
  if (images > MOST_IMAGES) return 0;
  const image = (product: number): number => Math.exp((-2 * product) / I);
  let sum = 0;
  for (let n = 1; n <= images; n++) {
    const shift = n * width;
    sum += image(shift * (shift + b - a)) + image(shift * (shift + a - b));
    sum -= image((shift + a) * (shift + b)) + image((shift + width - a) * (shift + width - b));
  }
  return sum;
}

/** Each path carries its chance of not having touched, which is smoother than a draw of whether it did. */
export function barrier(option: BarrierOption | DoubleBarrierOption, spot: number): Payoff {
  const { strike, maturity, fixings, rebate = 0 } = option;
  const sign = signOf(option.type);
  const [lower, upper] = corridor(option).map((level) => Math.log(level / spot));
  const knocksOut = option.knock === "out";
  const atHit = knocksOut && option.rebatePaid !== "at-maturity";
  const [untouched, discountAtHit, previous, previousVariance, down, up, values] = Array.from({ length: 7 }, lanes);
  let previousDiscount = 1;

  function watchAtFixing({ logReturn, discount }: Paths): void {
    for (let i = 0; i < BATCH; i++) {
      if (logReturn[i] > lower && logReturn[i] < upper) continue;
      discountAtHit[i] += discount * untouched[i];
      untouched[i] = 0;
    }
  }

  /** The chance that the bridge over the last step reached `level`, which is 1 if it ended beyond it. */
  function reach(paths: Paths, level: number, side: number, out: Float64Array): void {
    if (!Number.isFinite(level)) return;
    const { beforeJumps, integratedVariance } = paths;
    const leverage = side * paths.leverage;
    for (let i = 0; i < BATCH; i++) {
      const before = positivePart(side * (level - previous[i]));
      const after = positivePart(side * (level - beforeJumps[i]));
      const I = excursionVariance(integratedVariance[i] - previousVariance[i], leverage, before + after);
      out[i] = positivePart(FLOOR - (2 * before * after) / (I + 1e-100)) - FLOOR;
    }
    paths.exponentiate(out);
  }

  function watchSinceLastStop(paths: Paths): void {
    const { logReturn, beforeJumps, integratedVariance, discount } = paths;
    const midwayDiscount = (previousDiscount + discount) / 2;
    reach(paths, lower, -1, down);
    reach(paths, upper, 1, up);
    for (let i = 0; i < BATCH; i++) {
      let chance = positivePart(1 - down[i] - up[i]);
      if (down[i] * up[i] > BOTH_IN_REACH && untouched[i] > 0 && down[i] < 1 && up[i] < 1) {
        const I = integratedVariance[i] - previousVariance[i];
        chance = positivePart(
          1 - down[i] - up[i] + touchesBoth(previous[i] - lower, beforeJumps[i] - lower, I, upper - lower),
        );
      }
      discountAtHit[i] += midwayDiscount * untouched[i] * (1 - chance);
      untouched[i] *= chance;
    }
    if (beforeJumps !== logReturn) watchAtFixing(paths);
    previous.set(logReturn);
    previousVariance.set(integratedVariance);
    previousDiscount = discount;
  }

  return {
    maturity,
    times: fixings ?? "continuous",
    start(paths) {
      untouched.fill(1);
      for (const array of [discountAtHit, previous, previousVariance]) array.fill(0);
      previousDiscount = 1;
      if (!fixings) watchAtFixing(paths);
    },
    observe: fixings ? watchAtFixing : watchSinceLastStop,
    expire(paths) {
      const spots = paths.spots();
      for (let i = 0; i < BATCH; i++) {
        const alive = knocksOut ? untouched[i] : 1 - untouched[i];
        const rebateDiscount = atHit ? discountAtHit[i] : paths.discount * (1 - alive);
        values[i] = paths.discount * alive * positivePart(sign * (spots[i] - strike)) + rebate * rebateDiscount;
      }
    },
    values: () => values,
  };
}
