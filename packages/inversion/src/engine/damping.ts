// Where the contour should cross the imaginary axis. At z = −ip the integrand is real, and its logarithm G is convex
// in p. Near G's minimum the integral cancels least (Lord and Kahl, 2007); the range of p over which G stays close to
// that minimum also sets how wide the contour can be.
import type { Model } from "@heston/charfn";
import { PSI, ROW, Z } from "./layout";
import { evaluate, workspace } from "./workspace";

/** The p = origin + direction·x, for 0 < x < room, at which the integrand is finite and has no pole. */
export interface Corridor {
  /**
   * `beyond` the poles at p = 0 and 1, the integral is the price. `between` them it lacks a residue. `controlled`
   * integrates φ − 1 in place of φ: the 1 is worth nothing out of the money, and cancels both poles.
   */
  readonly kind: "beyond" | "between" | "controlled";
  readonly origin: number;
  readonly direction: 1 | -1;
  readonly room: number;
}

/** The range of x in which G is at most `rise` above its minimum, `logPeak`. */
export interface Window {
  readonly low: number;
  readonly high: number;
  readonly rise: number;
  readonly logPeak: number;
  /** Where that minimum lies. */
  readonly best: number;
  /** The total variance of the Black–Scholes model with the same moment there. */
  readonly variance: number;
}

const RUNGS = 6;
const FIRST_RATIO = 2.6;
/** With its neighbours no higher than this, the best rung is within an eighth of it of the minimum. */
const RESOLVED_RISE = 22;
const MAX_LADDERS = 80;
/** With less room than this beyond the pole, the contour goes between the poles. */
const LEAST_ROOM = 0.05;
const ROUGH_PRECISION = 0.04;
const TYPICAL_VARIANCE = 0.07;
/** A G that still falls here falls for ever: the option cannot end in the money. */
const FARTHEST = 1e60;

const WORTHLESS: Window = { low: 0, high: 0, rise: 0, logPeak: -Infinity, best: Infinity, variance: 0 };

const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));
const xs = /* @__PURE__ */ new Float64Array(RUNGS);
const heights = /* @__PURE__ */ new Float64Array(RUNGS);

/** The corridor for calls (`side` 1) or puts (−1), with log strikes up to `reach` in size. */
export function corridorFor(model: Model, T: number, side: 1 | -1, reach: number): Corridor {
  const origin = side > 0 ? 1 : 0;
  let room = side * (model.criticalMoment(side, T, ROUGH_PRECISION) - origin);
  // Far strikes want p close to the explosion, and lose a factor e^(reach·gap) for any gap left.
  if (room < Infinity && room * ROUGH_PRECISION * reach > 1)
    room = side * (model.criticalMoment(side, T, 1e-12) - origin);
  return room > LEAST_ROOM ? { kind: "beyond", origin, direction: side, room } : BETWEEN;
}

export const BETWEEN: Corridor = { kind: "between", origin: 0, direction: 1, room: 1 };

/** The corridor for φ − 1, which runs from the middle through the pole to the explosion. */
export function controlledCorridor(model: Model, T: number, side: 1 | -1): Corridor {
  return {
    kind: "controlled",
    origin: 0.5,
    direction: side,
    room: side * (model.criticalMoment(side, T, 1e-12) - 0.5),
  };
}

/**
 * The window for log strike k, allowing G to rise by `maxRise` at most. G is evaluated on a ladder of six points
 * at once, which slides and then narrows until it holds the minimum; the first ladder nearly always does.
 */
export function findWindow(model: Model, T: number, corridor: Corridor, k: number, maxRise: number): Window {
  const V = TYPICAL_VARIANCE * T;
  // The ladder is geometric in u = x/(1 − x/room), so that it resolves both the pole and the explosion.
  let centre = Math.min((Math.abs(k) + Math.sqrt(k * k + 8 * V)) / (2 * V), 2.5 * corridor.room, FARTHEST);
  let ratio = FIRST_RATIO;
  let best = 0;
  for (let ladder = 0; ladder < MAX_LADDERS; ladder++) {
    const first = centre / (ratio * ratio * Math.sqrt(ratio));
    best = climb(model, T, corridor, k, first, ratio);
    const least = heights[best];
    const below = best > 0 ? heights[best - 1] - least : 0;
    const above = best < RUNGS - 1 ? heights[best + 1] - least : 0;
    const slides = (best === 0 && !(above < 0.4)) || (best === RUNGS - 1 && below > 1.2);
    if (!slides && Math.max(below, above) < RESOLVED_RISE + 1e-11 * Math.abs(least)) break;
    if (least === -Infinity || (xs[best] > FARTHEST && slides && best > 0)) return WORTHLESS;
    centre = first * ratio ** best;
    ratio = slides ? Math.min(ladder === 0 ? ratio : ratio * ratio, 1e4) : ratio ** 0.4;
  }
  const logPeak = heights[best];
  const ceiling = logPeak + maxRise;
  const rise = Math.min(Math.max(heights[0], heights[RUNGS - 1]), ceiling) - logPeak;
  const p = corridor.origin + corridor.direction * xs[best];
  const variance = (2 * workspace().memory[PSI + best]) / (p * (p - 1));
  return { low: edge(best, -1, ceiling), high: edge(best, 1, ceiling), rise, logPeak, best: xs[best], variance };
}

/** Evaluates G on the ladder, and returns the lowest rung. */
function climb(model: Model, T: number, corridor: Corridor, k: number, first: number, ratio: number): number {
  const { memory } = workspace();
  const { kind, origin, direction, room } = corridor;
  const inverseRoom = 1 / room;
  for (let n = 0, u = first; n < RUNGS; n++, u *= ratio) {
    const x = u / (1 + u * inverseRoom);
    const p = origin + direction * x;
    xs[n] = x;
    heights[n] = (1 - p) * k - roughLog(Math.abs(p * (p - 1)));
    memory[Z + n] = 0;
    memory[Z + ROW + n] = -p;
  }
  evaluate(model, T, 0, RUNGS);
  let best = 0;
  let least = Infinity;
  for (let n = 0; n < RUNGS; n++) {
    let logMoment = memory[PSI + n];
    if (kind === "controlled" && logMoment < 40) logMoment = Math.log(Math.abs(Math.expm1(logMoment)));
    const height = logMoment + heights[n];
    heights[n] = Number.isNaN(height) ? Infinity : height;
    if (height < least) {
      best = n;
      least = height;
    }
  }
  return best;
}

/** ln x to within 0.03, for which a double's exponent and leading bits suffice. Math.log was 4% of a price. */
function roughLog(x: number): number {
  bits.setFloat64(0, x, true);
  return (bits.getInt32(4, true) / 2 ** 20 - 1022.957) * Math.LN2;
}

/** Where G reaches `ceiling`, going one way from the best rung. G is convex, so a chord errs on the safe side. */
function edge(best: number, step: 1 | -1, ceiling: number): number {
  let n = best;
  for (; n + step >= 0 && n + step < RUNGS; n += step) {
    const next = heights[n + step];
    if (next > ceiling) return xs[n] + ((xs[n + step] - xs[n]) * (ceiling - heights[n])) / (next - heights[n]);
  }
  return xs[n];
}

/** A huge variance presses p against the pole. The price is then nearly its bound, and the residue gives that part. */
export function isNearBound({ kind, room }: Corridor, { best }: Window): boolean {
  return kind === "beyond" && best < 0.1 && best < room / 4;
}
