import fc from "fast-check";
import { expect, test } from "vitest";
import { checkContract, checkContractKind, HestonError } from "../src/index";

const option = { type: "call", strike: 100, maturity: 1 };
const fixings = [0.5, 1];
const VALID = [
  option,
  { kind: "digital", ...option, payout: "asset" },
  { kind: "american", ...option },
  { kind: "bermudan", ...option, exerciseTimes: fixings },
  { kind: "barrier", ...option, barrier: 120, direction: "up", knock: "out", rebate: 1, rebatePaid: "at-hit", fixings },
  { kind: "double-barrier", ...option, lowerBarrier: 80, upperBarrier: 120, knock: "in" },
  { kind: "asian", ...option, average: "geometric", fixings },
  { kind: "lookback", ...option, fixings },
  { kind: "forward-start", type: "put", moneyness: 1, start: 0.5, maturity: 1, underlying: "return" },
  { kind: "cliquet", fixings, maturity: 1, localFloor: 0, localCap: 0.1 },
  {
    kind: "autocallable",
    fixings,
    maturity: 1,
    strike: 100,
    autocallBarrier: 100,
    protectionBarrier: 60,
    coupon: 0.04,
  },
  { kind: "variance-swap", strike: 0.04, maturity: 1, fixings, accrued: { time: 0.5, variance: 0.05 } },
  { kind: "volatility-swap", strike: 0.2, maturity: 1 },
  { kind: "variance-option", ...option },
  { kind: "vix-future", maturity: 0, window: 0.1 },
  { kind: "vix-option", ...option },
];

test.each(VALID)("a $kind contract passes, and each bad field is named", (contract) => {
  expect(() => checkContract(contract)).not.toThrow();
  for (const field of Object.keys(contract)) {
    expect(() => checkContract({ ...contract, [field]: Number.NaN })).toThrow(new RegExp(`^${field}`));
  }
});

test.each([
  [{ ...VALID[6], fixings: [0.5, 2] }, /fixings\[1\] is 2.*at most 1/],
  [{ ...VALID[5], upperBarrier: 70 }, /upperBarrier is 70.*above 80/],
  [{ ...VALID[5], rebatePaid: "at-hit" }, /rebatePaid of a knock-in/],
])("%j is refused", (contract, message) => {
  expect(() => checkContract(contract)).toThrow(message);
});

test("a caller's own fields are left alone", () => {
  expect(() => checkContract({ ...option, id: "A1", vol: 0.2, quantity: 3 })).not.toThrow();
});

test("an engine that cannot take a kind names one that can", () => {
  expect(() => checkContractKind(VALID[6], ["european"])).toThrow(/geometricAsianPrice from @heston\/inversion/);
  expect(() => checkContractKind({ ...VALID[6], average: "arithmetic" }, ["european"])).toThrow(/monteCarloPrice/);
  expect(() => checkContract({ kind: "custom", maturity: 1 })).toThrow(/monteCarloPrice from @heston\/mc/);
});

const CALL = { type: "call", strike: 100, maturity: 1 };
const KNOCK_OUT = { ...CALL, barrier: 110, direction: "up", knock: "out" };

test.each([
  [KNOCK_OUT, /add kind: "barrier"/],
  [{ ...CALL, average: "arithmetic", fixings: [1] }, /add kind: "asian"/],
  [{ ...KNOCK_OUT, kind: "barrier", fixing: [1] }, /call it fixings/],
  [{ ...KNOCK_OUT, kind: "barrier", rebateAmount: 4 }, /call it rebate\./],
  [{ kind: "cliquet", maturity: 1, fixings: [1], cap: 0.02 }, /call it localCap/],
  [{ kind: "variance-swap", strike: 0.04, maturity: 1, observations: 252 }, /call it fixings/],
])("a term that would be ignored is refused: %j", (contract, message) => {
  expect(() => checkContract(contract)).toThrow(message);
});

test.each([
  { ...CALL, id: "A1", desk: "index" },
  { ...KNOCK_OUT, kind: "european" },
  { ...KNOCK_OUT, kind: "barrier", monitoring: "continuous", rebate: 1, rebateCurrency: "USD" },
])("fields of the caller's own are welcome: %j", (contract) => {
  expect(() => checkContract(contract)).not.toThrow();
});

test("nothing but a HestonError comes out", () => {
  const damaged = fc
    .constantFrom(...VALID)
    .chain((contract) =>
      fc
        .tuple(fc.constantFrom(...Object.keys(contract)), fc.anything())
        .map(([field, value]) => ({ ...contract, [field]: value })),
    );
  const holds = (contract) => {
    try {
      checkContract(contract);
    } catch (error) {
      expect(error).toBeInstanceOf(HestonError);
    }
  };
  fc.assert(fc.property(fc.oneof(damaged, fc.anything()), holds), { numRuns: 1000 });
});
