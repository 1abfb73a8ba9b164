// A batch's table, which is also its record of what is done. Rows are appended as they finish, and sorted at the end.
import { appendFileSync, existsSync, readFileSync, statSync } from "node:fs";
import { HestonError } from "@heston/core";
import { cellsOf, csvLine } from "../io/csv-line";
import { fileError } from "../io/file-error";
import { writeWhole } from "../io/write";
import { type Key, keyOf } from "./rows";
import type { Source } from "./sources";

export interface Results {
  /** Whether a file's chain has its row; without an index, whether all its chains have. */
  has(digest: string, index?: number): boolean;
  add(row: string): void;
  /** Sorts the rows by file, and then in the file's own order, and returns them. */
  finish(): Promise<string[]>;
}

interface Entry {
  row: string;
  key: Key;
  file: string;
}

interface ResultsSettings {
  /** Where the table is kept; only in memory without it. */
  path?: string;
  header: string[];
  /** The digest of the settings. */
  settings: string;
  restart?: boolean;
}

/** Opens a table, with the rows that earlier runs left in it, less those of files that have changed since. */
export async function openResults(sources: readonly Source[], options: ResultsSettings): Promise<Results> {
  const { path, header, restart } = options;
  const entries = new Map<string, Entry>();
  const store = (row: string): void => {
    const key = keyOf(row) as Key;
    entries.set(`${key.digest}:${key.index}`, { row, key, file: cellsOf(row)[0] });
  };
  if (path !== undefined && !restart) earlierRows(path, options).forEach(store);
  const files = new Set(sources.map((source) => cellsOf(csvLine([source.path]))[0]));
  const digests = new Set(sources.map(({ digest }) => digest));
  for (const [id, { key, file }] of entries) if (files.has(file) && !digests.has(key.digest)) entries.delete(id);

  async function finish(): Promise<string[]> {
    const order = (a: Entry, b: Entry): number =>
      a.file < b.file ? -1 : a.file > b.file ? 1 : a.key.index - b.key.index;
    const rows = [...entries.values()].sort(order).map(({ row }) => row);
    if (path !== undefined) await writeWhole(path, `${[csvLine(header), ...rows].join("\n")}\n`);
    return rows;
  }
  // This also cuts off a row that a kill left half written.
  await finish();
  return {
    has(digest, index) {
      const length = entries.get(`${digest}:0`)?.key.count ?? 1;
      const indices = index === undefined ? Array.from({ length }, (_, i) => i) : [index];
      return indices.every((i) => entries.has(`${digest}:${i}`));
    },
    add(row) {
      try {
        if (path !== undefined) appendFileSync(path, `${row}\n`);
      } catch (error) {
        throw fileError("write", String(path), error);
      }
      store(row);
    },
    finish,
  };
}

function earlierRows(path: string, { header, settings }: ResultsSettings): string[] {
  if (!existsSync(path) || !statSync(path).isFile()) return [];
  const text = readFileSync(path, "utf8").replace(/^\uFEFF/, "");
  if (text === "") return [];
  const [first, ...rows] = text.split(/\r?\n/);
  // The last piece is empty, unless a kill cut a row short.
  rows.pop();
  const refuse = (reason: string): HestonError =>
    new HestonError("invalid-argument", `${path} ${reason}; choose another --out, or replace it with --restart.`);
  if (!/^file,.*,key$/.test(first) || rows.some((row) => !keyOf(row)))
    throw refuse("is not a table as heston batch wrote it");
  // A failure is worth nothing once the settings have changed, and mending it is often why they did.
  const kept = rows.filter((row) => keyOf(row)?.settings === settings || cellsOf(row).at(-2) === "");
  if (kept.some((row) => keyOf(row)?.settings !== settings) || (kept.length > 0 && first !== csvLine(header))) {
    throw refuse("was made with other settings");
  }
  return kept;
}
