import type { Contract } from "@heston/core";
import type { Command, Option } from "commander";
import { contractFrom, faultOf, kindOf } from "../inputs/contract";
import { KINDS, TERMS, type WrittenTerms } from "../inputs/terms";
import { UsageError } from "../io/failure";
import { addFlags, flag, given, kebabCase, number } from "./values";

const termFlags = (): Option[] =>
  Object.entries(TERMS).map(([name, { form, help }]) => {
    const usage = `--${kebabCase(name)}`;
    if (form === "switch") return flag(usage, help);
    if (form === "number") return flag(`${usage} <value>`, help, number);
    if (typeof form === "object") return flag(`${usage} <word>`, help, form);
    return flag(`${usage} <${form === "time" ? "time" : "times"}>`, help);
  });

const contractFlags = (): Option[] => [
  flag("--kind <kind>", "european by default, or what the other flags imply", Object.keys(KINDS)),
  flag("--put", "short for --type put").conflicts(["call", "type"]),
  flag("--call", "short for --type call").conflicts("type"),
  flag("--american", "short for --kind american").conflicts("kind"),
  ...termFlags(),
];

export function addContractFlags(command: Command): void {
  addFlags(command, "Contract", contractFlags());
}

/** The terms that the flags give. */
export function termsOfFlags(flags: object): WrittenTerms {
  type Shorthands = Partial<Record<"put" | "call" | "american", true>>;
  const { put, call, american, ...terms } = given<WrittenTerms & Shorthands>(contractFlags(), flags);
  return { ...terms, ...((put || call) && { type: put ? "put" : "call" }), ...(american && { kind: "american" }) };
}

/** The contract of the flags alone. An option is a call unless they say otherwise, and a swap's strike is 0. */
export function contractOfFlags(flags: object, quoteDate: string | undefined): Contract {
  const terms = termsOfFlags(flags);
  const kind = kindOf(terms);
  if (KINDS[kind][0].includes("type")) terms.type ??= "call";
  if (kind === "variance-swap" || kind === "volatility-swap") terms.strike ??= 0;
  const fault = faultOf(terms, (name) => `--${kebabCase(name)}`);
  if (fault) throw new UsageError(fault);
  return contractFrom(terms, quoteDate);
}
