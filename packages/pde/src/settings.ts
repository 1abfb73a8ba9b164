import { checkChoice, checkKeys, checkNumber, HestonError } from "@heston/core";
import { type PdeScheme, THETAS } from "./adi";

/** A number of cells in spot and in variance, and of steps in time. */
export interface PdeGridSize {
  spot: number;
  variance: number;
  time: number;
}

/** Optional settings of `pdePrice`. */
export interface PdeSettings {
  /** The error to aim for, as a fraction of the spot (of the payout, for a cash digital): 1e-5 by default. */
  tolerance?: number;
  /** `modified-craig-sneyd` by default. */
  scheme?: PdeScheme;
  /**
   * Solves on one grid of about this size, without refinement or extrapolation. The error estimate then comes from a
   * second solve on a grid half as fine.
   */
  gridSize?: PdeGridSize;
  /** Whether to return today's values at every spot and variance of the grid. */
  keepGrid?: boolean;
  /** Whether to return the exercise boundary of an American or Bermudan option. */
  keepExerciseBoundary?: boolean;
}

export const DEFAULT_TOLERANCE = 1e-5;

export type Settings = Required<Omit<PdeSettings, "gridSize">> & Pick<PdeSettings, "gridSize">;

/** Checks the settings and fills in their defaults. */
export function resolveSettings(settings: PdeSettings): Settings {
  checkKeys("settings", settings, ["tolerance", "scheme", "gridSize", "keepGrid", "keepExerciseBoundary"]);
  const { tolerance = DEFAULT_TOLERANCE, scheme = "modified-craig-sneyd", gridSize } = settings;
  if (gridSize !== undefined) {
    checkKeys("settings.gridSize", gridSize, ["spot", "variance", "time"]);
    checkNumber("settings.gridSize.spot", gridSize.spot, { min: 16, max: 2000, integer: true });
    checkNumber("settings.gridSize.variance", gridSize.variance, { min: 8, max: 500, integer: true });
    checkNumber("settings.gridSize.time", gridSize.time, { min: 2, max: 10_000, integer: true });
  }
  return {
    tolerance: checkNumber("settings.tolerance", tolerance, { above: 0, below: 1 }),
    scheme: checkChoice("settings.scheme", scheme, Object.keys(THETAS) as PdeScheme[]),
    gridSize,
    keepGrid: checkFlag("settings.keepGrid", settings.keepGrid),
    keepExerciseBoundary: checkFlag("settings.keepExerciseBoundary", settings.keepExerciseBoundary),
  };
}

function checkFlag(name: string, value: unknown = false): boolean {
  if (typeof value === "boolean") return value;
  throw new HestonError("invalid-argument", `${name} is of type ${typeof value}, but must be true or false.`);
}
