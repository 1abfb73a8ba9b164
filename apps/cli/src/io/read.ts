import { createReadStream, readFileSync, statSync } from "node:fs";
import { basename } from "node:path";
import { HestonError } from "@heston/core";
import { FILE_LIMITS } from "@heston/quotes";
import { UsageError } from "./failure";
import { fileError } from "./file-error";

/** A file's contents. Standard input has no `fileName`. */
export interface Input {
  bytes: Uint8Array;
  fileName?: string;
  /** What to call it in messages. */
  label: string;
}

/** Reads files, or standard input for `-`. Files past the limit on size are refused before any is read. */
export async function readInputs(paths: readonly string[]): Promise<Input[]> {
  if (paths.filter((path) => path === "-").length > 1)
    throw new UsageError("Standard input (-) can be read only once.");
  const sizes = paths.map((path) => (path === "-" ? undefined : regularSize(path)));
  checkSize(
    paths.join(" with "),
    sizes.reduce((sum: number, size) => sum + (size ?? 0), 0),
  );
  const inputs: Input[] = [];
  for (const [i, path] of paths.entries()) {
    const label = path === "-" ? "standard input" : path;
    try {
      const bytes = sizes[i] === undefined ? await readStream(path, label) : readFileSync(path);
      inputs.push(sizes[i] === undefined ? { bytes, label } : { bytes, label, fileName: basename(path) });
    } catch (error) {
      throw fileError("read", label, error);
    }
  }
  return inputs;
}

export async function readInput(path: string): Promise<Input> {
  return (await readInputs([path]))[0];
}

/** The text of a JSON file, in UTF-8 or in the UTF-16 that Windows PowerShell's `>` writes. */
export function textOf({ bytes }: Input): string {
  return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8").decode(bytes);
}

/** The input's JSON, or undefined if it does not even start like JSON. */
export function jsonOf(input: Input): unknown {
  if (!/^\s*[[{]/.test(textOf({ ...input, bytes: input.bytes.subarray(0, 256) }))) return undefined;
  try {
    return JSON.parse(textOf(input));
  } catch (cause) {
    throw new HestonError("unreadable-file", `${input.label} is not valid JSON, or is cut short.`, { cause });
  }
}

/** The size of a regular file; undefined for a pipe or a device, whose size is not known until it is read. */
function regularSize(path: string): number | undefined {
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) throw Object.assign(new Error(), { code: "EISDIR" });
    return stats.isFile() ? stats.size : undefined;
  } catch (error) {
    throw fileError("read", path, error);
  }
}

async function readStream(path: string, label: string): Promise<Uint8Array> {
  if (path === "-" && process.stdin.isTTY) throw new UsageError("Nothing is piped to standard input; name a file.");
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of path === "-" ? process.stdin : createReadStream(path)) {
    size += piece.length;
    checkSize(label, size);
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

function checkSize(label: string, size: number): void {
  if (size <= FILE_LIMITS.bytes) return;
  const message = `${label} is larger than the limit of ${FILE_LIMITS.bytes / 2 ** 20} MiB; split it, or export less.`;
  throw new HestonError("limit-exceeded", message);
}
