import { expect, test } from "vitest";
import { FACTORS, OFFSET, PSI, ROW, TERM, TOTALS, VALUE, WEIGHT, Z } from "../src/engine/layout";
import { sumsTwin } from "../src/engine/sums-twin";
import { workspace } from "../src/engine/workspace";

const [NODES, STRIKES, ORDER] = [40, 7, 20];

function run(sums, memory) {
  sums.layNodes(0, 30, 2.5, 2.2, 0.4, 0.08);
  sums.layNodes(30, NODES, 2.5, 2.2, 0.4, 0.08);
  for (let j = 0; j < NODES; j++) {
    [memory[PSI + j], memory[PSI + ROW + j]] = [-0.02 * j * j, 0.3 * j];
    [memory[FACTORS + j], memory[FACTORS + NODES + j]] = [Math.cos(j), j];
  }
  for (let i = 0; i < STRIKES; i++) memory[OFFSET + i] = (i - 3) / 30;
  const rows = (...starts) => starts.flatMap((start) => [...memory.subarray(start, start + NODES)]);
  sums.sumTerms(NODES, 0.15, 0.3);
  sums.prepareSeries(NODES, 2.5, 2.3, ORDER);
  sums.tilt(STRIKES, -0.6);
  const series = [0, FACTORS].flatMap((factor) => {
    sums.sumSeries(NODES, factor, ORDER, STRIKES);
    return [...memory.subarray(VALUE, VALUE + STRIKES)];
  });
  const totals = [...memory.subarray(TOTALS, TOTALS + 3), sums.remainderSize(NODES)];
  return [...rows(Z, Z + ROW, WEIGHT, WEIGHT + ROW, TERM, TERM + ROW), ...totals, ...series];
}

test("the kernel agrees with its twin", () => {
  const kernel = workspace(2 * NODES);
  expect(kernel.sums.memory).toBeInstanceOf(WebAssembly.Memory);
  const memory = new Float64Array(kernel.memory.length);
  const expected = run(sumsTwin(memory), memory);
  for (const [i, value] of run(kernel.sums, kernel.memory).entries()) {
    expect(Math.abs(value - expected[i])).toBeLessThanOrEqual(1e-12 * Math.abs(expected[i]));
  }
});
