import { type Complex, complex } from "@heston/complex";
import { HestonError } from "@heston/core";
import { defineModel, type ModelDefinition, type ModelFactory } from "../define-model";
import type { MomentStrip, Tail } from "../model";

/** What `defineLevyModel` needs to know. */
export interface LevyModelDefinition<Kind extends string, Name extends string>
  extends Pick<ModelDefinition<Kind, Name>, "kind" | "parameters" | "vega" | "validate" | "accuracy"> {
  /** Ψ(u) = ln E[exp(iu·L₁)] for the process L after one year, continuous in u. Any drift in it cancels. */
  exponent(parameters: Record<Name, number>, u: Complex): Complex;
  /** Powers p for which E[exp(pL)] is finite; they must include 1. Without it only [0, 1] is used. */
  momentStrip?(parameters: Record<Name, number>): MomentStrip;
  /** The tail of maturity·Ψ, before the drift that keeps the forward. Without it the contour is straight. */
  tail?(parameters: Record<Name, number>, p: number, maturity: number): Tail;
}

/** A new kind of exponential Lévy model, from its exponent: ψ(u) = T·[Ψ(u) − iu·Ψ(−i)]. */
export function defineLevyModel<const Kind extends string, Name extends string>(
  definition: LevyModelDefinition<Kind, Name>,
): ModelFactory<Kind, Record<Name, number>> {
  if (typeof definition?.exponent !== "function") {
    throw new HestonError("invalid-argument", "defineLevyModel needs a kind, parameters and an exponent function.");
  }
  const { exponent, tail, validate, ...rest } = definition;
  const compensators = new WeakMap<object, number>();
  const compensator = (parameters: Record<Name, number>): number => {
    if (!compensators.has(parameters)) compensators.set(parameters, exponent(parameters, complex(0, -1)).re);
    return compensators.get(parameters) as number;
  };
  return defineModel<Kind, Name>({
    ...rest,
    logCharacteristic(parameters, u, T) {
      const { re, im } = exponent(parameters, u);
      const drift = compensator(parameters);
      return complex(T * (re + u.im * drift), T * (im - u.re * drift));
    },
    tail:
      tail &&
      ((parameters, p, T) => {
        const uncompensated = tail(parameters, p, T);
        return { ...uncompensated, drift: uncompensated.drift - T * compensator(parameters) };
      }),
    validate(parameters) {
      validate?.(parameters);
      if (Number.isFinite(compensator(parameters))) return;
      throw new HestonError(
        "invalid-argument",
        `These ${rest.kind} parameters give the price no finite mean; make its upward jumps smaller.`,
      );
    },
  });
}
