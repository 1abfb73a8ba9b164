// A term that is misspelt, or that belongs to a kind which was not named, would be ignored without a word.
import type { Contract, ContractKind } from "./contracts";
import { HestonError } from "./error";

/** Terms that show a contract not to be European, with the kind that each suggests. */
const TELLING_TERMS: Record<string, ContractKind> = {
  payout: "digital",
  exerciseTimes: "bermudan",
  barrier: "barrier",
  lowerBarrier: "double-barrier",
  upperBarrier: "double-barrier",
  average: "asian",
  autocallBarrier: "autocallable",
};

type Misnomers = Record<string, RegExp>;

const SCHEDULE = /^(fixing|monitoring|observation|sampling)|^(dates|times)$/i;
const OF_BARRIERS: Misnomers = { rebatePaid: /^rebate_?(pa[iy]|tim|when|at)/i, rebate: /^reba/i, fixings: SCHEDULE };
const OF_VARIANCE: Misnomers = { fixings: SCHEDULE, returns: /^return/i, accrued: /^(accru|reali[sz]ed)/i };
const OF_VIX: Misnomers = { window: /^window/i };

/** Each kind's optional terms, and what else people call them. A required term is missed anyway. */
const MISNOMERS: Partial<Record<ContractKind, Misnomers>> = {
  digital: { payout: /^pay(out|off)/i },
  barrier: OF_BARRIERS,
  "double-barrier": OF_BARRIERS,
  lookback: { strike: /^(k|strike_?(price)?)$/i, fixings: SCHEDULE },
  cliquet: {
    globalFloor: /^global_?floor$/i,
    globalCap: /^global_?cap$/i,
    localFloor: /^(local_?)?floor$/i,
    localCap: /^(local_?)?cap$/i,
  },
  autocallable: { couponBarrier: /^coupon.*(barrier|level|trigger)/i, memory: /^memory/i },
  "variance-swap": OF_VARIANCE,
  "volatility-swap": OF_VARIANCE,
  "variance-option": OF_VARIANCE,
  "vix-future": OF_VIX,
  "vix-option": OF_VIX,
};

export function checkNoStrayTerms(contract: Contract): void {
  const fields = contract as unknown as Record<string, unknown>;
  const misnomers = contract.kind && MISNOMERS[contract.kind];
  const isUnnamed = !("kind" in fields);
  if (!misnomers && !isUnnamed) return;
  for (const key in fields) {
    // What is watched without a schedule is watched continuously, so saying so is harmless.
    if ((fields[key] ?? "continuous") === "continuous") continue;
    if (isUnnamed && Object.hasOwn(TELLING_TERMS, key)) {
      const cure = `add kind: "${TELLING_TERMS[key]}", or kind: "european" to ignore it`;
      throw new HestonError("invalid-argument", `contract has the term ${key} but no kind; ${cure}.`);
    }
    if (!misnomers || key in misnomers) continue;
    const meant = Object.keys(misnomers).find((term) => misnomers[term].test(key));
    if (meant && fields[meant] === undefined) {
      throw new HestonError("invalid-argument", `contract has no field ${JSON.stringify(key)}; call it ${meant}.`);
    }
  }
}
