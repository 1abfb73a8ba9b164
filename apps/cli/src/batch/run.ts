import { basename, extname, join } from "node:path";
import { readInput } from "../io/read";
import { asData } from "../io/terminal";
import { writeWhole } from "../io/write";
import type { Fit, ReadTask } from "../jobs/job";
import { inLanes, type Runner } from "../jobs/runner";
import type { Results } from "./results";
import { rowOf } from "./rows";
import type { Source } from "./sources";

export interface Batch extends Pick<ReadTask, "reading" | "cleaning" | "settings"> {
  kind: string;
  /** The digest of all that decides a row, apart from its file. */
  digest: string;
  /** The folder for model files, if they are wanted. */
  models?: string;
  /** Every source of the batch, done or not. */
  sources: readonly Source[];
}

/** Files that are under way are held in memory, and in Redis, so large ones take fewer lanes. */
const BYTES_UNDER_WAY = 2 ** 28;

/** Fits each chain of `pending` that has no row yet. Progress is in files, and may be a fraction. */
export async function runBatch(
  batch: Batch,
  pending: readonly Source[],
  results: Results,
  { lanes, run }: Runner,
  update: (done: number, total: number) => void,
): Promise<void> {
  const { kind, reading, cleaning, settings, models } = batch;
  const stems = uniqueStems(batch.sources);
  const largest = pending.reduce((most, { size }) => Math.max(most, size), 1);
  let done = 0;

  async function record({ path, digest }: Source, fit: Fit, index: number, count: number): Promise<void> {
    // The model file comes first, so that a row never names a file that is not there.
    const name = models !== undefined && fit.modelFile ? modelName(stems.get(path), fit) : undefined;
    if (name) await writeWhole(join(models as string, name), asData(fit.modelFile as string));
    results.add(rowOf(kind, path, fit, name, { settings: batch.digest, digest, index, count }));
    done += 1 / count;
    update(done, pending.length);
  }

  await inLanes(pending, Math.min(lanes, Math.ceil(BYTES_UNDER_WAY / largest)), async (source) => {
    if (source.error) return record(source, { error: source.error }, 0, 1);
    const { bytes, fileName } = await readInput(source.path);
    const base64 = Buffer.from(bytes).toString("base64");
    const read = await run({ task: "read", base64, reading: { ...reading, fileName }, cleaning, settings });
    if ("fit" in read) return record(source, read.fit, 0, 1);
    const left = [...read.chains.entries()].filter(([index]) => !results.has(source.digest, index));
    done += 1 - left.length / read.chains.length;
    await inLanes(left, lanes, async ([index, chain]) => {
      await record(source, await run({ task: "calibrate", chain, cleaning, settings }), index, read.chains.length);
    });
  });
}

/** Text from a file may hold anything, and must not lead out of the folder. */
const safe = (text: string): string =>
  text
    .replace(/[^\p{L}\d.-]+/gu, "-")
    .replace(/^[.-]+/, "")
    .slice(0, 60);

function modelName(stem: string | undefined, { underlying, quoteDate }: Fit): string {
  return `${[stem, underlying && safe(underlying), quoteDate && safe(quoteDate)].filter(Boolean).join("_")}.model.json`;
}

/** Each file's name without its extension, with its digest where two would be the same. */
function uniqueStems(sources: readonly Source[]): Map<string, string> {
  const stemOf = (path: string): string => safe(basename(path, extname(path)));
  const uses = new Map<string, number>();
  for (const { path } of sources) uses.set(stemOf(path).toLowerCase(), (uses.get(stemOf(path).toLowerCase()) ?? 0) + 1);
  return new Map(
    sources.map(({ path, digest }) => [
      path,
      uses.get(stemOf(path).toLowerCase()) === 1 ? stemOf(path) : `${stemOf(path)}-${digest.slice(0, 8)}`,
    ]),
  );
}
