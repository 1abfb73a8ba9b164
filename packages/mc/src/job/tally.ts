import { gridOf, stepsTo } from "../paths/timeline";
import { type Moments, mergeMoments } from "../statistics/moments";
import { type Plan, pathsIn, simulationOf } from "./plan";
import { type MonteCarloResult, priceEstimate, resultOf } from "./result";

/** A standard error from less than this is too rough to stop on. */
const LEAST_PATHS = 2 ** 14;
const LEAST_SAMPLES = 16;

/** Merges blocks in their own order, whatever order they come in, since rounding would otherwise change the bits. */
export class Tally {
  /** The blocks merged, which are those numbered below this. */
  blocks = 0;
  /** The paths merged. */
  done = 0;
  /** The paths that the run will take; with a target error, a forecast. */
  total: number;
  private readonly early = new Map<number, Moments[]>();
  private readonly moments: Moments[] = [];
  private readonly steps: number[];
  private readonly grid: number[];

  constructor(private readonly plan: Plan) {
    const { stops } = simulationOf(plan);
    this.steps = plan.contracts.map(({ contract }) => stepsTo(stops, contract.maturity));
    this.grid = gridOf(stops);
    this.total = plan.paths;
  }

  get finished(): boolean {
    return this.done === this.total;
  }

  /** Whether there are the two samples that an error needs. */
  get hasResults(): boolean {
    return this.moments[0]?.count > 1;
  }

  /** Takes a block's moments. A block seen before, or one past the end of the run, is ignored. */
  add(block: number, moments: Moments[]): void {
    if (block >= this.blocks) this.early.set(block, moments);
    while (!this.finished && this.early.has(this.blocks)) {
      for (const [k, part] of (this.early.get(this.blocks) as Moments[]).entries()) {
        this.moments[k] = mergeMoments(this.moments[k], part);
      }
      this.early.delete(this.blocks);
      this.done += pathsIn(this.plan, this.blocks++);
      this.total = this.forecast();
    }
  }

  results(): MonteCarloResult[] {
    const { plan, moments, steps, grid, done: paths } = this;
    return plan.contracts.map((planned, k) => resultOf(plan, planned, moments[k], { paths, steps: steps[k], grid }));
  }

  private forecast(): number {
    const { plan, moments, done } = this;
    if (plan.targetError === undefined || done < LEAST_PATHS || moments[0].count < LEAST_SAMPLES) return plan.paths;
    const errors = plan.contracts.map((planned, k) => priceEstimate(planned, moments[k]).standardError);
    const ratio = Math.max(...errors) / plan.targetError;
    return ratio <= 1 ? done : Math.min(Math.max(Math.ceil(done * ratio * ratio), done + 1), plan.paths);
  }
}
