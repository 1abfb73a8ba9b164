// Everything that reaches the terminal passes through here, so that text from a file can never act on it.
import { once } from "node:events";

/** Control characters, and the marks that reorder or break a line. */
const CONTROLS = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const LAYOUT = "\t\n\r";

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** One line of inert text: line breaks become spaces, and other control characters are spelt out. */
export function asText(text: string): string {
  return text.replace(CONTROLS, (character) => (LAYOUT.includes(character) ? " " : escaped(character)));
}

/** Inert text that keeps its tabs and line breaks, for CSV and JSON. */
export function asData(text: string): string {
  return text.replace(CONTROLS, (character) => (LAYOUT.includes(character) ? character : escaped(character)));
}

/** Prints the command's result, a line for each entry. */
export function print(lines: string[]): void {
  process.stdout.write(`${lines.map(asText).join("\n")}\n`);
}

/** Prints the one JSON value that `--json` promises. */
export function printJson(value: unknown): void {
  process.stdout.write(asData(`${JSON.stringify(value, null, 2)}\n`));
}

/** Prints text of any length, no faster than it is read. */
export async function printPieces(pieces: Iterable<string>): Promise<void> {
  for (const piece of pieces) {
    if (!process.stdout.write(piece)) await once(process.stdout, "drain");
  }
}

/** Says something on standard error, apart from the result. */
export function inform(line: string): void {
  process.stderr.write(`${process.stderr.isTTY ? "\r\x1b[K" : ""}${asText(line)}\n`);
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) inform(`warning: ${warning}`);
}
