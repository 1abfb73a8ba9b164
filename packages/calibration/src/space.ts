import type { Model } from "@heston/charfn";
import { type BoundedParameter, boundParameters } from "./bounds";
import { fellerGroups, meetFeller } from "./feller";
import { zeros } from "./optimiser/linear";
import type { Constraint, Region } from "./optimiser/region";
import type { CalibrationSettings } from "./settings";
import { clamp } from "./statistics";

/** The coordinates x in which the optimiser moves a model's parameters, one for each that is not fixed. */
export interface Space {
  parameters: BoundedParameter[];
  /** The place in `parameters` of each coordinate. */
  free: number[];
  region: Region;
  /** The point of the region that is nearest to these values of all the parameters. */
  locate(values: readonly number[]): number[];
  coordinatesOf(values: readonly number[]): number[];
  valuesAt(x: readonly number[]): number[];
  modelAt(x: readonly number[]): Model;
  /** ∂parameter/∂x for each coordinate. */
  slopesAt(x: readonly number[]): number[];
}

/** Keeps 2κθ ≥ σ² true after rounding. */
const FELLER_MARGIN = 1e-8;

/**
 * x = asinh(parameter/scale), a logarithm that passes through zero, straightens valleys such as κθ = constant and
 * still lets a parameter reach 0. Under Feller's condition κ, θ and σ take plain logarithms, in which it is linear.
 */
export function parameterSpace(template: Model, settings: CalibrationSettings): Space {
  const parameters = boundParameters(template, settings);
  const groups = settings.feller ? fellerGroups(parameters) : [];
  const logarithmic = new Set(groups.flatMap(({ kappa, theta, sigma }) => [kappa, theta, sigma]));
  const free = parameters.map((_, i) => i).filter((i) => !parameters[i].fixed);
  const coordinate = (i: number, value: number): number =>
    logarithmic.has(i) ? Math.log(Math.max(value, 1e-12)) : Math.asinh(value / parameters[i].scale);
  const lower = free.map((i) => coordinate(i, parameters[i].min));
  const upper = free.map((i) => coordinate(i, parameters[i].max));

  const constraints = groups.map(({ kappa, theta, sigma }): Constraint => {
    const normal = zeros(free.length);
    let offset = FELLER_MARGIN - Math.LN2;
    for (const i of [kappa, theta, sigma]) {
      const power = i === sigma ? -2 : 1;
      if (parameters[i].fixed) offset -= power * coordinate(i, parameters[i].value);
      else normal[free.indexOf(i)] = power;
    }
    return { normal, offset };
  });

  const coordinatesOf = (values: readonly number[]): number[] => free.map((i) => coordinate(i, values[i]));

  function valuesAt(x: readonly number[]): number[] {
    const values = parameters.map(({ value }) => value);
    free.forEach((i, j) => {
      const { min, max, scale } = parameters[i];
      const value = logarithmic.has(i) ? Math.exp(x[j]) : scale * Math.sinh(x[j]);
      values[i] = x[j] <= lower[j] ? min : x[j] >= upper[j] ? max : clamp(value, min, max);
    });
    return values;
  }

  return {
    parameters,
    free,
    region: { lower, upper, constraints },
    coordinatesOf,
    valuesAt,
    modelAt: (x) => template.withFreeParameters(valuesAt(x)),
    slopesAt: (x) => free.map((i, j) => (logarithmic.has(i) ? Math.exp(x[j]) : parameters[i].scale * Math.cosh(x[j]))),
    locate(values) {
      const inside = parameters.map(({ min, max }, i) => clamp(values[i], min, max));
      for (const group of groups) meetFeller(group, parameters, inside);
      return coordinatesOf(inside);
    },
  };
}

export function valuesOf(model: Model): number[] {
  return model.freeParameters().map(({ value }) => value);
}
