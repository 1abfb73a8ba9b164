import { randomUUID } from "node:crypto";
import { accessSync, constants, fstatSync, realpathSync, rmSync, type Stats, statSync } from "node:fs";
import { open, rename, writeFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { HestonError } from "@heston/core";
import { fileError } from "./file-error";
import { printPieces } from "./terminal";

type Paths = readonly (string | undefined)[];

/** A name for something that is already open, which may be a redirected file. */
const DESCRIPTOR = /^\/dev\/(stdout|stderr|fd\/\d+)$/;

/** Refuses, before any work, an output that cannot be written or that is an input or another output. */
export function checkOutputs(outputs: Paths, inputs: Paths): void {
  const read = new Set(inputs.flatMap((path) => (path === undefined ? [] : identity(path))));
  const written = new Set<string>();
  for (const path of outputs) {
    if (path === undefined || path === "-" || DESCRIPTOR.test(path)) continue;
    const stats = statsOf(path);
    if (stats && !stats.isFile() && !stats.isDirectory()) continue;
    const clash = read.has(identity(path)) ? "an input" : written.has(identity(path)) ? "named for two outputs" : "";
    if (clash)
      throw new HestonError("invalid-argument", `${path} is ${clash}, and would be lost; choose another name.`);
    written.add(identity(path));
    try {
      if (stats?.isDirectory() || /^$|[/\\]$/.test(path)) throw Object.assign(new Error(), { code: "EISDIR" });
      accessSync(dirname(path), constants.W_OK);
      if (stats) accessSync(path, constants.W_OK);
    } catch (error) {
      throw fileError("write", path, error);
    }
  }
}

/** Writes a file whole or not at all: to a temporary name beside it, which then takes its place. `-` prints it. */
export async function writeWhole(path: string, text: string | Iterable<string>, signal?: AbortSignal): Promise<void> {
  const pieces = typeof text === "string" ? [text] : text;
  if (path === "-") return printPieces(pieces);
  const existing = statsOf(path);
  try {
    // A device or a pipe cannot be replaced, and a link should go on pointing at the file.
    if (DESCRIPTOR.test(path) || (existing && !existing.isFile())) await writeFile(path, pieces, { flag: "a" });
    else await replace(existing ? realpathSync(path) : path, pieces, existing?.mode, signal);
  } catch (error) {
    throw fileError("write", path, error);
  }
}

async function replace(path: string, pieces: Iterable<string>, mode?: number, signal?: AbortSignal): Promise<void> {
  const temporary = join(dirname(path), `.heston-${randomUUID()}.tmp`);
  const remove = (): void => rmSync(temporary, { force: true });
  process.once("exit", remove);
  try {
    const file = await open(temporary, "wx", mode);
    try {
      for (const piece of pieces) {
        signal?.throwIfAborted();
        await file.writeFile(piece);
      }
      await file.datasync();
    } finally {
      await file.close();
    }
    await rename(temporary, path);
  } finally {
    remove();
    process.off("exit", remove);
  }
}

/** The same for every name of one file, through links too. */
export function identity(path: string): string {
  const stats = statsOf(path);
  if (stats) return `${stats.dev}:${stats.ino}`;
  const folder = statsOf(dirname(path));
  return folder ? `${folder.dev}:${folder.ino}/${basename(path)}` : resolve(path);
}

function statsOf(path: string): Stats | undefined {
  try {
    return path === "-" ? fstatSync(0) : statSync(path);
  } catch {
    return undefined;
  }
}
