import { isoDate } from "../cells/calendar";
import type { Stamp } from "../cells/dates";
import { type Findings, listOf, need, quoted } from "../findings";
import { strikeRange } from "../layouts/run";
import type { ChainSettings } from "../settings";
import { groupBy } from "../statistics";
import { onVenueClock, quoteTime } from "./clock";
import type { Snapshot } from "./snapshots";
import { underlyingName } from "./underlyings";

/** The snapshots that the `underlying` and `quoteDate` settings pick. A lone one is renamed or redated instead. */
export function applyChoices(
  all: Snapshot[],
  settings: ChainSettings,
  date: Stamp | undefined,
  findings: Findings,
): Snapshot[] {
  let snapshots = all;
  if (settings.underlying !== undefined) {
    const name = underlyingName(settings.underlying);
    const unnamed = all.every(({ underlying }) => underlying === undefined);
    const chosen = unnamed
      ? all.map((it) => ({ ...it, underlying: name }))
      : all.filter((it) => (it.underlying ?? UNNAMED) === name);
    if (chosen.length > 0) snapshots = chosen;
    else need(findings, "underlying", `there are no options on ${quoted(settings.underlying)}`, namesOf(all));
  }
  if (!date) return snapshots;
  const onDate = snapshots.filter(({ now, venue }) => now?.day === quoteTime(date, venue).day);
  if (onDate.length === 0 && datesOf(snapshots).length > 1) {
    need(findings, "quoteDate", `there are no quotes of ${isoDate(date.day)}`, datesOf(snapshots));
    return snapshots;
  }
  for (const snapshot of snapshots) {
    const { now, venue } = snapshot;
    if (onDate.length > 0 && (now?.minutes !== undefined || date.minutes === undefined)) continue;
    if (now && onDate.length === 0) {
      snapshot.findings.warnings.push(
        `The file dates its quotes ${isoDate(now.day)}, but ${isoDate(date.day)} is used, as given.`,
      );
    }
    snapshot.now = onVenueClock(date, venue);
  }
  return onDate.length > 0 ? onDate : snapshots;
}

/** The one snapshot meant. Where that is open, it records what is missing and returns a stand-in. */
export function chooseOne(all: Snapshot[], settings: ChainSettings, findings: Findings): Snapshot {
  const groups = [...groupBy(all, ({ underlying }) => underlying).values()];
  let [chosen] = groups;
  if (groups.length > 1) {
    const sheets = groups.map((group) => new Set(group.flatMap(({ runs }) => runs.map(({ source }) => source))));
    const sources = sheets.flatMap((set) => [...set]);
    const oneWorkbook = sources.every(({ sheetName, fileName }) => sheetName && fileName === sources[0].fileName);
    // A workbook opens on its first sheet, unless the spot that was given belongs to another.
    if (oneWorkbook && new Set(sources).size === sources.length) {
      chosen = groups.find((group) => bracketsSpot(group[0], settings.spot)) ?? chosen;
      const others = listOf(namesOf(all.filter((it) => !chosen.includes(it))));
      findings.warnings.push(
        `Only ${namesOf(chosen)} is read; for the sheets on ${others}, give --underlying or --sheet.`,
      );
    } else need(findings, "underlying", "the input holds options on several underlyings", namesOf(all));
  }
  if (chosen.length > 1) need(findings, "quoteDate", `the input holds ${chosen.length} quote dates`, datesOf(chosen));
  return chosen[chosen.length - 1];
}

const UNNAMED = "UNNAMED";

function namesOf(snapshots: Snapshot[]): string[] {
  return [...new Set(snapshots.map(({ underlying }) => underlying ?? UNNAMED))];
}

function datesOf(snapshots: Snapshot[]): string[] {
  return [...new Set(snapshots.flatMap(({ now }) => (now ? [isoDate(now.day)] : [])))].sort();
}

function bracketsSpot({ runs }: Snapshot, spot: number = NaN): boolean {
  const [lowest, highest] = strikeRange(runs);
  return lowest <= spot && spot <= highest;
}
