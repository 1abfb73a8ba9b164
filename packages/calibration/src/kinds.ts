import { bates, doubleHeston, type HestonParameters, type Model, piecewiseHeston, roughHeston } from "@heston/charfn";
import { checkNumber } from "@heston/core";
import { type CalibrationKind, type CalibrationSettings, demand } from "./settings";
import type { Slice } from "./surface/slices";

/** How to start the fit of one of Heston's extensions. */
export interface Extension {
  /** How many expiries it takes to tell a good start from a bad one. */
  expiries: number;
  /** Starting points, the most promising first, from a Heston fit to the same quotes. */
  starts(fit: HestonParameters, slices: Slice[], settings: CalibrationSettings): Model[];
}

const DEFAULT_PIECES = 4;
const MAX_KAPPA_WITH_JUMPS = 3;
const MAX_PIECES = 20;

export const EXTENSIONS: Record<Exclude<CalibrationKind, "heston">, Extension> = {
  bates: {
    expiries: 8,
    starts: (fit) => [withJumps(fit, 0.3, 0.4), withJumps(fit, 5, 0.25), withJumps(fit, 1.5, 0.8)],
  },
  "double-heston": {
    expiries: 10,
    starts: (fit) => [
      splitFactor(fit, 0.5, 4, 0.25),
      splitFactor(fit, 0.25, 15, 0.07),
      splitFactor(fit, 0.7, 1.5, 0.7),
      splitFactor(fit, 0.75, 1, 0.03),
    ],
  },
  "piecewise-heston": {
    expiries: 2 * MAX_PIECES,
    starts: ({ v0, ...piece }, slices, { pieces }) => [
      piecewiseHeston({ v0, pieces: pieceEnds(slices, pieces).map((until) => ({ until, ...piece })) }),
    ],
  },
  "rough-heston": {
    expiries: 6,
    // Rough variance gets its steep short skew from the kernel, so it needs much less σ and κ.
    starts: (fit) => [roughHeston({ ...fit, kappa: Math.sqrt(fit.kappa) / 2, sigma: fit.sigma / 2.5, hurst: 0.15 })],
  },
};

/** Moves a `share` of the variance into jumps that come `intensity` times a year, on the side of the skew. */
function withJumps(fit: HestonParameters, intensity: number, share: number): Model {
  const size = Math.sqrt((share * Math.min(fit.v0, fit.theta)) / (2 * intensity));
  return bates({
    v0: fit.v0 * (1 - share / 2),
    // Heston mimics jumps by a fast and wild variance, which the jumps now relieve.
    kappa: Math.min(fit.kappa * (1 - share), MAX_KAPPA_WITH_JUMPS / share),
    theta: fit.theta * (1 - share / 2),
    sigma: fit.sigma * (1 - share),
    rho: fit.rho,
    jumpIntensity: intensity,
    jumpLogMean: fit.rho > 0 ? size : -size,
    jumpLogStdDev: size,
  });
}

/** A `fast` factor with a `share` of the variance, and a `slow` one. Speeds are multiples of the fit's κ. */
function splitFactor(fit: HestonParameters, share: number, fast: number, slow: number): Model {
  const factor = (part: number, speed: number): HestonParameters => ({
    v0: part * fit.v0,
    kappa: speed * fit.kappa,
    theta: part * fit.theta,
    sigma: Math.sqrt(speed) * fit.sigma,
    rho: fit.rho,
  });
  return doubleHeston({ factors: [factor(share, fast), factor(1 - share, slow)] });
}

/** The caller's ends, or expiries that give each piece the same number of them, and at least two. */
function pieceEnds(slices: Slice[], given: number[] | undefined): number[] {
  if (given !== undefined) {
    demand(
      Array.isArray(given) && given.length >= 1 && given.length <= MAX_PIECES,
      `pieces must list from 1 to ${MAX_PIECES} increasing times, in years.`,
    );
    return given.map((until, i) => checkNumber(`pieces[${i}]`, until, { above: given[i - 1] ?? 0 }));
  }
  const count = Math.max(1, Math.min(DEFAULT_PIECES, slices.length >> 1));
  return Array.from({ length: count }, (_, i) => slices[Math.round(((i + 1) * slices.length) / count) - 1].maturity);
}
