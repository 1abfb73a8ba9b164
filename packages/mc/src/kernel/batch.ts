/** Paths are simulated this many at a time, so that their state stays in the processor's first cache. */
export const BATCH = 256;

/** One number for each path of a batch. */
export function lanes(): Float64Array {
  return new Float64Array(BATCH);
}

/** What a step moves, beside the variance itself. The log return is x + ½·ln(correction) + √independent·Z⊥. */
export interface Accumulators {
  readonly x: Float64Array;
  /** A product of martingale corrections, so that many steps share one logarithm. */
  readonly correction: Float64Array;
  /** The variance of the spot's own noise, which is drawn only when the spot is looked at. */
  readonly independent: Float64Array;
  /** ∫v dt since today. */
  readonly integrated: Float64Array;
}

/** The arithmetic of simulation. Every array must come from the workspace that holds these functions. */
export interface Arithmetic {
  /** Fills `out` with uniforms in (0, 1), from the four generators whose words are interleaved in `state`. */
  fillUniforms(state: Int32Array, out: Float64Array): void;
  /** The normal quantiles of uniforms other than ½, and at least 2⁻³³ from 0 and 1. */
  toNormals(uniforms: Float64Array, out: Float64Array): void;
  /** One corrected QE step, with constants from `qeConstants` and the uniforms `u`. */
  qe(constants: Float64Array, variance: Float64Array, u: Float64Array, into: Accumulators): void;
  /** Folds `drift`, the correction and the independent noise `z` into x. */
  settle(accumulators: Accumulators, drift: number, z: Float64Array): void;
  /** out = scale·eˣ. */
  exponentials(x: Float64Array, scale: number, out: Float64Array): void;
  /** out = ln x. */
  logarithms(x: Float64Array, out: Float64Array): void;
}
