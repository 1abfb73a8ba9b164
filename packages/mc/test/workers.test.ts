import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
// The built copy, since a worker's file must be JavaScript.
import { monteCarloPrice, monteCarloPriceParallel } from "../dist/index.js";
import { CALL, MARKET, SET_A } from "./cases";

const ENDLESS = { paths: 1e11, workers: 2 };

test("one seed gives the same bits on 0, 1, 2 and 8 workers, and another seed does not", async () => {
  const contracts = [CALL, { ...CALL, kind: "lookback" }];
  const settings = { targetError: 0.05, steps: 4, antithetic: true, seed: 5 };
  const local = monteCarloPrice(SET_A, MARKET, contracts, settings);
  for (const workers of [0, 1, 2, 8])
    expect(await monteCarloPriceParallel(SET_A, MARKET, contracts, { ...settings, workers })).toEqual(local);
  expect(monteCarloPrice(SET_A, MARKET, contracts, { ...settings, seed: 6 })[0].price).not.toBe(local[0].price);
});

test("progress rises to the total, and carries the running estimate", async () => {
  const seen = [];
  const result = await monteCarloPriceParallel(SET_A, MARKET, CALL, {
    workers: 1,
    onProgress: (progress) => seen.push(progress),
  });
  expect(seen.length).toBeGreaterThan(10);
  expect(seen.every(({ done }, k) => done > (seen[k - 1]?.done ?? 0))).toBe(true);
  expect(seen.at(-1)).toEqual({ done: 100_000, total: 100_000, estimate: result });
});

test.each([0, 2])("a signal cancels a run on %i workers", async (workers) => {
  const controller = new AbortController();
  const settings = { ...ENDLESS, workers, signal: controller.signal, onProgress: () => controller.abort() };
  await expect(monteCarloPriceParallel(SET_A, MARKET, CALL, settings)).rejects.toMatchObject({ code: "aborted" });
  await expect(monteCarloPriceParallel(SET_A, MARKET, CALL, settings)).rejects.toMatchObject({ code: "aborted" });
});

test("a worker that dies rejects the promise", async () => {
  const started = once(process, "worker");
  const onProgress = async () => (await started)[0].terminate();
  await expect(monteCarloPriceParallel(SET_A, MARKET, CALL, { ...ENDLESS, onProgress })).rejects.toMatchObject({
    code: "worker-failed",
  });
});

test("an error in onProgress ends the run", async () => {
  const onProgress = () => {
    throw new Error("Mine");
  };
  await expect(monteCarloPriceParallel(SET_A, MARKET, CALL, { ...ENDLESS, onProgress })).rejects.toThrow("Mine");
});

test("a function stays on the calling thread", async () => {
  const contract = { kind: "custom", maturity: 1, payoff: ({ spots }) => spots[1] };
  expect(await monteCarloPriceParallel(SET_A, MARKET, contract, { paths: 600 })).toEqual(
    monteCarloPrice(SET_A, MARKET, contract, { paths: 600 }),
  );
  await expect(monteCarloPriceParallel(SET_A, MARKET, contract, { workers: 2 })).rejects.toMatchObject({
    code: "unsupported",
  });
});

test("workers start from CommonJS, and let the process end", () => {
  const script = `require("@heston/mc").monteCarloPriceParallel(require("@heston/charfn").heston(${JSON.stringify(SET_A.parameters)}),
    ${JSON.stringify(MARKET)}, ${JSON.stringify(CALL)}, { workers: 2, paths: 5000 }).then(({ price }) => console.log(String(price)))`;
  const options = { cwd: fileURLToPath(new URL("..", import.meta.url)), encoding: "utf8", timeout: 60_000 };
  const printed = execFileSync(process.execPath, ["--input-type=commonjs", "-e", script], options);
  expect(Number(printed)).toBe(monteCarloPrice(SET_A, MARKET, CALL, { paths: 5000 }).price);
});

test("one settings object serves both entries, with the same progress and the same cancellation", async () => {
  const seen = [];
  const controller = new AbortController();
  const settings = { paths: 5000, steps: 4, workers: 1, signal: controller.signal, onProgress: (p) => seen.push(p) };
  const local = monteCarloPrice(SET_A, MARKET, CALL, settings);
  const localProgress = seen.splice(0);
  expect(await monteCarloPriceParallel(SET_A, MARKET, CALL, settings)).toEqual(local);
  expect(localProgress).toEqual(seen);
  expect(seen.at(-1)).toEqual({ done: 5000, total: 5000, estimate: local });
  const cancelled = { ...settings, ...ENDLESS, onProgress: () => controller.abort() };
  expect(() => monteCarloPrice(SET_A, MARKET, CALL, cancelled)).toThrow(/cancelled/);
  expect(() => monteCarloPrice(SET_A, MARKET, CALL, settings)).toThrow(/cancelled/);
});
