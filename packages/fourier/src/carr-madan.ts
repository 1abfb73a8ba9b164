// Carr and Madan (1999), "Option valuation using the fast Fourier transform", section 3.1.
import type { Model } from "@heston/charfn";
import { checkNumber, HestonError, type Market } from "@heston/core";
import { type FourierChain, type FourierResult, type Problem, priceByMethod, type Solution } from "./chain";
import { bestDamping, type Damping, dampedSeries } from "./damped";
import { sumByFft } from "./fft";
import { checkFftSettings, type FftSettings, type Summation, solveOnGrid } from "./on-grid";

/** The FFT ties the grid's spacing to the step: λη = 2π/N. */
export const PLAIN_FFT: Summation = { spacing: (size, step) => (2 * Math.PI) / (size * step), sum: sumByFft };

/**
 * Calls or puts by Carr and Madan's FFT. A `damping` above 0 transforms the call, one below −1 the put, and one in
 * between the covered call; any of them gives both types, by parity. E[S^(damping + 1)] must be finite.
 */
export function carrMadanFft(
  model: Model,
  market: Market,
  chain: FourierChain,
  settings: FftSettings = {},
): FourierResult {
  checkFftSettings(settings);
  const method = (problem: Problem): Solution =>
    solveOnGrid(problem, exponentialDamping(problem, settings.damping), PLAIN_FFT, settings);
  return priceByMethod(method, model, market, chain, settings);
}

/** The damping by exp(αk) with the caller's α, or else with the best. */
export function exponentialDamping(problem: Problem, alpha: number | undefined): Damping | undefined {
  const { model, T, moments } = problem;
  if (alpha === undefined) {
    return bestDamping(
      problem,
      moments.filter(({ q }) => q !== 0 && q !== 1).map(({ q }) => dampingAt(problem, q)),
    );
  }
  checkNumber("damping", alpha, { above: model.criticalMoment(-1, T) - 1, below: model.criticalMoment(1, T) - 1 });
  if (alpha === 0 || alpha === -1) {
    throw new HestonError(
      "invalid-argument",
      `damping is ${alpha}, where the transform has a pole; move it off 0 and −1.`,
    );
  }
  return dampingAt(problem, alpha + 1);
}

function dampingAt(problem: Problem, p: number): Damping {
  const alpha = p - 1;
  const [lower, upper] = p > 1 ? [1, Infinity] : p > 0 ? [0, 1] : [-Infinity, 0];
  // What the damped price is, less the out-of-the-money option: the call, minus the covered call, or the put.
  const offset = (k: number): number =>
    p > 1 ? Math.max(-Math.expm1(k), 0) : p > 0 ? -Math.exp(Math.min(k, 0)) : Math.max(Math.expm1(k), 0);
  return {
    powers: [p],
    images: [
      { p, moments: problem.moments.filter(({ q }) => q > p && q <= upper) },
      { p, moments: problem.moments.filter(({ q }) => q < p && q >= lower) },
    ],
    imageGain: 1,
    gain: (k) => Math.exp(-alpha * k),
    sample: (nodes) => ({
      series: dampedSeries(problem, alpha, nodes),
      timeValues: (ks, sums) => ks.map((k, m) => Math.exp(-alpha * k) * sums[m] - offset(k)),
    }),
  };
}
