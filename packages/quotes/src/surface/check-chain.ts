import { checkChoice, checkMarket, checkNumber, HestonError } from "@heston/core";
import type { Chain } from "../chain";
import { checkLimit } from "../limits";

/** Throws unless `chain` has the shape and the order that `readChain` gives. It may have been stored, or edited. */
export function checkChain(chain: Chain): void {
  if (![chain?.expiries, chain?.notes, chain?.warnings].every(Array.isArray)) {
    const hint = chain instanceof Promise ? "await it first" : "make one with readChain";
    throw new HestonError("invalid-argument", `chain must be a chain, with expiries, notes and warnings; ${hint}.`);
  }
  checkChoice("chain.exercise", chain.exercise, ["european", "american"]);
  checkChoice("chain.quotedIn", chain.quotedIn, ["currency", "underlying", "vol"]);
  checkMarket({ spot: chain.spot ?? 1, rate: chain.rate, dividendYield: chain.dividendYield });
  checkLimit("expiries", chain.expiries.length);
  chain.expiries.forEach((expiry, i) => {
    const name = `chain.expiries[${i}]`;
    checkNumber(`${name}.maturity`, expiry?.maturity, { above: chain.expiries[i - 1]?.maturity });
    if (!Array.isArray(expiry.quotes)) throw new HestonError("invalid-argument", `${name}.quotes must be an array.`);
    let previous = Number.MIN_VALUE;
    expiry.quotes.forEach((quote, j) => {
      if (!(quote?.strike >= previous && quote.strike < Infinity)) {
        checkNumber(`${name}.quotes[${j}].strike`, quote?.strike, j === 0 ? { above: 0 } : { min: previous });
      }
      previous = quote.strike;
    });
  });
}
