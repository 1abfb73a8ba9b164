import type { Scheme, Step, StepParameters, StepState } from "./scheme";
import { transition, unlessFeller } from "./transition";

/** v′ from v and the Brownian increment W. */
export type VarianceRule = (parameters: StepParameters, h: number) => (v: number, W: number) => number;

/** A scheme with Euler's step for the log of the spot, and its fault (if any) where the variance can reach zero. */
export function withEulerSpot(rule: VarianceRule, fault?: string): Scheme {
  return {
    step(parameters, h) {
      const { rho } = parameters;
      const next = rule(parameters, h);
      const rootH = Math.sqrt(h);
      return (state, { z }) => {
        // The variance at the start: with v′ here the scheme would not converge.
        const v = Math.max(state.variance, 0);
        state.variance = next(state.variance, rootH * z);
        state.logReturn = rho * Math.sqrt(v) * rootH * z - (v * h) / 2;
        state.independentVariance = (1 - rho * rho) * v * h;
        state.integratedVariance = v * h;
      };
    },
    warning: (parameters, h) => overshoot(parameters, h) ?? (fault && unlessFeller(parameters, fault)),
  };
}

function overshoot({ kappa }: StepParameters, h: number): string | undefined {
  return kappa * h > 1 ? "Steps are longer than 1/κ, which this scheme cannot follow; take more steps." : undefined;
}

/** `scheme`, which has Euler's step for the log of the spot, with Euler's step for the spot itself. */
export function inLevels(scheme: Scheme): Scheme {
  return {
    ...scheme,
    step(parameters, h) {
      const inLogs = scheme.step(parameters, h);
      return (state, noise) => {
        inLogs(state, noise);
        const shock = state.logReturn + state.integratedVariance / 2;
        const growth = 1 + shock + Math.sqrt(state.independentVariance) * noise.normal();
        // A step in levels can cross zero, where the spot is all but absorbed.
        state.logReturn = Math.log(Math.max(growth, Number.EPSILON));
        state.independentVariance = 0;
      };
    },
  };
}

/** Andersen's (2008) K₀ to K₃ = K₄, with γ₁ = γ₂ = ½, and the A of his martingale correction. */
export function andersenWeights(
  { kappa, theta, sigma, rho }: StepParameters,
  h: number,
): Record<"K0" | "K1" | "K2" | "K3" | "A", number> {
  const trapezoid = (h / 2) * ((kappa * rho) / sigma - 0.5);
  const K2 = trapezoid + rho / sigma;
  const K3 = (h / 2) * (1 - rho * rho);
  return { K0: (-rho * kappa * theta * h) / sigma, K1: trapezoid - rho / sigma, K2, K3, A: K2 + K3 / 2 };
}

/**
 * Andersen's step for the spot. `draw` replaces the variance, given its mean m and variance s², and returns
 * ln E exp(A·v′) if the step is to be a martingale.
 */
export function withAndersenSpot(
  parameters: StepParameters,
  h: number,
  draw: (state: StepState, m: number, s2: number, z: number, u: number) => number | undefined,
): Step {
  const { K0, K1, K2, K3 } = andersenWeights(parameters, h);
  const { meanSlope, meanBase, spreadSlope, spreadBase, integralWeight, integralBase } = transition(parameters, h);
  return (state, { z, u }) => {
    const v = state.variance;
    const logM = draw(state, meanSlope * v + meanBase, spreadSlope * v + spreadBase, z, u);
    state.logReturn = K2 * state.variance + (logM === undefined ? K0 + K1 * v : -logM - (K3 / 2) * v);
    state.independentVariance = K3 * (v + state.variance);
    state.integratedVariance = integralWeight * (v + state.variance) + integralBase;
  };
}

/** Warns where the trapezoid rule's error in ∫v dt, which Andersen's step multiplies by κρ/σ, shifts the forward. */
export function driftWarning({ kappa, theta, sigma, rho }: StepParameters, h: number): string | undefined {
  return (Math.abs(rho) * theta * (kappa * h) ** 2) / (12 * sigma) > 1e-3
    ? 'Without the martingale correction, these steps can miss the forward; take more steps, or use "qe".'
    : undefined;
}

/** The spot's exact step, given the next variance and the step's I = ∫v dt (Broadie and Kaya 2006). */
export function exactSpotStep(parameters: StepParameters, h: number, state: StepState, next: number, I: number): void {
  const { kappa, theta, sigma, rho } = parameters;
  state.logReturn = (rho / sigma) * (next - state.variance + kappa * (I - theta * h)) - I / 2;
  state.independentVariance = (1 - rho * rho) * I;
  state.integratedVariance = I;
  state.variance = next;
}
