import type { Random } from "../random/stream";

/** The parameters of dv = κ(θ − v)dt + σ√v dW over one step, and the correlation ρ of W with the spot. */
export interface StepParameters {
  readonly kappa: number;
  readonly theta: number;
  /** Above zero: without vol-of-vol the engine steps exactly, and asks no scheme. */
  readonly sigma: number;
  readonly rho: number;
}

/** One path over one step. The last three fields start each step at 0. */
export interface StepState {
  /** The variance at the start, to be replaced by that at the end. Payoffs see a negative value as 0. */
  variance: number;
  /** The change in ln(spot/forward), apart from the noise of `independentVariance`. */
  logReturn: number;
  /** The variance of a centred normal, independent of all else, that the engine adds to the log return. */
  independentVariance: number;
  /** ∫v dt over the step. */
  integratedVariance: number;
}

/** The random numbers of one step. Antithetics and Sobol points act on `z` and `u`, and not on further draws. */
export interface StepNoise extends Random {
  /** The standard normal that drives the variance. */
  readonly z: number;
  /** The uniform N(z). */
  readonly u: number;
}

/** Moves one path over one step, by writing to `state`. */
export type Step = (state: StepState, noise: StepNoise) => void;

/** A way to step the Heston equations. Pass your own as the `scheme` setting. */
export interface Scheme {
  /** The step of `h` years. Work out constants here, once. */
  step(parameters: StepParameters, h: number): Step;
  /** Why the scheme should not be trusted with these parameters and steps of `h` years, if it should not. */
  warning?(parameters: StepParameters, h: number): string | undefined;
}
