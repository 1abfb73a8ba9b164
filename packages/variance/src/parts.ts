import {
  type AffineParts,
  affineParts,
  cumulants,
  type Model,
  solveRiccati,
  type VarianceFactor,
} from "@heston/charfn";
import { complex } from "@heston/complex";
import { HestonError } from "@heston/core";

/** The model's variance factors and jumps, or an error if this package has no formula for it. */
export function partsOf(model: Model): AffineParts {
  const parts = affineParts(model);
  if (parts) return parts;
  throw new HestonError(
    "unsupported",
    `Variance products have no formula in a model of kind "${model.kind}"; ` +
      "use a Heston, Bates, piecewise, double Heston, Black–Scholes or Lévy model.",
  );
}

/** The mean and the variance that the Lévy part adds to ln S each year. The variance is also its quadratic variation. */
export function levyRates({ levy }: AffineParts): { mean: number; variance: number } {
  const [mean, variance] = levy ? cumulants(levy, 1) : [0, 0];
  return { mean, variance };
}

/** E[v] at the time `to` and E[∫v dt] up to it, given that v is `start` at the time `from`. */
export function expectedPath(
  { pieces }: VarianceFactor,
  start: number,
  from: number,
  to: number,
): { value: number; integral: number } {
  let [value, integral, time] = [start, 0, from];
  for (const { until, kappa, theta } of pieces) {
    const end = Math.min(until, to);
    if (end <= time) continue;
    // The mean follows m′ = κθ − κm.
    const mean = solveRiccati({ P: complex(kappa * theta), beta: complex(kappa), R: 0 }, end - time, complex(value));
    [value, integral, time] = [mean.value.re, integral + mean.integral.re, end];
  }
  return { value, integral };
}

/** The expected quadratic variation of ln S from today to `T`. */
export function expectedVariation(parts: AffineParts, T: number): number {
  return parts.factors.reduce(
    (sum, factor) => sum + expectedPath(factor, factor.v0, 0, T).integral,
    levyRates(parts).variance * T,
  );
}
