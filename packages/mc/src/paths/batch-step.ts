import { BATCH } from "../kernel/batch";
import { workspace } from "../kernel/workspace";
import type { Random } from "../random/stream";
import { deterministic } from "../schemes/deterministic";
import { qe, qeConstants } from "../schemes/qe";
import type { Scheme, StepParameters } from "../schemes/scheme";

/** Below this, vol-of-vol moves no price that a simulation could see, and the schemes' ρ/σ only adds rounding. */
const LEAST_SIGMA = 1e-9;

/** The scheme that steps a factor with these parameters. */
export function schemeFor(scheme: Scheme, { sigma }: StepParameters): Scheme {
  return sigma < LEAST_SIGMA ? deterministic : scheme;
}

/** Steps one factor of every path in the workspace, driven by the workspace's uniforms `u`. */
export type BatchStep = (variance: Float64Array) => void;

/** The step of `h` years for a whole batch. `random` serves schemes that need more than one number a step. */
export function batchStep(chosen: Scheme, parameters: StepParameters, h: number, random: Random): BatchStep {
  const space = workspace();
  const { x, independent, integrated, u, z } = space;
  const scheme = schemeFor(chosen, parameters);
  const constants = scheme === qe && qeConstants(parameters, h);
  if (constants) return (variance) => space.qe(constants, variance, u, space);

  const step = scheme.step(parameters, h);
  const state = { variance: 0, logReturn: 0, independentVariance: 0, integratedVariance: 0 };
  const noise = { z: 0, u: 0, uniform: () => random.uniform(), normal: () => random.normal() };
  return (variance) => {
    space.toNormals(u, z);
    for (let i = 0; i < BATCH; i++) {
      state.variance = variance[i];
      state.logReturn = state.independentVariance = state.integratedVariance = 0;
      noise.z = z[i];
      noise.u = u[i];
      step(state, noise);
      variance[i] = state.variance;
      x[i] += state.logReturn;
      independent[i] += state.independentVariance;
      integrated[i] += state.integratedVariance;
    }
  };
}
