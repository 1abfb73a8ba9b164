// A contract as its form holds it. It differs from a `Contract` in giving a count of evenly spaced dates, not a list.
import { type Contract, type ContractKind, checkChoice, checkKeys, checkNumber } from "@heston/core";

/** A contract's kind and its terms, named as in `Contract`. */
export interface Ticket {
  kind: ContractKind;
  terms: Record<string, number | string>;
}

/** One term. A `level` is a price, and starts at `initial` times the spot; a `fraction` is shown in percent. */
export type Term =
  | { label: string; unit: "level" | "years" | "fraction" | "number" | "dates"; initial: number }
  | { label: string; unit: "choice"; choices: readonly string[] };

const MAX_DATES = 2000;

const choice = (label: string, ...choices: string[]): Term => ({ label, unit: "choice", choices });
const level = (label: string, initial: number): Term => ({ label, unit: "level", initial });
const fraction = (label: string, initial: number): Term => ({ label, unit: "fraction", initial });
const number = (label: string, initial: number): Term => ({ label, unit: "number", initial });
const dates = (label: string, initial: number): Term => ({ label, unit: "dates", initial });
const years = (label: string, initial: number): Term => ({ label, unit: "years", initial });

const type = choice("Type", "call", "put");
const maturity = years("Maturity", 1);
const watched = dates("Fixings (0: always)", 0);
const option = { type, strike: level("Strike", 1), maturity };
const put = { ...option, type: choice("Type", "put", "call") };
const knock = { knock: choice("Knock", "out", "in"), rebate: number("Rebate", 0), fixings: watched };
const realised = { maturity, fixings: watched };

/** The name and the terms of each kind of contract. */
export const CONTRACTS: Record<ContractKind, { name: string; terms: Record<string, Term> }> = {
  european: { name: "European option", terms: option },
  american: { name: "American option", terms: put },
  bermudan: { name: "Bermudan option", terms: { ...put, exerciseTimes: dates("Exercise dates", 12) } },
  digital: { name: "Digital option", terms: { ...option, payout: choice("Pays", "cash", "asset") } },
  barrier: {
    name: "Barrier option",
    terms: { ...option, barrier: level("Barrier", 0.85), direction: choice("Direction", "down", "up"), ...knock },
  },
  "double-barrier": {
    name: "Double barrier option",
    terms: {
      ...option,
      lowerBarrier: level("Lower barrier", 0.75),
      upperBarrier: level("Upper barrier", 1.3),
      ...knock,
    },
  },
  asian: {
    name: "Asian option",
    terms: { ...option, average: choice("Average", "arithmetic", "geometric"), fixings: dates(watched.label, 12) },
  },
  lookback: {
    name: "Lookback option",
    terms: { ...option, strike: level("Strike (0: floating)", 1), fixings: watched },
  },
  "forward-start": {
    name: "Forward-start option",
    terms: {
      type,
      moneyness: fraction("Strike over spot", 1),
      start: years("Start", 0.5),
      maturity,
      underlying: choice("On the", "price", "return"),
    },
  },
  cliquet: {
    name: "Cliquet",
    terms: {
      maturity,
      fixings: dates("Fixings", 12),
      localFloor: fraction("Local floor", -0.02),
      localCap: fraction("Local cap", 0.02),
      globalFloor: fraction("Global floor", 0),
      globalCap: fraction("Global cap", 0.2),
    },
  },
  autocallable: {
    name: "Autocallable note",
    terms: {
      maturity: years("Maturity", 3),
      fixings: dates("Fixings", 12),
      strike: level("Strike", 1),
      autocallBarrier: level("Autocall barrier", 1),
      couponBarrier: level("Coupon barrier", 0.8),
      protectionBarrier: level("Protection barrier", 0.6),
      coupon: fraction("Coupon", 0.02),
      memory: choice("Coupon memory", "no", "yes"),
    },
  },
  "variance-swap": { name: "Variance swap", terms: { strike: number("Strike (variance)", 0.04), ...realised } },
  "volatility-swap": { name: "Volatility swap", terms: { strike: fraction("Strike (vol)", 0.2), ...realised } },
  "variance-option": {
    name: "Option on variance",
    terms: { type, strike: number("Strike (variance)", 0.04), ...realised },
  },
  "vix-future": { name: "VIX future", terms: { maturity: years("Maturity", 0.25) } },
  "vix-option": {
    name: "VIX option",
    terms: { type, strike: number("Strike (points)", 20), maturity: years("Maturity", 0.25) },
  },
};

const tidy = (price: number): number => Number(price.toPrecision(4));

/** A typical contract of a kind, for an underlying at `spot`. */
export function newTicket(kind: ContractKind, spot: number): Ticket {
  const terms = Object.entries(CONTRACTS[kind].terms).map(([name, term]) => {
    if (term.unit === "choice") return [name, term.choices[0]];
    return [name, term.unit === "level" ? tidy(term.initial * spot) : term.initial];
  });
  return { kind, terms: Object.fromEntries(terms) };
}

/** The same contract for an underlying whose price is `ratio` times as large. */
export function rescaleTicket({ kind, terms }: Ticket, ratio: number): Ticket {
  const scaled = Object.entries(terms).map(([name, value]) => {
    return [name, ratio !== 1 && CONTRACTS[kind].terms[name].unit === "level" ? tidy(ratio * Number(value)) : value];
  });
  return { kind, terms: Object.fromEntries(scaled) };
}

/** Throws unless the ticket has its kind's terms. Whether they make sense together is for the engine to say. */
export function checkTicket(ticket: Ticket): void {
  checkKeys("ticket", ticket, ["kind", "terms"]);
  const { terms } = CONTRACTS[checkChoice("ticket.kind", ticket.kind, Object.keys(CONTRACTS) as ContractKind[])];
  checkKeys("ticket.terms", ticket.terms, Object.keys(terms));
  for (const [name, term] of Object.entries(terms)) {
    const value = ticket.terms[name];
    if (term.unit === "choice") checkChoice(name, value, term.choices);
    else if (term.unit === "dates") checkNumber(name, value, { min: 0, max: MAX_DATES, integer: true });
    else checkNumber(name, value, name === "maturity" ? { above: 0 } : {});
  }
}

/** The contract that a ticket describes. */
export function contractOf({ kind, terms }: Ticket): Contract {
  const contract: Record<string, unknown> = { kind, ...terms };
  for (const [name, term] of Object.entries(CONTRACTS[kind].terms)) {
    if (term.unit !== "dates") continue;
    const count = Number(terms[name]);
    if (count > 0) contract[name] = Array.from({ length: count }, (_, i) => Number(terms.maturity) * ((i + 1) / count));
    else if (kind === "asian") contract[name] = "continuous";
    else delete contract[name];
  }
  if (kind === "lookback" && terms.strike === 0) delete contract.strike;
  if (kind === "autocallable") contract.memory = terms.memory === "yes";
  return contract as unknown as Contract;
}
