import { HestonError } from "@heston/core";
import { isUnderdetermined, pullFaintly, rescaleLoss } from "./adapt";
import { type FitPoint, fitProblem, type Precision } from "./objective";
import { type Minimum, minimise } from "./optimiser/levenberg-marquardt";
import type { Matrix } from "./optimiser/linear";
import type { CalibrationSettings } from "./settings";
import { parameterSpace, type Space } from "./space";
import { planSearch, startingPoints } from "./starts";
import { condense } from "./surface/condense";
import { countQuotes, type Slice } from "./surface/slices";
import { thin } from "./surface/thin";

/** The best minimum that was found, with the settings that define its cost. */
export interface Solution extends Minimum<FitPoint> {
  space: Space;
  settings: CalibrationSettings;
  /** Whether the quotes left parameters open, so that `settings` gained a faint pull toward the start. */
  anchored: boolean;
}

/** A place to descend from, with what is known of the Hessian there. */
interface Foothold {
  point: { x: number[] };
  correction?: Matrix;
}

export const FINE_PRICING = 1e-9;
const COARSE: Precision = { pricing: 1e-4, cost: 1e-3 };
const MEDIUM: Precision = { pricing: 1e-5, cost: 1e-8 };
const GAUSS_NODES = 14;
const CLOSE_COST = 1.2;
const MAX_RIVALS = 5;
const FAR_DAMPING = 1e-3;
const NEAR_DAMPING = 1e-8;
/** Settings that come from the errors are taken again after each fit, until they settle. */
const MAX_ROUNDS = 6;

/**
 * Descends in three stages, each from the end of the last: from every start on a few condensed expiries, then on all
 * of them, and then on the quotes themselves, where a step or two remain.
 */
export function search(slices: Slice[], given: CalibrationSettings): Solution {
  const { signal, onProgress, ...settings } = given;
  const { seed = 1, tolerance = 1e-9, maxIterations = 200 } = settings;
  const condensed = slices.map((slice) => condense(slice, GAUSS_NODES));
  const plan = planSearch(condensed, settings);
  const space = parameterSpace(plan.starts[0], settings);
  const starts = startingPoints(plan.starts, space, settings.starts ?? plan.starts.length, seed);
  const anchor = !settings.previous && isUnderdetermined(space.parameters, slices) ? plan.starts[0] : undefined;
  let done = 0;
  let iterations = 0;

  function onStep(): void {
    onProgress?.({ done, total: starts.length + 1 });
    if (signal?.aborted) throw new HestonError("aborted", "The calibration was cancelled.", { cause: signal.reason });
  }

  function descend(quotes: Slice[], from: Foothold, precision: Precision): Minimum<FitPoint> | undefined {
    onStep();
    const { point, correction } = from;
    const problem = fitProblem(quotes, space, settings, precision);
    const start = problem.evaluate(point.x);
    const damping = correction ? NEAR_DAMPING : FAR_DAMPING;
    const minimum = start && minimise(problem, start, { maxIterations, damping, correction, onStep });
    iterations += minimum?.iterations ?? 0;
    return minimum;
  }

  const fine: Precision = { pricing: FINE_PRICING, cost: tolerance };
  const worthCondensing = 2 * countQuotes(condensed) < countQuotes(slices);
  function refine(from: Foothold): Minimum<FitPoint> | undefined {
    const near = worthCondensing && descend(condensed, from, MEDIUM);
    return descend(slices, near || from, fine);
  }

  const thinned = thin(condensed, plan.expiries);
  const footholds = starts.map((x) => ({ point: { x } }));
  let toBeat = Infinity;
  let sketches = ranked(
    footholds.map((from) => {
      const minimum = descend(thinned, from, { ...COARSE, toBeat });
      toBeat = Math.min(toBeat, minimum?.point.cost ?? Infinity);
      done++;
      return minimum;
    }),
  );
  // A few expiries can rank close minima wrongly. A caller who asks for more starts will wait for more of them.
  const margin = settings.starts === undefined ? CLOSE_COST : Infinity;
  const rivals = sketches.filter(({ point }) => point.cost <= margin * sketches[0].point.cost).slice(0, MAX_RIVALS);
  if (rivals.length > 1 && thinned.length < condensed.length) {
    sketches = ranked(rivals.map((from) => descend(condensed, from, COARSE)));
  }
  if (anchor && sketches.length > 0) pullFaintly(settings, anchor, sketches[0].point);

  let best: Minimum<FitPoint> | undefined;
  for (const from of [...sketches, ...footholds]) best ??= refine(from);
  if (!best) {
    throw new HestonError(
      "not-converged",
      `The ${plan.starts[0].kind} model cannot price these quotes from any start; check the fixed values and bounds, or give another starting model.`,
    );
  }
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const rescaled = given.lossScale === undefined && rescaleLoss(settings, best.point, slices);
    const pulled = anchor !== undefined && pullFaintly(settings, anchor, best.point);
    if (!rescaled && !pulled) break;
    best = descend(slices, best, fine) ?? best;
  }
  done++;
  onStep();
  return { ...best, iterations, space, settings, anchored: anchor !== undefined };
}

/** The distinct minima, the lowest first. */
function ranked(minima: (Minimum<FitPoint> | undefined)[]): Minimum<FitPoint>[] {
  const sorted = minima.filter((minimum) => minimum !== undefined).sort((a, b) => a.point.cost - b.point.cost);
  return sorted.filter(({ point }, i) => i === 0 || point.cost > 1.005 * sorted[i - 1].point.cost);
}
