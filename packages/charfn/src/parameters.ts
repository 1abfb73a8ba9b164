import { checkNumber, HestonError, type NumberRange } from "@heston/core";
import type { FreeParameter } from "./model";

/** The values that a parameter may take. */
export interface ParameterRange extends NumberRange {
  /** Values that switch off a term which would narrow the moment strip or the tail, as no jumps do. */
  readonly dormantAt?: readonly number[];
}

/** The allowed range of each of a model's numbers, in the order of its free parameters. */
export type Ranges<Name extends string> = Readonly<Record<Name, ParameterRange>>;

/** A validated copy of `parameters`, without other fields. `prefix` places them in errors, as in `factors.1.`. */
export function checkParameters<Name extends string>(
  ranges: Ranges<Name>,
  parameters: Readonly<Record<Name, number>>,
  prefix: string = "",
): Record<Name, number> {
  const names = Object.keys(ranges) as Name[];
  if (typeof parameters !== "object" || parameters === null) {
    const name = `parameters.${prefix}`.slice(0, -1);
    throw new HestonError("invalid-argument", `${name} is missing, but must be an object with ${names.join(", ")}.`);
  }
  // Adding zero turns −0, which JSON cannot hold, into 0.
  return fromValues(
    ranges,
    names.map((name) => checkNumber(prefix + name, parameters[name], ranges[name]) + 0),
  );
}

/** The free parameters of a flat record. */
export function listParameters<Name extends string>(
  ranges: Ranges<Name>,
  parameters: Readonly<Record<Name, number>>,
  prefix: string = "",
): FreeParameter[] {
  return (Object.keys(ranges) as Name[]).map((name) => {
    const { min, max, above, below, dormantAt } = ranges[name];
    const parameter = {
      name: prefix + name,
      value: parameters[name],
      min: min ?? (above === undefined ? -Infinity : above + justInside(above)),
      max: max ?? (below === undefined ? Infinity : below - justInside(below)),
    };
    return dormantAt?.includes(parameter.value) ? { ...parameter, dormant: true } : parameter;
  });
}

function justInside(openEnd: number): number {
  return 1e-12 * Math.max(1, Math.abs(openEnd));
}

/** The flat record whose free parameters are `values`, from index `from` on. */
export function fromValues<Name extends string>(
  ranges: Ranges<Name>,
  values: ArrayLike<number>,
  from: number = 0,
): Record<Name, number> {
  return Object.fromEntries(Object.keys(ranges).map((name, i) => [name, values[from + i]])) as Record<Name, number>;
}
