import { tabulatedQuantile } from "./quantile-table";
import { type BatchKey, nextUniform, seedGenerators } from "./xoshiro";

/** Independent random numbers, one at a time. */
export interface Random {
  /** A uniform, never 0 or 1. */
  uniform(): number;
  /** A standard normal. */
  normal(): number;
}

/** A stream for one purpose, which starts afresh with each batch. */
export class Stream implements Random {
  private readonly state = new Int32Array(16);
  /** Seeding waits for the first draw, which most schemes never make. */
  private unseeded: BatchKey | undefined;

  constructor(private readonly purpose: number) {}

  restart(key: BatchKey): void {
    this.unseeded = key;
  }

  uniform(): number {
    if (this.unseeded) seedGenerators(this.state, this.unseeded, this.purpose, 1);
    this.unseeded = undefined;
    return nextUniform(this.state, 0);
  }

  normal(): number {
    return tabulatedQuantile(this.uniform());
  }
}
