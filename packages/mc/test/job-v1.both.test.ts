import { expect, test } from "vitest";
import { blockMerger, runBlocks } from "../src/index";
import { blocks, job } from "./fixtures/job-v1.json";

function merge(all) {
  const merger = blockMerger(job);
  for (const block of all) merger.add(block);
  return merger.results();
}

test("a stored job of version 1 still runs to its stored blocks, in the kernel and in its twin", () => {
  const stored = merge(blocks);
  for (const [k, result] of merge(runBlocks(job)).entries()) {
    expect(result.price).toBeCloseTo(stored[k].price, 9);
    expect(result.greeks.vega.value).toBeCloseTo(stored[k].greeks.vega.value, 7);
  }
});
