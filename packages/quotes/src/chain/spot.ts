import { need, rounded } from "../findings";
import { midOf, pairsOf } from "../parity";
import type { ChainSettings } from "../settings";
import { extent, median, robustSlope } from "../statistics";
import type { Slice } from "./slices";
import type { Snapshot } from "./snapshots";

/** The spot may drift this much while a chain is collected. */
const MAX_SPOT_DRIFT = 0.03;
const DEEP_QUOTES = 6;
/** An option whose price moves this much with the strike is all but a forward. */
const DEEP_SLOPE = 0.93;
const MAX_DEEP_MATURITY = 0.1;
/** Within this many years and beyond this log-strike per √T, time value and interest are well under `STALE_SPOT`. */
const [MAX_FRESH_MATURITY, DEEP_MONEYNESS, STALE_SPOT] = [0.025, 1.5, 0.004];

/** The spot that is given, stated or evident. Records it as missing where nothing else gives the forwards. */
export function settleSpot(
  slices: Slice[],
  snapshot: Snapshot,
  settings: ChainSettings,
  byVols: boolean,
): number | undefined {
  const { findings } = snapshot;
  const runs = slices.flatMap((slice) => slice.runs);
  const stated = median(runs.map((run) => run.spot ?? NaN));
  if (settings.spot !== undefined) {
    const differs = Math.abs(settings.spot / stated - 1);
    const sentence = `The file's spot is ${rounded(stated)}, but ${settings.spot} is used, as given.`;
    if (differs > 1e-4) findings[differs > MAX_SPOT_DRIFT ? "warnings" : "notes"].push(sentence);
    return settings.spot;
  }
  const paired = !byVols && slices.some(({ entries }) => pairsOf(entries).length > 0);
  if (stated > 0) return checkSpots(slices, stated, snapshot);
  const relative =
    runs.some(({ source }) => source.strikeUnit === "spot-moneyness") || settings.strikeUnit === "spot-moneyness";
  const forwardsKnown = slices.some((slice) => slice.runs.some((run) => run.forward)) || paired;
  if (forwardsKnown && !relative) return undefined;
  const inferred = relative
    ? undefined
    : byVols
      ? spotOfStrikeGrid(slices, snapshot)
      : spotOfDeepOptions(slices, snapshot);
  if (inferred === undefined) need(findings, "spot", "there is no spot, and no forward follows from the quotes");
  return inferred;
}

/** A "spot" that changes only with the expiry is that expiry's future; one that changes otherwise is several spots. */
function checkSpots(slices: Slice[], spot: number, { findings }: Snapshot): number {
  const spotsOf = (slice: Slice): number[] => slice.runs.map((run) => run.spot ?? NaN);
  const [lowest, highest] = extent(slices.flatMap(spotsOf));
  if (highest / lowest - 1 <= MAX_SPOT_DRIFT) return spot;
  const levels = slices.map((slice) => extent(spotsOf(slice)));
  if (levels.every(([low, high]) => high / low - 1 <= MAX_SPOT_DRIFT)) {
    findings.warnings.push("The underlying's price changes with the expiry, so it is taken as each expiry's forward.");
    for (const run of slices.flatMap((slice) => slice.runs)) run.forward ??= run.spot;
    return median(spotsOf(slices[0])) || spot;
  }
  const reason = `the spot runs from ${rounded(lowest)} to ${rounded(highest)}, so a column for the quoteDate or the underlying is not recognised`;
  need(findings, "columns", reason);
  return spot;
}

/** With no parity to give the forwards, a stale spot would bend every vol, and the deepest options give it away. */
export function findImpliedSpot(slices: Slice[], stated: number, { findings }: Snapshot): number | undefined {
  const first = slices.find(({ maturity }) => maturity > 0);
  if (!first || first.maturity > MAX_FRESH_MATURITY || first.runs.some((run) => run.forward)) return undefined;
  if (slices.some(({ entries }) => pairsOf(entries).length > 0)) return undefined;
  const levels = first.entries.flatMap((entry) => {
    const sign = entry.type === "call" ? 1 : -1;
    const deep = sign * Math.log(stated / entry.strike) > DEEP_MONEYNESS * Math.sqrt(first.maturity);
    return deep && midOf(entry) > 0 ? [entry.strike + sign * midOf(entry)] : [];
  });
  const level = median(levels);
  const scatter = median(levels.map((other) => Math.abs(other - level)));
  if (
    levels.length < DEEP_QUOTES ||
    !(level > 0 && Math.abs(level - stated) > Math.max(5 * scatter, STALE_SPOT * stated))
  )
    return undefined;
  findings.warnings.push(
    `The file's spot, ${rounded(stated)}, is stale: the first expiry's deepest options put it at ${rounded(level)}, from which forwards are carried; --spot sets it.`,
  );
  return rounded(level);
}

/** Odd strikes that are all round percentages of one of them were made from that one. */
function spotOfStrikeGrid([{ entries }]: Slice[], { findings }: Snapshot): number | undefined {
  const strikes = entries.map(({ strike }) => strike);
  const onGrid = (level: number, step: number): boolean =>
    strikes.every((strike) => Math.abs(strike / level - step * Math.round(strike / level / step)) < 3e-5);
  if (strikes.length < 5 || strikes.length > 200 || strikes.every((strike) => (4 * strike) % 1 === 0)) return undefined;
  const levels = strikes.filter((level) => onGrid(level, 0.005));
  if (levels.length !== 1) return undefined;
  findings.notes.push(`The spot is taken to be ${levels[0]}, of which every strike is a round percentage.`);
  return levels[0];
}

/** Close to expiry, an option deep in the money is worth its payoff. */
function spotOfDeepOptions(slices: Slice[], { findings }: Snapshot): number | undefined {
  const first = slices.find(({ maturity }) => maturity > 0);
  const priced = first?.entries.filter((entry) => midOf(entry) > 0 && entry.type === first.entries[0].type) ?? [];
  if (!first || first.maturity > MAX_DEEP_MATURITY || priced.length < DEEP_QUOTES) return undefined;
  const sign = priced[0].type === "call" ? 1 : -1;
  const deep = sign > 0 ? priced.slice(0, DEEP_QUOTES) : priced.slice(-DEEP_QUOTES);
  const slope =
    -sign *
    robustSlope(
      deep.map(({ strike }) => strike),
      deep.map(midOf),
    );
  const spot = rounded(median(deep.map((entry) => entry.strike + sign * midOf(entry))));
  if (!(slope > DEEP_SLOPE && slope < 2 - DEEP_SLOPE && spot > 0)) return undefined;
  findings.warnings.push(
    `There is no spot. The first expiry's deepest options put it at about ${spot}, which is used; give --spot to be exact.`,
  );
  return spot;
}
