import { checkKeys, HestonError } from "@heston/core";
import { parseDateSetting, parseMaturity } from "./cells/tenor";
import type { Chain } from "./chain";
import { assembleChain } from "./chain/assemble";
import { applyChoices, chooseOne } from "./chain/choose";
import { keepOneTimeOfDay, type Snapshot, splitSnapshots } from "./chain/snapshots";
import { applyTitleDates } from "./chain/title-dates";
import { applyTitleFacts } from "./chain/title-facts";
import { sizeOf } from "./file/decode";
import type { FileContents } from "./file/sheet";
import { type Findings, MissingInputError, mergeFindings, printable } from "./findings";
import { readFile } from "./layouts/read-file";
import type { Run } from "./layouts/run";
import { checkLimit } from "./limits";
import { type ChainSettings, checkSettings } from "./settings";
import { groupBy } from "./statistics";

/** One of several files to merge. */
export interface MarketFile {
  bytes: FileContents;
  /** A date in it may supply the quote date or the expiry. */
  fileName?: string;
}

/**
 * Reads the options on one underlying at one time from a CSV, JSON or .xlsx file, or from several files merged.
 * What the input does not determine is named, all at once, in a `MissingInputError`.
 */
export async function readChain(
  input: FileContents | readonly MarketFile[],
  settings: ChainSettings = {},
): Promise<Chain> {
  const { snapshots, findings, assemble } = await readSnapshots(input, settings);
  return assemble(chooseOne(snapshots, settings, findings));
}

/** Like `readChain`, but gives a chain for each underlying (in the file's order) and quote date (earliest first). */
export async function readChains(
  input: FileContents | readonly MarketFile[],
  settings: ChainSettings = {},
): Promise<Chain[]> {
  const { snapshots, assemble } = await readSnapshots(input, settings);
  return snapshots.map(assemble);
}

async function readSnapshots(
  input: FileContents | readonly MarketFile[],
  settings: ChainSettings,
): Promise<{ snapshots: Snapshot[]; findings: Findings; assemble: (snapshot: Snapshot) => Chain }> {
  checkSettings(settings);
  const date = settings.quoteDate === undefined ? undefined : parseDateSetting("quoteDate", settings.quoteDate);
  if (settings.expiry !== undefined) parseMaturity("expiry", settings.expiry);
  const runs = await readFiles(
    Array.isArray(input) ? input : [{ bytes: input, fileName: settings.fileName }],
    settings,
  );
  const sources = groupBy(runs, ({ source }) => source);
  for (const [source, own] of sources) {
    applyTitleDates(source, own, sources.size > 1);
    applyTitleFacts(source, own);
  }
  const findings = mergeFindings();
  const assemble = (snapshot: Snapshot): Chain => {
    keepOneTimeOfDay(snapshot, date);
    return assembleChain(snapshot, settings, findings);
  };
  return { snapshots: applyChoices(splitSnapshots(runs), settings, date, findings), findings, assemble };
}

async function readFiles(files: readonly MarketFile[], settings: ChainSettings): Promise<Run[]> {
  if (files.length === 0) throw new HestonError("invalid-argument", "The list of files is empty; give at least one.");
  for (const file of files) {
    checkKeys("Each file", file, ["bytes", "fileName"]);
    checkSettings({ fileName: file.fileName });
  }
  checkLimit(
    "bytes",
    files.reduce((sum, { bytes }) => sum + sizeOf(bytes), 0),
  );
  const runs: Run[][] = [];
  for (const [i, { bytes, fileName }] of files.entries()) {
    try {
      runs.push(await readFile(bytes, { ...settings, fileName }));
    } catch (cause) {
      if (files.length === 1 || !(cause instanceof HestonError) || cause instanceof MissingInputError) throw cause;
      throw new HestonError(cause.code, `${printable(fileName ?? `File ${i + 1}`)}: ${cause.message}`, { cause });
    }
  }
  return runs.flat();
}
