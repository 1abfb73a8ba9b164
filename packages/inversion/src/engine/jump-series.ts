import { HestonError } from "@heston/core";
import { modelLaw } from "../law/model-law";
import { optionValue } from "../law/values";
import type { Integrand } from "./quadrature";
import type { TimeValues } from "./series";

/** The relative error of `optionValue`. */
const SERIES_ERROR = 1e-10;

/**
 * The last resort for the log strike `k`, at index `i`, where jumps leave the law with several humps and no one
 * contour suits them all: Merton's (1976) sum over the number of jumps. It writes nothing for other models, or if
 * that fails too.
 */
export function sumOverJumps({ model, T, sensitive }: Integrand, k: number, out: TimeValues, i: number): void {
  const law = modelLaw(model, T);
  if (sensitive || !law.part) return;
  let value = 0;
  try {
    value = optionValue(law, k >= 0 ? "call" : "put", k);
  } catch (error) {
    if (!(error instanceof HestonError && error.code === "not-converged")) throw error;
  }
  if (!(value > 1e-290)) return;
  out.logScale[i] = 0;
  out.value[i] = value;
  out.error[i] = SERIES_ERROR;
}
