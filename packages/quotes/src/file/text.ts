import { HestonError } from "@heston/core";
import { quoted, unreadable } from "../findings";
import { count } from "../statistics";

const PROBED_BYTES = 2048;
const MAX_CONTROL_SHARE = 0.05;

/** Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and otherwise the given code page. */
export function decodeText(bytes: Uint8Array, codePage: string | undefined): string {
  const [a, b, c, d] = bytes;
  if (a === 0xff && b === 0xfe && c === 0 && d === 0) return decodeUtf32(bytes, true);
  if (a === 0 && b === 0 && c === 0xfe && d === 0xff) return decodeUtf32(bytes, false);
  const wide = utf16Order(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const marked = a === 0xef && b === 0xbb && c === 0xbf;
    return decoderFor(marked ? "utf-8" : (codePage ?? "windows-1252")).decode(bytes);
  }
}

/** Text without a byte-order mark or a Markdown fence, with plain line ends. Throws if it is not text at all. */
export function tidyText(text: string): string {
  const start = [...text.slice(0, PROBED_BYTES)];
  const controls = count(start, (character) => character < " " && !"\t\n\r".includes(character));
  if (controls > Math.max(4, MAX_CONTROL_SHARE * start.length)) {
    throw unreadable("The file is not text or a workbook; save it as CSV, JSON or .xlsx.");
  }
  const unmarked = text.replace(/^\ufeff+/, "");
  const plain = unmarked.includes("\r") ? unmarked.replace(/\r+\n?/g, "\n") : unmarked;
  return plain.startsWith("```") ? plain.replace(/^```.*/gm, "") : plain;
}

function utf16Order(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a mark, the high bytes of digits and separators give it away.
  const zeros = [0, 0];
  const length = Math.min(bytes.length, PROBED_BYTES);
  for (let i = 0; i < length; i++) if (bytes[i] === 0) zeros[i % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) <= length / 4) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** TextDecoder has no UTF-32. Characters beyond 16 bits have no meaning in a table of quotes. */
function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const units = new Uint16Array(bytes.length >> 2);
  for (let i = 0; i < units.length; i++) units[i] = Math.min(view.getUint32(4 * i, littleEndian), 0xfffd);
  return new TextDecoder("utf-16le").decode(units);
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding);
  } catch (cause) {
    const message = `encoding is ${quoted(encoding)}, but must be a label such as "windows-1251" or "shift_jis".`;
    throw new HestonError("invalid-argument", message, { cause });
  }
}
