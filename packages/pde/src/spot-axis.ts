import { carry, drift, type Problem, shift } from "./problem";
import { type Focus, stretch, unstretch } from "./stretching";

/** How many standard deviations the axis reaches. */
const REACH = 5.5;
/** The spot is a martingale, so it grows e¹⁴-fold with a chance below 1e-6, however wild its variance. */
const MAX_REACH = 14;
/** A strike or barrier further than this from the spot, in logs, is never on the axis. */
const MAX_SIGHT = 100;
/** With no variance at all, nodes any closer than this would drown gamma in rounding errors. */
const MIN_WIDTH = 1e-5;

/** The layout of the x axis, which is the same at every refinement so that errors can be extrapolated. */
export interface SpotAxis {
  foci: Focus[];
  /** ξ at the lowest node, and its rise over one of the `cells` cells. */
  start: number;
  step: number;
  cells: number;
  /** Whether each end is a barrier, and not merely far away. */
  lowerIsBarrier: boolean;
  upperIsBarrier: boolean;
}

/** Lays out about `cells` cells, with nodes on the barriers and, where that leaves room, on the strike. */
export function planSpotAxis(problem: Problem, cells: number): SpotAxis {
  const { market, claim } = problem;
  const { knockOut } = claim;
  const barriers = [knockOut?.lower ?? 0, knockOut?.upper ?? Infinity].map((level) => Math.log(level / market.spot));
  const strike = Math.log(claim.strike / market.spot) - shift(problem, claim.maturity);
  let [low, high] = reach(problem, [strike, ...barriers]);
  const lowerIsBarrier = !knockOut?.fixings && barriers[0] > low;
  const upperIsBarrier = !knockOut?.fixings && barriers[1] < high;
  if (lowerIsBarrier) low = barriers[0];
  if (upperIsBarrier) high = barriers[1];
  const onAxis = (x: number): boolean => x >= low && x <= high;
  const foci = chooseFoci(problem, [strike].filter(onAxis), barriers.filter(onAxis));

  const [first, last] = [stretch(foci, low), stretch(foci, high)];
  const [anchor = first, ...others] = [...barriers, strike].filter(onAxis).map((x) => stretch(foci, x));
  let step = (last - first) / cells;
  const span = others.map((xi) => Math.abs(xi - anchor)).find((distance) => distance > 0.7 * step);
  if (span) step = span / Math.round(span / step);
  const [below, above] = [anchor - first, last - anchor].map((distance) => Math.ceil(distance / step - 1e-6));
  return { foci, start: anchor - below * step, step, cells: below + above, lowerIsBarrier, upperIsBarrier };
}

/** The nodes in x, with each of the axis's cells cut into `refinement`. */
export function spotNodes({ foci, start, step, cells }: SpotAxis, refinement: number): Float64Array {
  const x = new Float64Array(cells * refinement + 1);
  for (let i = 0; i < x.length; i++) {
    const guess = i > 2 ? 3 * (x[i - 1] - x[i - 2]) + x[i - 3] : i > 0 ? x[i - 1] : 0;
    x[i] = unstretch(foci, start + (step * i) / refinement, guess);
  }
  return x;
}

/** The range of x that the spot all but never leaves, with room around those `landmarks` that it might come near. */
function reach(problem: Problem, landmarks: number[]): [number, number] {
  const { market, claim, dynamics, scales } = problem;
  const { jumpIntensity = 0, jumpLogMean = 0, jumpLogStdDev = 0 } = dynamics.jumps ?? {};
  const jumpCount = jumpIntensity * claim.maturity;
  // One jump more than expected covers the case where a single rare jump is the whole tail.
  const jumpVariance = (jumpCount + 1) * (jumpLogMean ** 2 + jumpLogStdDev ** 2);
  const variance = scales.highIntegrated + jumpVariance;
  const spread = REACH * Math.max(Math.sqrt(variance), MIN_WIDTH) + variance / 2;
  const width = Math.min(spread, MAX_REACH);
  const path = [0, 0.25, 0.5, 0.75, 1].map((part) => part * claim.maturity);
  const centres = path.flatMap((t) => [carry(market, t), drift(problem, t)].map((x) => x - shift(problem, t)));
  const paid = (market.dividends ?? [])
    .filter(({ time }) => time <= claim.maturity)
    .reduce((sum, { time, amount }) => sum + (amount / market.spot) * Math.exp(-shift(problem, time)), 0);
  const lessDividends = (x: number): number => Math.log(Math.max(Math.exp(x) - paid, Math.exp(x - 5)));
  const [least, most] = [Math.min(...centres), Math.max(...centres)];
  const sight = Math.min(2 * spread, MAX_SIGHT);
  const seen = landmarks.filter((x) => x > lessDividends(least - sight) && x < most + sight);
  return [Math.min(lessDividends(least - width), ...seen.map((x) => x - width)), Math.max(most, ...seen) + width];
}

function chooseFoci(problem: Problem, strikes: number[], barriers: number[]): Focus[] {
  const { claim, scales } = problem;
  const deviation = Math.min(Math.sqrt(scales.integrated), 2);
  const convection = Math.abs(drift(problem, claim.maturity) - shift(problem, claim.maturity));
  // The finest detail is the spread of the spot, the peak of its density, or the layer that a drift leaves at an edge.
  const layer = convection > 0 ? scales.integrated / convection : Infinity;
  const detail = Math.min(0.7 * deviation, scales.peakWidth, layer);
  const width = Math.max(detail, deviation / 100, convection / 1e4, MIN_WIDTH);
  const fixings = claim.knockOut?.fixings?.length ?? 1;
  return [
    { centre: 0, width: Math.max(width, deviation / 2), weight: 1 },
    ...strikes.map((centre) => ({ centre, width, weight: 1 })),
    ...barriers.map((centre) => ({ centre, width: width / 2 / Math.sqrt(fixings), weight: 1 })),
  ];
}
