import { HestonError } from "@heston/core";
import { lossScaleFor } from "./loss";
import { type FitPoint, fitProblem, type Precision } from "./objective";
import { type Minimum, minimise } from "./optimiser/levenberg-marquardt";
import type { CalibrationSettings } from "./settings";
import { parameterSpace, type Space } from "./space";
import { planSearch, startingPoints } from "./starts";
import { errorMeasure } from "./surface/errors";
import type { Slice } from "./surface/slices";

/** The best minimum that was found, with the settings that define its cost. */
export interface Solution extends Minimum<FitPoint> {
  space: Space;
  settings: CalibrationSettings;
}

export const FINE_PRICING = 1e-10;
const COARSE: Precision = { pricing: 1e-6, cost: 1e-3 };
const FAR_DAMPING = 1e-3;
const NEAR_DAMPING = 1e-7;
/** A loss scale that comes from the errors is taken again after each robust fit, until it settles. */
const MAX_SCALE_ROUNDS = 4;

/** Descends from each start on a thinned surface with loose prices, and then from the best of them on every quote. */
export function search(slices: Slice[], given: CalibrationSettings): Solution {
  const { signal, onProgress, ...settings } = given;
  const { seed = 1, tolerance = 1e-10, maxIterations = 200, loss = "squared" } = settings;
  const plan = planSearch(slices, settings);
  const space = parameterSpace(plan.starts[0], settings);
  const starts = startingPoints(plan.starts, space, settings.starts ?? plan.starts.length, seed);
  const fine: Precision = { pricing: FINE_PRICING, cost: tolerance };
  let done = 0;
  let iterations = 0;

  function onStep(): void {
    onProgress?.({ done, total: starts.length + 1 });
    if (signal?.aborted) throw new HestonError("aborted", "The calibration was cancelled.", { cause: signal.reason });
  }

  function descend(quotes: Slice[], x: number[], precision: Precision, damping: number): Minimum<FitPoint> | undefined {
    onStep();
    const problem = fitProblem(quotes, space, settings, precision);
    const start = problem.evaluate(x);
    const minimum = start && minimise(problem, start, { maxIterations, damping, onStep });
    iterations += minimum?.iterations ?? 0;
    return minimum;
  }

  const sketches: FitPoint[] = [];
  for (const x of starts) {
    const minimum = descend(plan.thinned, x, COARSE, FAR_DAMPING);
    if (minimum) sketches.push(minimum.point);
    done++;
  }
  sketches.sort((a, b) => a.cost - b.cost);

  let best: Minimum<FitPoint> | undefined;
  for (const x of [...sketches.map((point) => point.x), ...starts]) best ??= descend(slices, x, fine, NEAR_DAMPING);
  if (!best) {
    throw new HestonError(
      "not-converged",
      `The ${plan.starts[0].kind} model cannot price these quotes from any start; check the fixed values and bounds, or give another starting model.`,
    );
  }

  if (loss !== "squared" && given.lossScale === undefined) {
    for (let round = 0; round < MAX_SCALE_ROUNDS; round++) {
      const scale = lossScaleFor(loss, errorsAt(best.point, slices, settings));
      if (scale > 0.8 * (settings.lossScale ?? Infinity)) break;
      settings.lossScale = scale;
      best = descend(slices, best.point.x, fine, NEAR_DAMPING) ?? best;
    }
  }
  done++;
  onStep();
  return { ...best, iterations, space, settings };
}

function errorsAt({ smiles }: FitPoint, slices: Slice[], { errors = "vol" }: CalibrationSettings): number[] {
  return slices.flatMap((slice, s) =>
    Array.from(errorMeasure(slice, errors)(smiles[s].vols).values).filter((_, i) => slice.weights[i] > 0),
  );
}
