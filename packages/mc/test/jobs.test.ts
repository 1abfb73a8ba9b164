import fc from "fast-check";
import { expect, test } from "vitest";
import { blockMerger, monteCarloJob, monteCarloPrice, runBlocks } from "../src/index";
import { CALL, expectError, MARKET, SET_A } from "./cases";

const sent = (data) => JSON.parse(JSON.stringify(data));
const CONTRACTS = [
  CALL,
  { ...CALL, kind: "american", type: "put" },
  { ...CALL, kind: "asian", average: "arithmetic", fixings: Float64Array.of(0.5, 1) },
];

test.each([
  {},
  { antithetic: true, controlVariates: true, greeks: true },
  { sobol: true },
  { targetError: 0.1, paths: 60_000 },
])("blocks sent as JSON, in any order and twice, merge to the bits of a local run with %j", (extra) => {
  const settings = { paths: 3001, steps: 4, trainingPaths: 1024, ...extra };
  const local = monteCarloPrice(SET_A, MARKET, CONTRACTS, settings);
  const job = sent(monteCarloJob(SET_A, MARKET, CONTRACTS, settings));
  const blocks = sent([...runBlocks(job, 0, 3), ...runBlocks(job, 2)]);
  const property = fc.property(fc.shuffledSubarray(blocks, { minLength: blocks.length }), (shuffled) => {
    const merger = blockMerger(job);
    for (const block of shuffled) merger.add(block);
    expect(merger.results()).toEqual(local);
  });
  fc.assert(property, { numRuns: 5 });
});

test("damaged, foreign and missing data are refused", () => {
  const job = monteCarloJob(SET_A, MARKET, CALL, { paths: 512 });
  const [block] = runBlocks(job, 0, 1);
  const merger = blockMerger(job);
  expectError(() => runBlocks({ ...job, seed: 2 }), "invalid-argument", /changed or damaged/);
  expectError(() => runBlocks({ ...job, version: 2 }), "unsupported", /version 2/);
  expectError(() => runBlocks(null), "invalid-argument", /job.format/);
  expectError(() => runBlocks(job, 0, 3), "invalid-argument", /end is 3/);
  expectError(() => merger.add({ ...block, job: "other" }), "invalid-argument", /another job/);
  for (const moments of [
    undefined,
    [null],
    [{ ...block.moments[0], count: 3 }],
    [{ ...block.moments[0], means: [null] }],
  ]) {
    expectError(() => merger.add({ ...block, moments }), "invalid-argument", /damaged/);
  }
  merger.add(block);
  expect(merger).toMatchObject({ done: 256, total: 512, finished: false });
  expectError(() => merger.results(), "missing-input", /Block 1 of 2/);
  expectError(
    () => monteCarloJob(SET_A, MARKET, { kind: "custom", maturity: 1, payoff: () => 1 }),
    "unsupported",
    /function/,
  );
});

test("the order of a job's keys does not matter", () => {
  const job = monteCarloJob(SET_A, MARKET, CALL, { paths: 256 });
  expect(runBlocks(Object.fromEntries(Object.entries(job).reverse()))).toEqual(runBlocks(job));
});
