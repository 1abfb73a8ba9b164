import { type Contract, type ContractKind, checkChoice, checkContract, checkKeys, HestonError } from "@heston/core";
import { parseNumber } from "../flags/values";
import { impliedKind, KINDS, TERMS, type TermName, type WrittenTerms } from "./terms";
import { schedule, yearsTo } from "./times";

const KIND_NAMES = Object.keys(KINDS) as ContractKind[];
const SYNONYMS = new Map([
  ["c", "call"],
  ["p", "put"],
  ["calls", "call"],
  ["puts", "put"],
  ["e", "european"],
  ["vanilla", "european"],
  ["a", "american"],
  ["binary", "digital"],
  ["vol-swap", "volatility-swap"],
]);
const SWITCHES = new Map([
  ...["true", "yes", "y", "1"].map((word) => [word, true] as const),
  ...["false", "no", "n", "0"].map((word) => [word, false] as const),
]);

/** A word in the form that contracts use: "Forward Start" is forward-start, and "C" is call. */
export function canonical(written: unknown): string {
  const word = String(written)
    .trim()
    .toLowerCase()
    .replace(/[\s_]+/g, "-");
  return SYNONYMS.get(word) ?? word;
}

export function kindOf(terms: WrittenTerms): ContractKind {
  return terms.kind === undefined ? impliedKind(terms) : checkChoice("kind", canonical(terms.kind), KIND_NAMES);
}

/** What is missing from the terms or does not belong in them, with each name spelt by `spell`. */
export function faultOf(terms: WrittenTerms, spell: (name: string) => string = String): string | undefined {
  const kind = kindOf(terms);
  const [required, optional] = KINDS[kind];
  const strangers = (Object.keys(terms) as (TermName | "kind")[]).filter(
    (name) => name !== "kind" && terms[name] !== undefined && !required.includes(name) && !optional.includes(name),
  );
  const missing = required.filter((name) => terms[name] === undefined);
  if (strangers.length > 0) {
    return `A contract of kind "${kind}" takes no ${strangers.map(spell).join(", ")}; remove it, or change ${spell("kind")}.`;
  }
  return missing.length > 0 ? `A contract of kind "${kind}" needs ${missing.map(spell).join(", ")}.` : undefined;
}

/** The valid contract that written terms describe. A term that its kind does not take is an error, never ignored. */
export function contractFrom(terms: WrittenTerms, quoteDate: string | undefined): Contract {
  const fault = faultOf(terms);
  if (fault) throw new HestonError("invalid-argument", fault);
  const kind = kindOf(terms);
  const maturity = yearsTo(terms.maturity, quoteDate);
  const contract: Record<string, unknown> = { kind };
  for (const names of KINDS[kind]) {
    for (const name of names) {
      if (terms[name] === undefined) continue;
      contract[name] = name === "maturity" ? maturity : termValue(name, terms[name], maturity, quoteDate);
    }
  }
  if (kind !== "asian" && contract.fixings === "continuous") delete contract.fixings;
  if ("accruedTime" in contract || "accruedVariance" in contract) {
    contract.accrued = { time: contract.accruedTime, variance: contract.accruedVariance };
    delete contract.accruedTime;
    delete contract.accruedVariance;
  }
  checkContract(contract as unknown as Contract);
  return contract as unknown as Contract;
}

/** The terms of a contract in JSON, which has the library's shape but may give its times as tenors or dates. */
export function termsOfJson(json: unknown): WrittenTerms {
  checkKeys("The contract", json, ["kind", ...Object.keys(TERMS), "accrued"]);
  const { accrued, ...terms } = Object.fromEntries(
    Object.entries(json as object).filter(([, value]) => value !== null),
  );
  if (accrued === undefined) return terms;
  checkKeys("accrued", accrued, ["time", "variance"]);
  return { ...terms, accruedTime: accrued.time, accruedVariance: accrued.variance };
}

/** A term's value. What cannot be read is left as it is, for `checkContract` to name. */
function termValue(name: TermName, written: unknown, maturity: number, quoteDate: string | undefined): unknown {
  switch (TERMS[name].form) {
    case "number":
      return typeof written === "string" ? (parseNumber(written) ?? written) : written;
    case "time":
      return yearsTo(written, quoteDate);
    case "schedule":
      return schedule(written, maturity, quoteDate);
    case "switch":
      return SWITCHES.get(String(written).trim().toLowerCase()) ?? written;
    default:
      return canonical(written);
  }
}
