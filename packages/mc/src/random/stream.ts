import { tabulatedQuantile } from "./quantile-table";
import { type BatchKey, nextUniform, seedGenerator, streamWords } from "./xoshiro";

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
  private part = 0;

  constructor(private readonly purpose: number) {}

  /** Each `part` of a batch has numbers of its own. */
  restart(key: BatchKey, part: number = 0): void {
    this.unseeded = key;
    this.part = part;
  }

  uniform(): number {
    if (this.unseeded) seedGenerator(this.state, 0, streamWords(this.unseeded, this.purpose, this.part));
    this.unseeded = undefined;
    return nextUniform(this.state, 0);
  }

  normal(): number {
    return tabulatedQuantile(this.uniform());
  }
}
