import { bates } from "@heston/charfn";
import { monteCarloPrice } from "@heston/mc";
import { pdePrice } from "@heston/pde";
import { expect, test } from "vitest";
import { call, equity, evenTimes, market, put, quick } from "./helpers";

const jumpy = bates({ ...equity.parameters, jumpIntensity: 0.5, jumpLogMean: -0.15, jumpLogStdDev: 0.15 });
const upAndOut = { kind: "barrier", ...call, barrier: 130, direction: "up", knock: "out", rebate: 2 };
const downAndIn = { kind: "barrier", ...put, barrier: 80, direction: "down", knock: "in", rebate: 1 };
const corridor = { kind: "double-barrier", ...put, lowerBarrier: 70, upperBarrier: 120, knock: "out" };
const fixings = evenTimes(12);

test.each([
  ["a continuous up-and-out call", equity, upAndOut],
  ["a continuous down-and-in put", equity, downAndIn],
  ["a continuous double barrier", equity, corridor],
  ["a monthly up-and-out call", equity, { ...upAndOut, fixings }],
  ["a monthly double knock-in", equity, { ...corridor, knock: "in", fixings }],
  ["a down-and-out put that jumps can cross", jumpy, { ...downAndIn, knock: "out" }],
])("%s agrees with simulation", (_, model, contract) => {
  const simulated = monteCarloPrice(model, market, contract, { paths: 100_000, steps: 192, seed: 1 });
  const solved = pdePrice(model, market, contract, quick);
  expect(Math.abs(solved.price - simulated.price)).toBeLessThan(4 * simulated.standardError + solved.errorEstimate);
});

test.each([
  { kind: "american", ...put },
  { kind: "bermudan", ...put, strike: 110, exerciseTimes: evenTimes(4) },
])("an exercise rule found by regression is worth almost the $kind price", (contract) => {
  const simulated = monteCarloPrice(equity, market, contract, { paths: 100_000, steps: 64, seed: 1 });
  const solved = pdePrice(equity, market, contract, quick);
  expect(Math.abs(solved.price - simulated.price)).toBeLessThan(4 * simulated.standardError + solved.errorEstimate);
});
