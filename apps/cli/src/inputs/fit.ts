import { type CalibrationResult, type CalibrationSettings, calibrate, toModelFile } from "@heston/calibration";
import type { SurfaceResult } from "@heston/quotes";

/** Fits a surface. Its model file carries the warnings about the quotes as well as those about the fit. */
export function fitSurface(
  surface: SurfaceResult,
  settings: CalibrationSettings,
): { result: CalibrationResult; file: ReturnType<typeof toModelFile> } {
  const result = calibrate(surface, settings);
  const { quoteDate, underlying, exercise } = surface;
  const warnings = [...surface.warnings, ...result.warnings];
  return { result, file: toModelFile({ ...result, warnings }, { quoteDate, underlying, exercise }) };
}
