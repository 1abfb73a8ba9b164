import { HestonError } from "@heston/core";
import { unreadable } from "../findings";
import { checkLimit } from "../limits";
import type { Cell, Sheet } from "./sheet";

/** Every sheet of an .xlsx workbook. Its libraries load only when there is one to read. */
export async function parseWorkbook(bytes: Uint8Array): Promise<Sheet[]> {
  const [{ unzipSync, zipSync }, { default: readWorkbook }] = await Promise.all([
    import("fflate"),
    import("read-excel-file/universal"),
  ]);
  try {
    let unzipped = 0;
    // A part never inflates past the size that it declares, so this bounds memory.
    const parts = unzipSync(bytes, {
      filter: ({ name, originalSize }) => {
        unzipped += originalSize;
        checkLimit("unzippedBytes", unzipped);
        return /\.(xml|rels)$/.test(name);
      },
    });
    if (!parts["xl/workbook.xml"]) throw unreadable("The file is a zip archive, not an .xlsx workbook; unpack it.");
    checkExtents(parts);
    // The reader gets the parts that were checked, stored: it then inflates nothing and starts no worker.
    const sheets = await readWorkbook(zipSync(parts, { level: 0 }).buffer as ArrayBuffer);
    return sheets.map(({ sheet, data }) => ({ name: sheet, rows: data.map((row) => row.map(toCell)) }));
  } catch (error) {
    if (error instanceof HestonError) throw error;
    throw unreadable("The workbook is damaged; save it again as .xlsx or CSV.", error);
  }
}

/** The reader fills the rectangle up to the furthest cell, so a tiny file could ask for billions. */
function checkExtents(parts: Record<string, Uint8Array>): void {
  let cells = 0;
  for (const part of Object.values(parts)) {
    let [rows, columns] = [0, 0];
    const addresses = new TextDecoder().decode(part).matchAll(/\sr\s*=\s*["']([A-Z]*)(\d+)["']/g);
    for (const [, letters, row] of addresses) {
      rows = Math.max(rows, Number(row));
      columns = Math.max(
        columns,
        [...letters].reduce((index, letter) => 26 * index + letter.charCodeAt(0) - 64, 0),
      );
    }
    cells += rows * columns;
    checkLimit("rows", rows);
    checkLimit("columns", columns);
    checkLimit("cells", cells);
  }
}

function toCell(value: unknown): Cell {
  if (!(value instanceof Date)) return typeof value === "number" ? value : String(value ?? "");
  if (Number.isNaN(value.getTime())) return "";
  // A workbook's dates have no zone, and carry rounding errors of a millisecond.
  const text = new Date(Math.round(value.getTime() / 1000) * 1000).toISOString().slice(0, 19);
  return text.replace("T00:00:00", "");
}
