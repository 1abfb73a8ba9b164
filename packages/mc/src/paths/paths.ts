import { BATCH, lanes } from "../kernel/batch";
import { workspace } from "../kernel/workspace";
import type { Random } from "../random/stream";
import { type BatchKey, PURPOSE, seedGenerators } from "../random/xoshiro";
import type { Dynamics, Jumps } from "./dynamics";
import type { Schedule } from "./timeline";

/** Something that follows a batch of paths. At one stop, `start` comes before `observe`, and that before `expire`. */
export interface Watcher extends Schedule {
  /** Called today. */
  start?(paths: Paths): void;
  /** Called at each of `times`; if they are continuous, after each step and each dividend. */
  observe?(paths: Paths): void;
  /** Called at maturity. */
  expire?(paths: Paths): void;
}

/** A spot wiped out by a dividend is held here, where its logarithm is finite. */
const LEAST_GROWTH = 1e-250;

/** A batch of paths at one stop. Its arrays are overwritten at the next. */
export class Paths {
  private readonly space = workspace();
  /** The index of the stop in the timeline. */
  stop = 0;
  /** Today's value of a unit paid now. */
  discount = 1;
  /** How far the last step's ∫v dt moves with the log of the spot: ρσh. */
  leverage = 0;
  /** ln(spot / today's spot). */
  readonly logReturn: Float64Array = this.space.x;
  /** The log return before the jumps since the last stop, which are taken to come at its end. */
  readonly beforeJumps: Float64Array;
  /** ∫v dt since today. */
  readonly integratedVariance: Float64Array = this.space.integrated;
  /** The sum of the squares of the jumps in the log return since today. */
  readonly squaredJumps: Float64Array = lanes();

  private readonly totalVariance = lanes();
  private readonly bridgeDraws = lanes();
  private spotsAreCurrent = false;
  private drawsAreCurrent = false;
  private unseeded: BatchKey | undefined;

  constructor(
    private readonly dynamics: Dynamics,
    readonly initialSpot: number,
  ) {
    this.beforeJumps = dynamics.jumps ? lanes() : this.logReturn;
  }

  spots(): Float64Array {
    if (!this.spotsAreCurrent) this.space.exponentials(this.logReturn, this.initialSpot, this.space.spot);
    this.spotsAreCurrent = true;
    return this.space.spot;
  }

  /** The instantaneous variance, summed over the factors. */
  variances(): Float64Array {
    const total = this.totalVariance.fill(0);
    for (const variance of this.space.variances.slice(0, this.dynamics.factors.length)) {
      for (let i = 0; i < BATCH; i++) total[i] += (variance[i] + Math.abs(variance[i])) / 2;
    }
    return total;
  }

  /** The spot over what it was when its log return was `earlier`. It lasts until the next call of any method. */
  growthSince(earlier: Float64Array): Float64Array {
    const { space, logReturn } = this;
    const { scratch } = space;
    for (let i = 0; i < BATCH; i++) scratch[i] = logReturn[i] - earlier[i];
    space.exponentials(scratch, 1, scratch);
    return scratch;
  }

  /** Replaces each of a batch of numbers by its exponential, in the kernel. */
  exponentiate(values: Float64Array): void {
    const { scratch, exponentials } = this.space;
    scratch.set(values);
    exponentials(scratch, 1, scratch);
    values.set(scratch);
  }

  /** ln U, to sample what happened since the last stop. Every watcher gets the same, as they share the paths. */
  logUniforms(): Float64Array {
    const { space } = this;
    if (this.drawsAreCurrent) return this.bridgeDraws;
    if (this.unseeded) seedGenerators(space.bridgeGenerators, this.unseeded, PURPOSE.bridge);
    this.unseeded = undefined;
    space.fillUniforms(space.bridgeGenerators, space.scratch);
    space.logarithms(space.scratch, space.scratch);
    this.bridgeDraws.set(space.scratch);
    this.drawsAreCurrent = true;
    return this.bridgeDraws;
  }

  /** Puts every path at today. */
  restart(key: BatchKey): void {
    const { space, dynamics } = this;
    for (const array of [space.x, space.independent, space.integrated]) array.fill(0);
    space.correction.fill(1);
    for (const [k, { v0 }] of dynamics.factors.entries()) space.variances[k].fill(v0);
    if (dynamics.jumps) this.squaredJumps.fill(0);
    this.unseeded = key;
  }

  /** Marks the paths as having reached a stop. */
  arrive(stop: number, discount: number, leverage: number): void {
    this.leverage = leverage;
    this.stop = stop;
    this.discount = discount;
    this.spotsAreCurrent = false;
    this.drawsAreCurrent = false;
  }

  /**
   * Adds the jumps of the last `years`. The batch has one Poisson process, and each jump goes to a path at random. So a
   * slightly shorter period has the same jumps but for the last few, which keeps the noise out of theta.
   */
  jump({ jumpIntensity, jumpLogMean, jumpLogStdDev }: Jumps, years: number, random: Random): void {
    this.beforeJumps.set(this.logReturn);
    const gap = (): number => -Math.log(random.uniform()) / (jumpIntensity * BATCH);
    for (let time = gap(); time < years; time += gap()) {
      const path = Math.floor(BATCH * random.uniform());
      const size = jumpLogMean + jumpLogStdDev * random.normal();
      this.logReturn[path] += size;
      this.squaredJumps[path] += size * size;
    }
  }

  payDividend(amount: number): void {
    const { space, logReturn } = this;
    const growth = space.scratch;
    space.exponentials(logReturn, 1, growth);
    for (let i = 0; i < BATCH; i++) growth[i] = Math.max(growth[i] - amount / this.initialSpot, LEAST_GROWTH);
    space.logarithms(growth, logReturn);
    this.beforeJumps.set(logReturn);
  }
}
