import type { Problem } from "./problem";
import { type Period, planPeriods } from "./schedule";
import type { PdeGridSize } from "./settings";
import { planSpotAxis, type SpotAxis, spotNodes } from "./spot-axis";
import { varianceNodes } from "./variance-axis";

/** The nodes and time steps of one solve. */
export interface Mesh {
  axis: SpotAxis;
  x: Float64Array;
  variances: Float64Array;
  periods: Period[];
}

/** Meshes of one shape, so that their errors differ only by a power of the refinement. */
export function meshFamily(problem: Problem, size: PdeGridSize): (inSpace: number, inTime: number) => Mesh {
  const periods = planPeriods(problem, size.time);
  const axis = planSpotAxis(problem, size.spot);
  return (inSpace, inTime) => ({
    axis,
    x: spotNodes(axis, inSpace),
    variances: varianceNodes(problem, size.variance * inSpace),
    periods: periods.map((period) => ({ ...period, steps: period.steps * inTime })),
  });
}

/** Nodes times steps. The jump integral over fifty spots costs about as much as the rest of a step. */
export function work({ dynamics }: Problem, { x, variances, periods }: Mesh): number {
  const steps = periods.reduce((sum, period) => sum + period.steps + 1, 0);
  return x.length * variances.length * steps * (dynamics.jumps ? 1 + x.length / 50 : 1);
}
