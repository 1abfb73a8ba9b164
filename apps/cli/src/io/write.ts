import { randomUUID } from "node:crypto";
import { accessSync, constants, fstatSync, rmSync, type Stats, statSync } from "node:fs";
import { open, realpath, rename, writeFile } from "node:fs/promises";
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

/** Adds a piece to the output. */
export type Write = (piece: string) => Promise<void>;

/** Writes a file whole or not at all: to a temporary name beside it, which then takes its place. `-` prints it. */
export async function writeWhole(path: string, text: string | Iterable<string>, signal?: AbortSignal): Promise<void> {
  const pieces = typeof text === "string" ? [text] : text;
  if (path === "-") return printPieces(pieces);
  if (isStream(path)) return writing(path, () => writeFile(path, pieces, { flag: "a" }));
  await replace(path, async (write) => {
    for (const piece of pieces) {
      signal?.throwIfAborted();
      await write(piece);
    }
  });
}

/** Like `writeWhole`, for what `work` writes as it goes. A stream gets nothing until the work has succeeded. */
export async function writingWhole<Result>(path: string, work: (write: Write) => Promise<Result>): Promise<Result> {
  if (path !== "-" && !isStream(path)) return replace(path, work);
  const pieces: string[] = [];
  const result = await work(async (piece) => void pieces.push(piece));
  await writeWhole(path, pieces);
  return result;
}

/** A device or a pipe cannot be replaced. */
function isStream(path: string): boolean {
  return DESCRIPTOR.test(path) || statsOf(path)?.isFile() === false;
}

async function replace<Result>(path: string, work: (write: Write) => Promise<Result>): Promise<Result> {
  const existing = statsOf(path);
  // A link should go on pointing at the file.
  const target = existing ? await writing(path, () => realpath(path)) : path;
  const temporary = join(dirname(target), `.heston-${randomUUID()}.tmp`);
  const remove = (): void => rmSync(temporary, { force: true });
  const file = await writing(path, () => open(temporary, "wx", existing?.mode));
  process.once("exit", remove);
  try {
    const result = await work((piece) => writing(path, () => file.writeFile(piece)));
    await writing(path, async () => {
      await file.datasync();
      await file.close();
      await rename(temporary, target);
    });
    return result;
  } finally {
    await file.close();
    remove();
    process.off("exit", remove);
  }
}

async function writing<Result>(path: string, action: () => Promise<Result>): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    throw fileError("write", path, error);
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
