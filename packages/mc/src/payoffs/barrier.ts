import type { BarrierOption, DoubleBarrierOption } from "@heston/core";
import { BATCH, lanes } from "../kernel/batch";
import type { Paths } from "../paths/paths";
import { type Payoff, positivePart, signOf } from "./payoff";

/** exp(−NEGLIGIBLE) is far below any standard error. */
const NEGLIGIBLE = 24;
/** A corridor that needs more images than this is left with all but certainty. */
const MOST_IMAGES = 12;

/** The prices at or beyond which a barrier option is touched. */
export function corridor(option: BarrierOption | DoubleBarrierOption): [lower: number, upper: number] {
  if (option.kind === "double-barrier") return [option.lowerBarrier, option.upperBarrier];
  return option.direction === "up" ? [0, option.barrier] : [option.barrier, Infinity];
}

/** The chance that a Brownian bridge from a to b, of variance I, stays between two levels. */
function survival(a: number, b: number, I: number, lower: number, upper: number): number {
  const belowUpper = 2 * (upper - a) * (upper - b);
  const aboveLower = 2 * (a - lower) * (b - lower);
  if (belowUpper >= NEGLIGIBLE * I) return aboveLower >= NEGLIGIBLE * I ? 1 : 1 - Math.exp(-aboveLower / I);
  if (aboveLower >= NEGLIGIBLE * I) return 1 - Math.exp(-belowUpper / I);
  return survivalByImages(a - lower, b - lower, I, upper - lower);
}

function survivalByImages(a: number, b: number, I: number, width: number): number {
  const images = Math.ceil(Math.sqrt((NEGLIGIBLE * I) / 2) / width) + 1;
  if (images > MOST_IMAGES) return 0;
  let sum = 0;
  for (let n = -images; n <= images; n++) {
    const shift = n * width;
    sum += Math.exp((-2 * shift * (shift + b - a)) / I) - Math.exp((-2 * (a + shift) * (b + shift)) / I);
  }
  return Math.max(sum, 0);
}

/** Each path carries its chance of not having touched, which is smoother than a draw of whether it did. */
export function barrier(option: BarrierOption | DoubleBarrierOption, spot: number): Payoff {
  const { strike, maturity, fixings, rebate = 0 } = option;
  const sign = signOf(option.type);
  const [lower, upper] = corridor(option).map((level) => Math.log(level / spot));
  const knocksOut = option.knock === "out";
  const atHit = knocksOut && option.rebatePaid !== "at-maturity";
  const [untouched, discountAtHit, previous, previousVariance, values] = Array.from({ length: 5 }, lanes);
  let previousDiscount = 1;

  function watchAtFixing({ logReturn, discount }: Paths): void {
    for (let i = 0; i < BATCH; i++) {
      if (logReturn[i] > lower && logReturn[i] < upper) continue;
      discountAtHit[i] += discount * untouched[i];
      untouched[i] = 0;
    }
  }

  function watchSinceLastStop({ logReturn, beforeJumps, integratedVariance, discount }: Paths): void {
    const midwayDiscount = (previousDiscount + discount) / 2;
    for (let i = 0; i < BATCH; i++) {
      if (untouched[i] === 0) continue;
      const b = beforeJumps[i];
      const inside = b > lower && b < upper && logReturn[i] > lower && logReturn[i] < upper;
      const chance = inside ? survival(previous[i], b, integratedVariance[i] - previousVariance[i], lower, upper) : 0;
      discountAtHit[i] += midwayDiscount * untouched[i] * (1 - chance);
      untouched[i] *= chance;
    }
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
