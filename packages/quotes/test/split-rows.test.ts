import fc from "fast-check";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { isNumeric } from "../src/cells/numbers";
import { rowsIn } from "../src/file/sheet";
import { splitRows } from "../src/file/split-rows";
import { FILE_LIMITS, readChain, readTable } from "../src/index";

const cell = fc.string({ unit: fc.constantFrom(..."0123456789..,,- aé€"), maxLength: 6 });
const lines = fc.array(fc.array(cell, { maxLength: 6 }), { maxLength: 12 });
const separator = fc.constantFrom(",", ";", "\t", "|", "^", "\\");
const quoted = fc.constantFrom("", '"a, b; c"\n', '"two\nlines"\n', '"say ""x"""\n');

test("rows are those of Papa Parse, wherever quotation marks stand, and a plainly numeric one holds a number", () => {
  let plainlyNumeric = 0;
  const padding = fc.integer({ min: 1970, max: 2010 });
  fc.assert(
    fc.property(separator, padding, quoted, lines, quoted, (delimiter, length, title, body, footer) => {
      const text = `${"x".repeat(length)}\n${title}${body.map((row) => row.join(delimiter)).join("\n")}\n${footer}`;
      const rows = splitRows(text, delimiter);
      expect(rowsIn(rows)).toEqual(Papa.parse(text, { delimiter, newline: "\n" }).data);
      for (const [i, row] of rowsIn(rows).entries()) {
        if (!rows.plainlyNumeric?.(i)) continue;
        plainlyNumeric++;
        expect(row.some(isNumeric)).toBe(true);
      }
    }),
    { numRuns: 1000 },
  );
  expect(plainlyNumeric).toBeGreaterThan(50);
});

const LONG = `days,strike,vol\n${Array.from({ length: 500 }, (_, i) => `30,${100 + i},0.2\n`).join("")}`;

test("a row that is too wide is refused before any row is asked for", () => {
  expect(() => splitRows(LONG + ",".repeat(FILE_LIMITS.columns), ",")).toThrow("2,000 columns");
  expect(splitRows(LONG + ",".repeat(FILE_LIMITS.columns - 1), ",").at(501)).toHaveLength(FILE_LIMITS.columns);
});

test.each([readChain, readTable])("faults far into a long file are refused", async (read) => {
  await expect(read(LONG + "1,".repeat(FILE_LIMITS.columns + 1))).rejects.toMatchObject({ code: "limit-exceeded" });
  await expect(read(`${LONG}"30,700,0.2\n30,701,0.2\n`)).rejects.toThrow("Row 502 opens a quotation mark");
  await expect(read(`"${LONG}`)).rejects.toThrow("Row 1 opens a quotation mark");
});
