import { checkChoice, checkKeys, HestonError } from "@heston/core";
import { blackScholes } from "./black-scholes";
import { displacedHeston, shiftedLognormal } from "./displaced";
import { doubleHeston } from "./double-heston";
import { heston } from "./heston/model";
import { bates } from "./jumps/bates";
import { kou, merton, varianceGamma } from "./jumps/levy-models";
import type { Model } from "./model";
import { piecewiseHeston } from "./piecewise/model";
import { roughHeston } from "./rough/model";

/** Makes a model from parameters of any shape, which it validates. */
type AnyFactory = (parameters: never) => Model;

const FACTORIES: Readonly<Record<string, AnyFactory>> = {
  heston,
  bates,
  "piecewise-heston": piecewiseHeston,
  "double-heston": doubleHeston,
  "rough-heston": roughHeston,
  "displaced-heston": displacedHeston,
  "black-scholes": blackScholes,
  "shifted-lognormal": shiftedLognormal,
  merton,
  kou,
  "variance-gamma": varianceGamma,
};

/**
 * The model whose JSON, once parsed, is `{ kind, parameters }`: the same to the last bit. Kinds made by `defineModel`
 * or `defineLevyModel` need their factories in `customFactories`, which come before the built-in ones.
 */
export function modelFromJSON(
  json: unknown,
  customFactories: readonly (AnyFactory & { readonly kind: string })[] = [],
): Model {
  if (
    !Array.isArray(customFactories) ||
    customFactories.some((factory) => typeof factory?.kind !== "string" || typeof factory !== "function")
  ) {
    throw new HestonError("invalid-argument", "customFactories must be an array of what defineModel returns.");
  }
  checkKeys("The model's parsed JSON", json, ["kind", "parameters"]);
  const { kind, parameters } = json as { kind: unknown; parameters: never };
  const known = checkChoice("kind", kind, [
    ...Object.keys(FACTORIES),
    ...customFactories.map((factory) => factory.kind),
  ]);
  return (customFactories.find((factory) => factory.kind === known) ?? FACTORIES[known])(parameters);
}
