// The same steps as `heston calibrate`, with the same defaults, so that both give the same model.
import { type CalibrationKind, type CalibrationResult, type CalibrationSettings, calibrate } from "@heston/calibration";
import { HestonError } from "@heston/core";
import {
  buildSurface,
  type ChainSettings,
  FILE_LIMITS,
  readChain,
  type SurfaceResult,
  type SurfaceSettings,
} from "@heston/quotes";
import { sum } from "d3-array";
import type { ModelJSON } from "../state/state";

/** A fit whose model is JSON, which can leave a worker. */
export type PortableFit = Omit<CalibrationResult, "model"> & { model: ModelJSON };

/** What to read, and how to fit it. */
export interface FitInput {
  files: File[];
  chain: ChainSettings;
  filters: SurfaceSettings;
  settings: CalibrationSettings;
  kinds: CalibrationKind[];
  /** Fits to the same surface that are already done. */
  fits: PortableFit[];
}

/** How far the job has got. */
export interface FitUpdate {
  surface?: SurfaceResult;
  fits?: PortableFit[];
  /** The kind being fitted, and the share of that fit that is done. */
  fitting?: CalibrationKind;
  share?: number;
}

/** Reads the files, and fits each kind of model that is not yet fitted. */
export async function fitJob(input: FitInput, report: (update: FitUpdate) => void): Promise<void> {
  if (sum(input.files, (file) => file.size) > FILE_LIMITS.bytes) {
    throw new HestonError(
      "limit-exceeded",
      `The input is over ${FILE_LIMITS.bytes / 2 ** 20} MB, which is the limit; split it, or export less.`,
    );
  }
  const files = await Promise.all(
    input.files.map(async (file) => ({ bytes: await file.arrayBuffer(), fileName: file.name })),
  );
  const surface = buildSurface(await readChain(files, input.chain), input.filters);
  const fits = [...input.fits];
  if (fits.length === 0) report({ surface });
  for (const kind of input.kinds.filter((one) => !fits.some((fit) => fit.model.kind === one))) {
    report({ fitting: kind, share: undefined });
    const onProgress = ({ done, total }: { done: number; total: number }): void =>
      report({ share: done > 0 ? done / total : undefined });
    const fit = calibrate(surface, { ...input.settings, model: kind, onProgress });
    fits.push({ ...fit, model: { kind, parameters: fit.model.parameters } });
    report({ fits });
  }
}
