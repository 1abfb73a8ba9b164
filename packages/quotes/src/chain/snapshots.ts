import { isoDate, MINUTES_PER_DAY } from "../cells/calendar";
import type { Stamp } from "../cells/dates";
import { countDropped, type DropCounts } from "../chain";
import { type Findings, mergeFindings } from "../findings";
import { entryCount, expiryKey, type Run } from "../layouts/run";
import { extent, groupBy } from "../statistics";
import { clockTime, latest, onVenueClock, quoteTime, timeOf } from "./clock";
import { underlyingOf, type Venue, venueOf } from "./underlyings";

/** The runs of one underlying on one day, on their way to becoming a chain. */
export interface Snapshot {
  underlying: string | undefined;
  venue: Venue;
  /** When the quotes were made, on the venue's clock. */
  now: Stamp | undefined;
  runs: Run[];
  dropped: DropCounts;
  findings: Findings;
}

const MAX_COLLECTION_DAYS = 1 / 24;
/** With this share of the contracts on the latest day, and none twice, the rest are old quotes of the same chain. */
const CURRENT_SHARE = 0.8;

/** Splits runs by underlying, in order of appearance, and then by quote date. */
export function splitSnapshots(runs: Run[]): Snapshot[] {
  return [...withStraysAdopted(groupBy(runs, underlyingOf))].flatMap(([underlying, own]) => {
    const venue = venueOf(own, underlying);
    const days = withStraysAdopted(groupBy(own, ({ quoted }) => quoted && quoteTime(quoted, venue).day));
    const dated = [...days].sort(([a = 0], [b = 0]) => a - b).map(([, group]) => group);
    const snapshotOf = (group: Run[]): Snapshot => {
      const snapshot = { underlying, venue, now: undefined, runs: group, dropped: {}, findings: mergeFindings() };
      return { ...snapshot, now: latestTime(group, venue) };
    };
    if (dated.length === 1 || own.some(({ quoted }) => quoted?.minutes === undefined)) return dated.map(snapshotOf);
    const [first, last] = extent(own.map(({ quoted }) => timeOf(onVenueClock(quoted as Stamp, venue))));
    if (last - first < MAX_COLLECTION_DAYS) return [snapshotOf(own)];
    const [newest, all] = [snapshotOf(dated[dated.length - 1]), entryCount(own)];
    const current = entryCount(newest.runs);
    if (current < CURRENT_SHARE * all || contractCount(own) < all) return dated.map(snapshotOf);
    countDropped(newest.dropped, "stale", all - current);
    return [newest];
  });
}

/** Runs that lack a key join the rest, where the rest all have the same one. */
function withStraysAdopted<Key>(groups: Map<Key | undefined, Run[]>): Map<Key | undefined, Run[]> {
  if (groups.size !== 2 || !groups.has(undefined)) return groups;
  return new Map([[[...groups.keys()].find((key) => key !== undefined), [...groups.values()].flat()]]);
}

function latestTime(runs: Run[], venue: Venue): Stamp | undefined {
  return latest(runs.map(({ quoted }) => quoted && quoteTime(quoted, venue)));
}

function contractCount(runs: Run[]): number {
  const contracts = new Set<string>();
  for (const run of runs) {
    const series = `${run.root} ${expiryKey(run)}`;
    for (const { type, strike, pillar } of run.entries) contracts.add(`${series} ${type} ${pillar?.delta ?? strike}`);
  }
  return contracts.size;
}

/** Of several full sets of quotes in one day, keeps the last, or the last at or before `wanted`. */
export function keepOneTimeOfDay(snapshot: Snapshot, wanted: Stamp | undefined): void {
  const { runs, venue, findings } = snapshot;
  const timeOfRun = ({ quoted }: Run): number => (quoted ? timeOf(onVenueClock(quoted, venue)) : 0);
  const sets = [...groupBy(runs, timeOfRun)].sort(([a], [b]) => a - b);
  const all = entryCount(runs);
  const contracts = sets.length > 1 ? contractCount(runs) : all;
  if (contracts === all) return;
  const until = wanted?.minutes === undefined ? Infinity : timeOf(onVenueClock(wanted, venue)) + 1 / MINUTES_PER_DAY;
  const early = sets.filter(([time], i) => time < until || i === 0).map(([, set]) => set);
  const last = early[early.length - 1];
  // Where each row has its own time, the latest quote of each contract is kept when duplicates are merged.
  snapshot.runs = entryCount(last) >= contracts / 2 ? last : early.flat();
  snapshot.now = latestTime(snapshot.runs, venue);
  countDropped(snapshot.dropped, "duplicate", all - entryCount(snapshot.runs));
  if (until === Infinity && snapshot.now?.minutes !== undefined) {
    const example = `${isoDate(snapshot.now.day)}T${clockTime(snapshot.now.minutes)}`;
    findings.warnings.push(
      `The file has quotes from several times of day, and the latest are used; --date ${example} picks a time.`,
    );
  }
}
