// These run the built command, as batches are fitted on its worker threads.
import { mkdirSync, readdirSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { fixture, records, run, scratch, start, surfaces } from "./harness";

const { folder, path, read, write } = scratch();
const BLOCKS = [
  ["ABC", "2024-01-02", 0.03],
  ["ABC", "2024-01-03", 0.04],
  ["X/../../YZ", "2024-01-02", 0.05],
];
const batch = (flags = "") => start(folder, `batch in --out in/fits.csv --models models ${flags}`.trim()).ended;
let first = {};
let whole = "";

beforeAll(async () => {
  mkdirSync(path("in/deeper"), { recursive: true });
  write("in/several.csv", surfaces(BLOCKS));
  write("in/deeper/one.csv", surfaces([["DEF", "2024-01-04", 0.06]]));
  write("in/broken.csv", "a,b\n1,2\n");
  write("in/notes.md", "Not a market file.");
  first = await batch();
  whole = read("in/fits.csv");
});

test("each file, underlying and date gets a row and a model file, and a bad file its error", () => {
  expect(first).toMatchObject({ code: 1, stderr: expect.stringContaining("4 fits and 1 failure") });
  const [broken, ...rows] = records(whole);
  expect(broken).toMatchObject({ file: "in/broken.csv", v0: "", error: expect.stringContaining("--columns") });
  const found = rows.map((row) => [row.underlying, row.quote_date, Number(Number(row.v0).toFixed(6))]);
  expect(found.sort()).toEqual([...BLOCKS, ["DEF", "2024-01-04", 0.06]].sort());
  expect(readdirSync(path("models")).sort()).toEqual(rows.map((row) => row.model_file).sort());
  for (const row of rows) expect(JSON.parse(read(`models/${row.model_file}`)).model.parameters.v0).toBe(Number(row.v0));
});

test("a table that was cut short in mid-row is completed, without redoing the rows that it has", async () => {
  const [header, , , kept, torn] = whole.split("\n");
  const marked = kept.replace(",european,", ",marked,");
  write("in/fits.csv", `${header}\n${marked}\n${torn.slice(0, -3)}`);
  await batch("--workers 1");
  expect(read("in/fits.csv")).toBe(whole.replace(kept, marked));
});

test("a file that has changed is fitted again, and the rows of other files stay", async () => {
  write("in/fits.csv", whole);
  write("in/broken.csv", surfaces([["GHI", "2024-01-05", 0.07]]));
  const { code, stdout } = await start(folder, "batch in/broken.csv --out in/fits.csv --models models --json").ended;
  expect(code).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject([{ underlying: "GHI", v0: expect.closeTo(0.07, 6), converged: true }]);
  expect(read("in/fits.csv").split("\n").slice(2)).toEqual(whole.split("\n").slice(2));
});

test("a table of other settings, or another kind of file, is not overwritten", async () => {
  for (const [text, reason] of [
    [whole, /other settings/],
    ["my,own\ndata,1\n", /not a table/],
  ]) {
    const { code, stderr } = await run(
      "batch",
      [path("in/several.csv"), "--out", write("other.csv", text)],
      "--feller",
    );
    expect({ code, text: read("other.csv") }).toEqual({ code: 1, text });
    expect(stderr).toMatch(reason);
  }
});

test("a table of version 1 still resumes", async () => {
  const text = fixture("batch-v1.csv");
  const { code, stderr } = await run("batch", [
    write("quotes.csv", fixture("batch-v1-quotes.csv")),
    "--out",
    write("stored.csv", text),
  ]);
  expect({ code, text: read("stored.csv") }).toEqual({ code: 0, text });
  expect(stderr).toMatch(/already has 1 of the 1 file/);
});
