import { inverseGaussian } from "../random/distributions";
import { exactVariance, integralMoments } from "./exact-variance";
import { integralQuantile } from "./integral-quantile";
import type { Scheme } from "./scheme";
import { exactSpotStep } from "./spot-steps";

/** Where ∫v dt deviates by less than this share of its mean, two moments fix its law, and the series is long. */
const NARROW = 1e-2;

/**
 * Broadie and Kaya's (2006) exact scheme: the exact variance, then ∫v dt by inverting its conditional characteristic
 * function. Their ratio of Bessel functions is a mean over the Poisson variate behind v′; keeping that variate gives
 * the same law with no Bessel function, and so with none of its branch cuts.
 */
export const broadieKaya: Scheme = {
  step(parameters, h) {
    const drawVariance = exactVariance(parameters, h);
    const { meanV, meanNu, varianceV, varianceNu } = integralMoments(parameters, h);
    const quantile = integralQuantile(parameters, h);
    return (state, noise) => {
      const draw = drawVariance(state.variance, noise);
      const mean = draw.V * meanV + draw.nu * meanNu;
      const variance = draw.V * varianceV + draw.nu * varianceNu;
      const I =
        variance <= (NARROW * mean) ** 2
          ? inverseGaussian(mean, variance, noise.z, noise.uniform())
          : quantile(draw, mean, Math.sqrt(variance), noise.u);
      exactSpotStep(parameters, h, state, draw.next, I);
    };
  },
};
