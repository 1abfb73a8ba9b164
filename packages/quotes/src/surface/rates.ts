import { statedRate } from "../carry";
import type { Chain, ChainExpiry } from "../chain";
import type { Findings } from "../findings";
import { fitDiscount, type Pair } from "../parity";
import { americanRate } from "./early-exercise";

/** Parity determines a rate if it does so to within this. */
const MAX_RATE_ERROR = 0.005;
/** With no rate stated, a rougher estimate is still better than zero. */
const MAX_ROUGH_RATE_ERROR = 0.025;
/** How far zero rates differ for each unit of √T between them. */
const CURVE_SLOPE = 0.01;
/** Further below zero than any central bank has gone. */
const LOWEST_RATE = -0.015;

const percent = (rate: number): string => `${(100 * rate).toFixed(2)}%`;

/** Each expiry's zero rate: from put-call parity where that determines it, and otherwise as stated, or zero. */
export function findRates(
  chain: Chain,
  expiries: ChainExpiry[],
  pairs: Pair[][],
  spot: number,
  findings: Findings,
): number[] {
  const { notes, warnings } = findings;
  const stated = expiries.map((expiry) => statedRate(chain, expiry));
  const allStated = stated.every((rate) => rate !== undefined);
  if (chain.quotedIn === "currency" && chain.exercise === "american") {
    if (allStated) return stated;
    const rate = americanRate(expiries, spot);
    warnings.push(
      rate === undefined
        ? "The early-exercise premium depends on the rate, which is taken as zero; give --rate."
        : `American quotes give the rate only roughly, and ${percent(rate)} is used; give --rate to be exact.`,
    );
    return stated.map((given) => given ?? rate ?? 0);
  }
  const implied = chain.quotedIn === "currency" ? parityRates(expiries, pairs) : [];
  const usable = (i: number): boolean =>
    implied[i]?.error < (stated[i] === undefined ? MAX_ROUGH_RATE_ERROR : MAX_RATE_ERROR);
  const rates = stated.map((given, i) => (usable(i) ? implied[i].rate : (given ?? 0)));
  if (stated.some((_, i) => usable(i))) {
    notes.push(`Discount factors come from put-call parity${allStated ? ", not from the stated rate" : ""}.`);
    if (rates[rates.length - 1] < LOWEST_RATE - 2 * implied[0].error) {
      warnings.push(
        `Parity implies a rate of ${percent(rates[rates.length - 1])}, as early exercise would; if the options are American, give --exercise american.`,
      );
    }
  } else if (!allStated) notes.push("Nothing gives the interest rate, so it is taken as zero (--rate sets it).");
  else if (chain.rate !== undefined && expiries.every(({ rate }) => rate !== undefined))
    notes.push("The file's own rates are used, not the one given.");
  return rates;
}

/**
 * A week's discount factor says almost nothing of the rate, so each expiry borrows from the others: a mean weighted
 * by precision, in which distance along the curve counts as error.
 */
function parityRates(expiries: ChainExpiry[], pairs: Pair[][]): { rate: number; error: number }[] {
  const own = expiries.flatMap(({ maturity: T }, i) => {
    const { discount, standardError } = fitDiscount(pairs[i]);
    const rate = -Math.log(discount) / T;
    return Math.abs(rate) < 1 && standardError < Infinity
      ? [{ root: Math.sqrt(T), rate, error: standardError / (discount * T) }]
      : [];
  });
  return expiries.map(({ maturity }) => {
    let [sum, total, best] = [0, 0, 0];
    for (const { root, rate, error } of own) {
      const weight = 1 / (error ** 2 + (CURVE_SLOPE * (root - Math.sqrt(maturity))) ** 2 + 1e-24);
      sum += weight * rate;
      total += weight;
      best = Math.max(best, 1 / (error ** 2 + 1e-24));
    }
    return { rate: sum / total, error: 1 / Math.sqrt(best) };
  });
}
