import { BATCH } from "../kernel/batch";

/** Builds Brownian motions from their ends inwards, so that the first normals decide most of each path. */
export class BrownianBridge {
  /** The steps of each path. */
  readonly size: number;
  /** The point that each normal sets, between two that are set already. Point 0 is today. */
  private readonly order: { left: number; middle: number; right: number }[] = [];
  private readonly times: Float64Array;
  /** The motion at each point, a batch of paths to a row. */
  private readonly motion: Float64Array;

  constructor(stepLengths: readonly number[]) {
    this.size = stepLengths.length;
    // Any clock gives independent standard normals. This one has no tick that rounding could lose.
    const least = 1e-6 * stepLengths.reduce((longest, h) => Math.max(longest, h), 0);
    this.times = new Float64Array(this.size + 1);
    for (let k = 0; k < this.size; k++) this.times[k + 1] = this.times[k] + Math.max(stepLengths[k], least);
    this.motion = new Float64Array((this.size + 1) * BATCH);
    const gaps = [[0, this.size]];
    for (const [left, right] of gaps) {
      if (right - left < 2) continue;
      const middle = (left + right) >> 1;
      this.order.push({ left, middle, right });
      gaps.push([left, middle], [middle, right]);
    }
  }

  /** Uses normal number `rank` of each path. Ranks must come in order, from 0. */
  place(rank: number, z: Float64Array): void {
    const { motion, times: t } = this;
    // The last point hangs from today alone.
    const { left, middle, right } = rank === 0 ? { left: 0, middle: this.size, right: 0 } : this.order[rank - 1];
    const weight = rank === 0 ? 0 : (t[middle] - t[left]) / (t[right] - t[left]);
    const deviation = Math.sqrt((t[middle] - t[left]) * (1 - weight));
    for (let i = 0; i < BATCH; i++) {
      const start = motion[left * BATCH + i];
      motion[middle * BATCH + i] = start + weight * (motion[right * BATCH + i] - start) + deviation * z[i];
    }
  }

  /** The increments over `step`, as standard normals. */
  increments(step: number, out: Float64Array): void {
    const { motion } = this;
    const scale = 1 / Math.sqrt(this.times[step + 1] - this.times[step]);
    for (let i = 0; i < BATCH; i++) out[i] = (motion[(step + 1) * BATCH + i] - motion[step * BATCH + i]) * scale;
  }
}
