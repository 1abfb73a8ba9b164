import { HestonError } from "@heston/core";
import { MissingInputError, quoted, unreadable } from "../findings";
import { checkLimit } from "../limits";
import type { TableSettings } from "../settings";
import { parseDelimited } from "./csv";
import { type JsonHints, PLAIN_JSON, parseJson } from "./json";
import type { FileContents, Sheet } from "./sheet";
import { decodeText, tidyText } from "./text";
import { parseWorkbook } from "./xlsx";

const ZIP = "PK\x03\x04";

/** Kinds of file that people try and that cannot be read, by their first bytes. */
const REFUSED: [string, string][] = [
  ["\xd0\xcf\x11\xe0", "an old .xls or a password-protected workbook; save it as .xlsx or CSV"],
  ["\x1f\x8b", "compressed with gzip; unpack it"],
  ["7z\xbc\xaf", "a 7z archive; unpack it"],
  ["%PDF", "a PDF; download the table as CSV"],
  ["PAR1", "a Parquet file; save it as CSV"],
];

/** The size of a file's contents. Throws if they are not bytes or text. */
export function sizeOf(contents: FileContents): number {
  return typeof contents === "string" ? contents.length : toBytes(contents).length;
}

/** The grids in a file. Its kind is told from its contents, never from its name. */
export async function decodeFile(
  contents: FileContents,
  settings: TableSettings,
  hints: JsonHints = PLAIN_JSON,
): Promise<Sheet[]> {
  checkLimit("bytes", sizeOf(contents));
  if (typeof contents === "string") return parseText(contents, hints);
  const bytes = toBytes(contents);
  const start = String.fromCharCode(...bytes.subarray(0, 4));
  if (start === ZIP) return chooseSheet(await parseWorkbook(bytes), settings.sheet);
  const refused = REFUSED.find(([signature]) => start.startsWith(signature));
  if (refused) throw unreadable(`The file is ${refused[1]}.`);
  return parseText(decodeText(bytes, settings.encoding), hints);
}

function parseText(raw: string, hints: JsonHints): Sheet[] {
  const text = tidyText(raw).replace(/^(\/\/.*\n){1,20}(?=[[{])/, "");
  const start = text.trimStart().slice(0, 200);
  if (start === "") throw unreadable("The file is empty.");
  if (/^<(!doctype|html|\?xml|head|body|table)/i.test(start)) {
    throw unreadable("The file is a web page or XML; download the table as CSV, JSON or .xlsx.");
  }
  // A header such as "[QUOTE_DATE], [STRIKE]" also starts with a bracket.
  return /^(\{|\[\s*([{["\]]|$))/.test(start) ? parseJson(text, hints) : [parseDelimited(text)];
}

function chooseSheet(sheets: Sheet[], name: string | undefined): Sheet[] {
  if (name === undefined) return sheets;
  const chosen = sheets.filter((sheet) => sheet.name?.trim().toLowerCase() === name.trim().toLowerCase());
  if (chosen.length > 0) return chosen;
  const choices = sheets.map((sheet) => sheet.name ?? "");
  throw new MissingInputError([{ setting: "sheet", reason: `the workbook has no sheet ${quoted(name)}`, choices }]);
}

function toBytes(contents: Uint8Array | ArrayBuffer): Uint8Array {
  if (ArrayBuffer.isView(contents)) return new Uint8Array(contents.buffer, contents.byteOffset, contents.byteLength);
  if (Object.prototype.toString.call(contents) === "[object ArrayBuffer]") return new Uint8Array(contents);
  throw new HestonError("invalid-argument", "A file's contents must be a Uint8Array, an ArrayBuffer or a string.");
}
