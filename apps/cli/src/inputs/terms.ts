// The terms of every kind of contract. Flags, JSON fields and a book's columns all take their names from here.
import type { ContractKind } from "@heston/core";

interface Term {
  form: "number" | "time" | "schedule" | "switch" | readonly string[];
  help: string;
}

export const TERMS = {
  type: { form: ["call", "put"], help: "a call by default" },
  strike: { form: "number", help: "a price; for variance contracts a variance, and for vol swaps a vol" },
  maturity: { form: "time", help: "years (0.5), a tenor (6M) or a date (2027-06-18)" },
  payout: { form: ["cash", "asset"], help: "what a digital pays" },
  exerciseTimes: { form: "schedule", help: "a Bermudan's exercise times, written like --fixings" },
  barrier: { form: "number", help: "the level of a single barrier" },
  direction: { form: ["up", "down"], help: "the side of the spot that the barrier is on" },
  lowerBarrier: { form: "number", help: "the lower of two barriers" },
  upperBarrier: { form: "number", help: "the upper of two barriers" },
  knock: { form: ["in", "out"], help: "what touching a barrier does" },
  rebate: { form: "number", help: "cash paid if the option knocks out, or never knocks in" },
  rebatePaid: { form: ["at-hit", "at-maturity"], help: "when a knock-out's rebate is paid" },
  average: { form: ["arithmetic", "geometric"], help: "an Asian option's average" },
  fixings: {
    form: "schedule",
    help: "times (3M,6M,1Y), a count (12), daily, weekly, monthly, quarterly, yearly or continuous",
  },
  start: { form: "time", help: "when a forward start's strike is set" },
  moneyness: { form: "number", help: "that strike, as a ratio to the spot then" },
  underlying: { form: ["price", "return"], help: "what a forward start is an option on" },
  localFloor: { form: "number", help: "a cliquet's floor on each return" },
  localCap: { form: "number", help: "a cliquet's cap on each return" },
  globalFloor: { form: "number", help: "a cliquet's floor on their sum" },
  globalCap: { form: "number", help: "a cliquet's cap on their sum" },
  autocallBarrier: { form: "number", help: "the spot at which an autocallable repays" },
  protectionBarrier: { form: "number", help: "the final spot below which it loses capital" },
  coupon: { form: "number", help: "its coupon per fixing, as a fraction of notional" },
  couponBarrier: { form: "number", help: "the spot at which the coupon is paid" },
  memory: { form: "switch", help: "a coupon also pays those missed before it" },
  returns: { form: ["log", "simple"], help: "the returns whose squares are realised variance" },
  accruedTime: { form: "time", help: "the time over which variance has already been observed" },
  accruedVariance: { form: "number", help: "the annualised variance realised over that time" },
  window: { form: "time", help: "how far the VIX looks ahead; 30D by default" },
} as const satisfies Record<string, Term>;

export type TermName = keyof typeof TERMS;

/** Terms as they were written: text, or the numbers and lists of JSON. */
export type WrittenTerms = Partial<Record<TermName | "kind", unknown>>;

const OPTION = ["type", "strike", "maturity"] as const;
const BARRIER = ["rebate", "rebatePaid", "fixings"] as const;
const VARIANCE = ["fixings", "returns", "accruedTime", "accruedVariance"] as const;

/** The terms that each kind must have, and those that it may have. */
export const KINDS: Record<ContractKind, [required: readonly TermName[], optional: readonly TermName[]]> = {
  european: [OPTION, []],
  digital: [OPTION, ["payout"]],
  american: [OPTION, []],
  bermudan: [[...OPTION, "exerciseTimes"], []],
  barrier: [[...OPTION, "barrier", "direction", "knock"], BARRIER],
  "double-barrier": [[...OPTION, "lowerBarrier", "upperBarrier", "knock"], BARRIER],
  asian: [[...OPTION, "average", "fixings"], []],
  lookback: [
    ["type", "maturity"],
    ["strike", "fixings"],
  ],
  "forward-start": [["type", "maturity", "start", "moneyness"], ["underlying"]],
  cliquet: [
    ["maturity", "fixings"],
    ["localFloor", "localCap", "globalFloor", "globalCap"],
  ],
  autocallable: [
    ["strike", "maturity", "fixings", "autocallBarrier", "protectionBarrier", "coupon"],
    ["couponBarrier", "memory"],
  ],
  "variance-swap": [["strike", "maturity"], VARIANCE],
  "volatility-swap": [["strike", "maturity"], VARIANCE],
  "variance-option": [OPTION, VARIANCE],
  "vix-future": [["maturity"], ["window"]],
  "vix-option": [OPTION, ["window"]],
};

/** Terms that only one kind has, and so say which kind is meant. */
const TELLING: Partial<Record<TermName, ContractKind>> = {
  payout: "digital",
  exerciseTimes: "bermudan",
  barrier: "barrier",
  lowerBarrier: "double-barrier",
  average: "asian",
  start: "forward-start",
  autocallBarrier: "autocallable",
};

/** The kind that the terms imply when none is named. */
export function impliedKind(terms: WrittenTerms): ContractKind {
  for (const name in terms) {
    const kind = terms[name as TermName] === undefined ? undefined : TELLING[name as TermName];
    if (kind) return kind;
  }
  return "european";
}
