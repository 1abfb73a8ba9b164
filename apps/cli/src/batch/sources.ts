// The files of a batch, and what identifies them from one run to the next.
import { createHash } from "node:crypto";
import { readdirSync, statSync } from "node:fs";
import { basename, join, normalize } from "node:path";
import { HestonError } from "@heston/core";
import { messageOf, UsageError } from "../io/failure";
import { fileError } from "../io/file-error";
import { readInput } from "../io/read";
import { identity } from "../io/write";

export interface Source {
  path: string;
  /** Stands for the file's own name and its bytes, wherever it is kept. */
  digest: string;
  size: number;
  /** Why it could not be read. */
  error?: string;
}

const MARKET_FILE = /\.(csv|tsv|txt|dat|json|xlsx)$/i;
const MAX_DEPTH = 32;

export function digestOf(...parts: (string | Uint8Array)[]): string {
  return parts
    .reduce((hash, part) => hash.update(part).update("\0"), createHash("sha256"))
    .digest("hex")
    .slice(0, 16);
}

/** The files named, and the market files in the folders named, each once. Inside folders, `outputs` are passed over. */
export function listFiles(paths: readonly string[], outputs: readonly string[]): string[] {
  if (paths.includes("-")) throw new UsageError("heston batch reads files and folders, not standard input.");
  const skipped = new Set(outputs.map(identity));
  const seen = new Set<string>();
  function visit(path: string, depth: number): string[] {
    const id = identity(path);
    if (seen.has(id) || (depth > 0 && skipped.has(id)) || depth > MAX_DEPTH) return [];
    seen.add(id);
    try {
      const stats = statSync(path, { throwIfNoEntry: depth === 0 });
      if (!stats?.isDirectory())
        return depth === 0 || (stats?.isFile() && MARKET_FILE.test(path) && !path.endsWith(".model.json"))
          ? [path]
          : [];
      // Names that start with ~$ are Excel's lock files.
      const names = readdirSync(path).filter((name) => !/^(\.|~\$)/.test(name));
      return names.sort().flatMap((name) => visit(join(path, name), depth + 1));
    } catch (error) {
      throw fileError("read", path, error);
    }
  }
  const files = paths.flatMap((path) => visit(normalize(path), 0));
  if (files.length > 0) return files;
  throw new HestonError(
    "missing-input",
    `There is no .csv, .tsv, .txt, .dat, .json or .xlsx file in ${paths.join(", ")}.`,
  );
}

export async function identify(files: readonly string[]): Promise<Source[]> {
  const copies = new Map<string, number>();
  const sources: Source[] = [];
  for (const path of files) {
    const { bytes, error } = await readInput(path).then(
      ({ bytes }) => ({ bytes, error: undefined }),
      (failure) => ({ bytes: new Uint8Array(), error: messageOf(failure) }),
    );
    // Copies of one file in several folders each get their row.
    const content = digestOf(basename(path), bytes);
    const copy = copies.get(content) ?? 0;
    copies.set(content, copy + 1);
    sources.push({ path, digest: copy === 0 ? content : digestOf(content, String(copy)), size: bytes.length, error });
  }
  return sources;
}
