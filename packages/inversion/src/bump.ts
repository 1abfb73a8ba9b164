import type { FreeParameter, Model } from "@heston/charfn";

const RELATIVE_STEP = 1e-4;

/**
 * Whether the derivatives in the parameters cannot be integrals on the price's own contour. A displaced model's
 * parameters move the strike too, and the contour takes no account of a term that is switched off.
 */
export function needsBumps(model: Model, parameters: readonly FreeParameter[]): boolean {
  return model.displacement !== undefined || parameters.some(({ dormant }) => dormant);
}

/** The derivatives of `evaluate` in each free parameter, by second-order differences inside its range. */
export function bumpParameters(model: Model, evaluate: (model: Model) => Float64Array): Float64Array[] {
  const parameters = model.freeParameters();
  const base = evaluate(model);
  return parameters.map(({ value, min, max }, index) => {
    const size = RELATIVE_STEP * Math.max(Math.abs(value), 0.01);
    const at = (offset: number): Float64Array =>
      evaluate(
        model.withFreeParameters(parameters.map((parameter, i) => parameter.value + (i === index ? offset : 0))),
      );
    if (value - size > min && value + size < max) {
      const down = at(-size);
      return at(size).map((up, i) => (up - down[i]) / (2 * size));
    }
    const step = value - min < max - value ? size : -size;
    const far = at(2 * step);
    return at(step).map((near, i) => (4 * near - far[i] - 3 * base[i]) / (2 * step));
  });
}
