import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readHistory, readTable, toCsv, yearFraction } from "../src/index";
import { lines, workbook } from "./world";

describe("readTable", () => {
  test.each(
    [
      'My book\n\nid,strike,maturity,rate,note\n007,"1,100.5",2027-06-18,5%,\n\nB,90,6M,-0.25%,a b\nTotal,1190.5,,,',
      "sep=;\r\nid;strike;maturity;rate;note\r\n007;1.100,5;18.06.2027;5 %;-\r\nB;90;6M;−0,25%;a b\r\n",
      '[{"id":"007","strike":1100.5,"maturity":"Jun 18, 2027","rate":0.05},{"id":"B","strike":90,"maturity":"6M","rate":-0.0025,"note":"a b"}]',
      workbook({
        Book: [
          ["id", "strike", "maturity", "rate", "note"],
          ["007", 1100.5, "18-Jun-27", 0.05],
          ["B", 90, "6M", -0.0025, "a b"],
        ],
      }),
    ].map((contents) => ({ contents })),
  )("reads spelling %# of one table", async ({ contents }) => {
    const { header, rows, text } = await readTable(contents);
    expect(header).toEqual(["id", "strike", "maturity", "rate", "note"]);
    expect(rows).toEqual([
      [7, 1100.5, "2027-06-18", 0.05, null],
      ["B", 90, "6M", -0.0025, "a b"],
    ]);
    expect(text[0][0]).toBe("007");
  });

  test("gives each row's number, and marks a row that is too wide", async () => {
    expect((await readTable("title\na,b\n1,2\n\n3,4")).lines).toEqual([3, 5]);
    expect((await readTable("a,b\n1,2\n3,4,5")).errors).toEqual([
      undefined,
      expect.stringContaining("Row 3 has more cells"),
    ]);
  });

  test("reads back any numbers that toCsv wrote, to the last bit", async () => {
    const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0);
    const decimal = fc
      .tuple(fc.integer(), fc.integer({ min: 0, max: 9 }))
      .map(([n, places]) => Number(`${n}e-${places}`));
    await fc.assert(
      fc.asyncProperty(fc.array(fc.tuple(number, decimal), { minLength: 1 }), async (rows) => {
        expect((await readTable(toCsv([["a", "b"], ...rows]))).rows).toEqual(rows);
      }),
    );
  });
});

test("toCsv keeps formulas as text, and quotes what needs it", () => {
  expect(toCsv([["=1+1", "@x", "-a", " +cmd", "-1.5", -2, 'a,"b"', null, NaN, true]])).toBe(
    `'=1+1,'@x,'-a,' +cmd,-1.5,-2,"a,""b""",,,true\n`,
  );
});

describe("readHistory", () => {
  test.each([
    lines("Date,^GSPC,^VIX", "2024-03-13,100.5,20", "2024-03-14,101,25"),
    lines("Datum;Open;Close;Volume;VDAX", "14.03.2024;1;101;9000;25", "13.03.2024;1;100,5;9000;20"),
    lines("date,close,adj close,iv", "3/13/2024,1,100.5,0.2", "3/14/2024,1,101,0.25", "3/15/2024,1,null,0.2"),
  ])("reads spelling %# of one history", async (text) => {
    expect(await readHistory(text)).toMatchObject({
      dates: ["2024-03-13", "2024-03-14"],
      closes: [100.5, 101],
      vols: [0.2, 0.25],
    });
  });

  test("takes no volume for a vol, and asks which of two series is meant", async () => {
    expect(await readHistory("Date,Price,Vol\n2024-03-13,1,90000\n2024-03-14,2,80000")).not.toHaveProperty("vols");
    const two = "Date,AAA,BBB\n2024-03-13,1,3\n2024-03-14,2,4";
    await expect(readHistory(two)).rejects.toThrow(/Several columns may be the close.*--columns/);
    expect((await readHistory(two, { columns: { close: "bbb" } })).closes).toEqual([3, 4]);
    await expect(readHistory("Date,Close\n2024-03-13,1\n2024-03-13,2")).rejects.toThrow(/Rows 2 and 3/);
  });
});

test.each([
  [0.5, 0.5],
  ["0.5", 0.5],
  ["6M", 0.5],
  ["2w", 14 / 365],
  ["1Y6M", 1.5],
  ["30 days", 30 / 365],
  ["2030-01-01", 3653 / 365],
  ["20200201", 31 / 365],
])("yearFraction(%j) is %d", (maturity, years) => {
  expect(yearFraction(maturity, "2020-01-01")).toBe(years);
});

test.each(["6X", "-1", "2019-12-31", "2023-02-29", "01/02/2024", "", NaN])("yearFraction refuses %j", (maturity) => {
  expect(() => yearFraction(maturity, "2020-01-01")).toThrow(/^maturity is/);
});
