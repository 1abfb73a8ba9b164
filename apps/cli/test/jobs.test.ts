import { blockMerger } from "@heston/mc";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseNumber } from "../src/flags/values";
import { cellsOf, csvLine } from "../src/io/csv-line";
import { handle } from "../src/jobs/handler";
import { fixture } from "./harness";

// The priced contract is the oracle's case of a short maturity, and the quotes are a model's with v0 = 0.04.
const JOBS = JSON.parse(fixture("jobs-v1.json"));
const ORACLE = 1.1775156238361;
const v0Of = ({ modelFile }) => JSON.parse(modelFile).model.parameters.v0;

test("jobs of version 1 still run", async () => {
  const { result } = await handle(JOBS.price);
  expect(result.totals.value).toBeCloseTo(2 * ORACLE, 10);
  expect(
    cellsOf(result.lines[0])
      .slice(0, 3)
      .map((cell) => Number(cell) || cell),
  ).toEqual([0.02, "inversion", expect.closeTo(ORACLE, 10)]);
  expect(v0Of((await handle(JOBS.calibrate)).result)).toBeCloseTo(0.04, 6);
  expect(v0Of((await handle(JOBS.read)).result.fit)).toBeCloseTo(0.04, 6);

  const merger = blockMerger(JOBS.simulate.simulation);
  for (const block of (await handle(JOBS.simulate)).result) merger.add(block);
  const [{ price, standardError }] = merger.results();
  expect(Math.abs(price - ORACLE)).toBeLessThan(4 * standardError);
});

test.each([
  [{ ...JOBS.price, version: 2 }, /upgrade the worker/],
  [{ ...JOBS.price, task: "shell" }, /"task"/],
  [{ ...JOBS.read, path: "quotes.csv" }, /"path"/],
  [{ ...JOBS.price, model: { kind: "heston", parameters: {} } }, /v0/],
  [{ ...JOBS.simulate, end: 1e9 }, /end/],
  [null, /not a valid heston-job/],
])("a job that is wrong is refused: %#", async (job, message) => {
  expect((await handle(job)).error.message).toMatch(message);
});

test("a job with any field replaced gets a reply, and never brings the thread down", async () => {
  const fields = Object.values(JOBS).flatMap((job) => Object.keys(job).map((name) => [job, name]));
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...fields), fc.jsonValue({ maxDepth: 2 }), async ([job, name], value) => {
      expect(await handle({ ...job, [name]: value })).toHaveProperty("release");
    }),
  );
});

test("a line of CSV gives its cells back", () => {
  const cell = fc.string({ unit: fc.constantFrom(..."ab ,;\"'") });
  fc.assert(
    fc.property(fc.array(cell, { minLength: 1 }), (cells) => void expect(cellsOf(csvLine(cells))).toEqual(cells)),
  );
});

test("a flag's number reads back exactly, and a percentage as its fraction", () => {
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => parseNumber(String(value)) === value),
  );
  expect(["1.1%", "", "0x10", "1e999", "1,5", "%"].map(parseNumber)).toEqual([0.011, ...new Array(5)]);
});
