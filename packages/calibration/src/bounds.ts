import type { FreeParameter, Model } from "@heston/charfn";
import { checkKeys, checkNumber } from "@heston/core";
import { CALIBRATION_KINDS, type CalibrationSettings, demand } from "./settings";

/** A parameter with the bounds that the fit keeps to. */
export interface BoundedParameter extends FreeParameter {
  fixed: boolean;
  /** Above this size a parameter moves by factors, and below it by differences. */
  scale: number;
}

type Defaults = Pick<BoundedParameter, "min" | "max" | "scale">;

/** Wide enough for vols from 0.01% to 1,000%, and for smiles that are hours from expiry. */
const FAMILY_DEFAULTS: Record<string, Defaults> = {
  v0: { min: 1e-8, max: 100, scale: 1e-4 },
  kappa: { min: 1e-3, max: 500, scale: 0.1 },
  theta: { min: 1e-8, max: 100, scale: 1e-4 },
  sigma: { min: 1e-4, max: 100, scale: 0.02 },
  rho: { min: -0.999, max: 0.999, scale: 1 },
  jumpIntensity: { min: 0, max: 100, scale: 0.01 },
  jumpLogMean: { min: -2, max: 1, scale: 0.2 },
  jumpLogStdDev: { min: 0.005, max: 2, scale: 0.05 },
  hurst: { min: 0.02, max: 0.5, scale: 0.3 },
};

/** `kappa`, from `factors.1.kappa`. */
export function shortName(name: string): string {
  return name.slice(name.lastIndexOf(".") + 1);
}

/** The model's parameters with their fixed values and bounds: the caller's, or the defaults, or the model's own. */
export function boundParameters(model: Model, settings: CalibrationSettings): BoundedParameter[] {
  const { fixed = {}, bounds = {} } = settings;
  const parameters = model.freeParameters();
  const names = [...new Set(parameters.flatMap(({ name }) => [shortName(name), name]))];
  checkKeys("fixed", fixed, names);
  checkKeys("bounds", bounds, names);
  const inFamily = (CALIBRATION_KINDS as readonly string[]).includes(model.kind);

  return parameters.map((parameter) => {
    const { name } = parameter;
    const short = shortName(name);
    const defaults = (inFamily && FAMILY_DEFAULTS[short]) || ownDefaults(parameter);
    const range = { ...givenBounds(short, bounds[short]), ...givenBounds(name, bounds[name]) };
    // A bound of the caller's that lies beyond the other default opens that side as far as the model allows.
    const min = Math.max(
      parameter.min,
      range.min ?? ((range.max ?? Infinity) > defaults.min ? defaults.min : -Infinity),
    );
    const max = Math.min(parameter.max, range.max ?? (min < defaults.max ? defaults.max : Infinity));
    demand(min <= max, `The bounds on ${name} leave it no value: at least ${min} and at most ${max}.`);

    const key = fixed[name] === undefined ? short : name;
    if (fixed[key] === undefined) {
      const value = Math.min(max, Math.max(min, parameter.value));
      return { name, value, min, max, scale: defaults.scale, fixed: min === max };
    }
    const value = checkNumber(`fixed.${key}`, fixed[key], { min: parameter.min, max: parameter.max });
    checkNumber(`fixed.${key}, which also has bounds,`, value, range);
    return { name, value, min: value, max: value, scale: defaults.scale, fixed: true };
  });
}

function givenBounds(name: string, bounds: { min?: number; max?: number } = {}): { min?: number; max?: number } {
  checkKeys(`bounds.${name}`, bounds, ["min", "max"]);
  const { min, max } = bounds;
  return {
    ...(min !== undefined && { min: min === -Infinity ? min : checkNumber(`bounds.${name}.min`, min) }),
    ...(max !== undefined && { max: max === Infinity ? max : checkNumber(`bounds.${name}.max`, max) }),
  };
}

function ownDefaults({ value, min, max }: FreeParameter): Defaults {
  const size = Math.abs(value) || Math.min(1, max - min) / 10;
  return { min, max, scale: min >= 0 ? size / 4 : Math.max(size, Math.min(1, max - min) / 10) };
}
