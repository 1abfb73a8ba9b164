import { HestonError } from "@heston/core";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { buildSurface, FILE_LIMITS, readChain, readHistory, readTable } from "../src/index";
import { SAMPLES } from "./samples";
import { workbook } from "./world";

const SHEET = {
  A: [
    ["strike", "vol"],
    [1, 2],
  ],
};

/** A workbook whose first part claims to be stored, and to hold `size` bytes. */
function inflated(size) {
  const bytes = Buffer.from(workbook(SHEET));
  const entry = bytes.indexOf("PK\x01\x02");
  bytes.writeUInt16LE(0, entry + 10);
  bytes.writeUInt32LE(size, entry + 24);
  return bytes;
}

test.each([
  ["bytes", () => new Uint8Array(FILE_LIMITS.bytes + 1)],
  ["rows", () => "1,2\n".repeat(FILE_LIMITS.rows + 2)],
  ["columns", () => "1,".repeat(FILE_LIMITS.columns + 1)],
  ["levels of nesting", () => `${"[".repeat(100_000)}${"]".repeat(100_000)}`],
  ["bytes once unzipped", () => inflated(FILE_LIMITS.unzippedBytes + 1)],
  [
    "cells",
    () =>
      workbook(SHEET, {
        "xl/worksheets/sheet0.xml":
          '<worksheet><sheetData><row r="999999"><c r="ZZ999999"><v>1</v></c></row></sheetData></worksheet>',
      }),
  ],
  ["expiries", () => `days,strike,vol\n${Array.from({ length: 2001 }, (_, i) => `${i},100,0.2`).join("\n")}`],
])("too many %s are refused", async (what, make) => {
  await expect(readChain(make())).rejects.toMatchObject({
    code: "limit-exceeded",
    message: expect.stringContaining(` ${what},`),
  });
});

test.each([
  ["", /empty/],
  ["<!DOCTYPE html><html>", /web page/],
  [Buffer.from("d0cf11e0a1b1", "hex"), /old \.xls/],
  [Buffer.from("PK\x03\x04 and no more"), /damaged/],
  ['{"options": [', /not valid JSON/],
  ['strike,vol\n"100,0.2\n110,0.2', /Row 2 opens a quotation mark/],
  ["strike,expiry,bid,ask\n", /no quotes under the header/],
  [42, /Uint8Array/],
])("bad file %# gets a message that names the cause", async (contents, message) => {
  await expect(readChain(contents)).rejects.toThrow(message);
});

test("a file's own text reaches no message with control characters in it", async () => {
  const error = await readChain("\x1b[31mred,other\n1,2").catch((thrown) => thrown);
  expect(error.message).toContain("[31mred");
  expect(error.message).not.toContain("\x1b");
});

describe("fuzzing", () => {
  const runs = Number(process.env.HESTON_FUZZ_RUNS ?? 600);
  const token = fc.constantFrom(
    ...[",", ";", "\n", '"', "0", "-", ".", "%", "e9", "e-300", "999", "{", "}", "[", "]", ":", "null", " ", "", "\t"],
    ...["strike", "ATM", "25D RR", "call", "put", "1Y", "2024-02-30", "01/02/03", "__proto__", "AAPL", "vol", "spot"],
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 0, 1, 3, 10, 200, 5000), token, fc.boolean()), {
    minLength: 1,
    maxLength: 6,
  });
  const fx = [
    "Tenor,ATM,25D RR,25D BF\n1M,7,-1,0.2\n2Y,8,-1,0.3",
    { spot: 1.1, deltaConvention: "spot-adjusted", butterflyConvention: "market" },
  ];
  const mutated = fc
    .tuple(fc.constantFrom(fx, ...Object.values(SAMPLES)), edits)
    .map(([[contents, settings], changes]) => {
      let text = Buffer.from(contents).toString("latin1");
      for (const [at, length, insert, early] of changes) {
        const start = at % (early ? 150 : text.length + 1);
        text = text.slice(0, start) + insert + text.slice(start + length);
      }
      return [Buffer.from(text, "latin1"), settings];
    });
  const noise = fc
    .oneof(
      fc.uint8Array(),
      fc.json(),
      fc.array(token, { size: "medium" }).map((tokens) => tokens.join("")),
    )
    .map((contents) => [contents]);

  test("gives a sound surface or a HestonError", async () => {
    const allowed = (error) => {
      if (!(error instanceof HestonError)) throw error;
    };
    await fc.assert(
      fc.asyncProperty(fc.oneof({ weight: 4, arbitrary: mutated }, noise), async ([contents, settings]) => {
        await readTable(contents).catch(allowed);
        await readHistory(contents).catch(allowed);
        const surface = await readChain(contents, settings).then(buildSurface).catch(allowed);
        for (const { maturity, strike, vol } of surface?.quotes ?? []) {
          if (![maturity, strike, vol].every((x) => x > 0 && x < Infinity))
            throw new Error(`${maturity} ${strike} ${vol}`);
        }
      }),
      { numRuns: runs, endOnFailure: true },
    );
  });
});
