import type { OptionType } from "@heston/core";
import { need } from "../findings";
import { midOf } from "../parity";
import { groupBy } from "../statistics";
import { entriesOf, expiryKey, type Run, type Source } from "./run";

const CLEAR_MAJORITY = 0.8;

/** Gives a type to entries that the table leaves without one. `legs` holds each leg's runs. */
export function inferTypes(legs: Run[][], source: Source): void {
  if (legs.flat().every(({ entries }) => entries.every((entry) => entry.type))) return;
  const untyped = legs.map((runs) => entriesOf(runs).filter((entry) => !entry.type));
  const { settings, findings } = source;
  const seen = legs.map(typeFromPrices);
  let types: (OptionType | undefined)[] = [settings.type ?? seen[0]];
  if (legs.length === 2) {
    // Calls stand on the left by custom, but the prices have the last word.
    types = seen[0] === "put" || seen[1] === "call" ? ["put", "call"] : ["call", "put"];
    if (seen[0] && seen[0] === seen[1]) types = [seen[0], seen[0]];
  } else if (untyped[0].some((entry) => midOf(entry) > 0)) {
    const why = `as prices ${seen[0] === "call" ? "fall" : "rise"} with the strike`;
    if (!settings.type && seen[0]) findings.notes.push(`The options are ${seen[0]}s, ${why}.`);
    else if (seen[0] && seen[0] !== settings.type) findings.warnings.push(`The options look like ${seen[0]}s, ${why}.`);
    else if (!types[0] && !untyped[0].some(({ vol }) => vol > 0)) {
      need(findings, "type", "nothing says whether the options are calls or puts", ["call", "put"]);
    }
  }
  untyped.forEach((entries, leg) => {
    for (const entry of entries) entry.type = types[leg];
  });
}

/** Calls get cheaper as the strike rises, and puts dearer. */
function typeFromPrices(runs: Run[]): OptionType | undefined {
  let [falls, rises] = [0, 0];
  for (const group of groupBy(
    runs,
    (run) => `${expiryKey(run)} ${run.quoted?.day} ${run.caption} ${run.underlying}`,
  ).values()) {
    const priced = entriesOf(group).filter((entry) => midOf(entry) > 0);
    priced.sort((a, b) => a.strike - b.strike);
    for (let i = 1; i < priced.length; i++) {
      const change = midOf(priced[i]) - midOf(priced[i - 1]);
      if (change < 0) falls++;
      if (change > 0) rises++;
    }
  }
  const needed = Math.max(1, CLEAR_MAJORITY * (falls + rises));
  return falls >= needed ? "call" : rises >= needed ? "put" : undefined;
}
