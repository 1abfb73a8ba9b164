import { HestonError } from "@heston/core";
import { isoDate } from "../cells/calendar";
import { countDropped } from "../chain";
import { listOf, need, quoted } from "../findings";
import { type Entry, entriesOf, expiryKey, type Run } from "../layouts/run";
import { checkLimit } from "../limits";
import type { ChainSettings } from "../settings";
import { groupBy, longest } from "../statistics";
import { expiryDay } from "./clock";
import type { Snapshot } from "./snapshots";
import { isAdjustedRoot, settlesAtOpen } from "./underlyings";

/** The quotes of one expiry and one root, each contract once, in order of strike. */
export interface Slice {
  runs: Run[];
  entries: Entry[];
  /** The expiry's day number, where known. */
  day: number | undefined;
  /** In years; NaN until it is known. */
  maturity: number;
}

/** A few contracts may stand twice by mistake; more mean that a column is missing that would tell them apart. */
const MAX_CONFLICT_SHARE = 0.1;

/** Groups a snapshot's quotes by expiry, without other roots and duplicates. */
export function sliceByExpiry(snapshot: Snapshot, settings: ChainSettings): Slice[] {
  const { venue, dropped, findings } = snapshot;
  const dayOf = ({ expiry }: Run): number | undefined => expiry && expiryDay(expiry, venue);
  const expiries = groupBy(keepRoots(snapshot, settings.root), (run) => dayOf(run) ?? expiryKey(run));
  checkLimit("expiries", expiries.size);
  const shared: { day: number; roots: string[] }[] = [];
  const tally = { conflicts: 0, duplicates: 0, kept: 0 };
  const slices = [...expiries.values()].map((all): Slice => {
    const day = dayOf(all[0]);
    const series = groupBy(
      all,
      (run) =>
        `${run.root ?? all[0].root ?? ""}${run.exchange ? `-${run.exchange}` : ""}${day && !run.root && settlesAtOpen(run, day) ? " AM" : ""}`,
    );
    const oneSeries = series.size > 1 && areStrikeRoots([...series.values()]);
    if (oneSeries) findings.notes.push("Roots that divide one expiry's strikes between them are read together.");
    const options = (oneSeries ? [all] : [...series.values()]).map((runs) => ({ runs, entries: entriesOf(runs) }));
    const most = longest(options.map(({ entries }) => entries));
    const { runs } = options.find(({ entries }) => entries === most) ?? options[0];
    if (options.length > 1) shared.push({ day: day ?? NaN, roots: [...series.keys()] });
    for (const { entries } of options) if (entries !== most) countDropped(dropped, "other-root", entries.length);
    const conflictsCount = runs.every((run) => run.quoted?.minutes === runs[0].quoted?.minutes);
    return { runs, entries: withoutDuplicates(most, tally, conflictsCount), day, maturity: NaN };
  });
  countDropped(dropped, "duplicate", tally.duplicates);
  if (tally.conflicts > Math.max(2, MAX_CONFLICT_SHARE * tally.kept)) {
    const reason = `${tally.conflicts} contracts stand more than once with different values, so a column for the expiry, type, quoteDate or underlying is not recognised`;
    need(findings, "columns", reason);
  } else if (tally.conflicts > 0) {
    findings.warnings.push(`${tally.conflicts} contracts stand twice with different values; the later one is used.`);
  }
  if (shared.length > 0) {
    const roots = listOf([...new Set(shared.flatMap(({ roots }) => roots.map((root) => root.trim() || "PM")))]);
    const where = shared.length === 1 && shared[0].day ? isoDate(shared[0].day) : `${shared.length} expiries`;
    findings.notes.push(
      `The roots ${roots} share ${where}; each expiry keeps the one with more quotes (--root keeps one only).`,
    );
  }
  return slices;
}

/** Until 2010 a US root had three letters and room for few strikes, so one expiry took several: SPZ, SXY and so on. */
function areStrikeRoots(series: Run[][]): boolean {
  if (!series.every(([{ root, underlying }]) => underlying && root?.length === 3)) return false;
  const strikes = series.flatMap((runs) => [...new Set(entriesOf(runs).map(({ strike }) => strike))]);
  return new Set(strikes).size === strikes.length;
}

function keepRoots({ runs, dropped }: Snapshot, root: string | undefined): Run[] {
  const wanted = (run: Run): boolean => (root === undefined ? !isAdjustedRoot(run) : run.root === root.toUpperCase());
  const kept = runs.filter(wanted);
  if (kept.length === 0 && root !== undefined) {
    const roots = [...new Set(runs.flatMap((run) => run.root ?? []))];
    const found = roots.length > 0 ? `the file's roots are ${listOf(roots)}` : "the file names no roots";
    throw new HestonError("invalid-argument", `root is ${quoted(root)}, but ${found}.`);
  }
  if (kept.length === 0) return runs;
  for (const run of runs) if (!wanted(run)) countDropped(dropped, "other-root", run.entries.length);
  return kept;
}

const typeOrder = ({ type }: Entry): number => (type === "call" ? 0 : type === "put" ? 1 : 2);
const place = ({ pillar, strike }: Entry): number => (pillar ? pillar.delta : strike);

/** The last entry of each contract. The sort is stable, so that is the last in the file. */
function withoutDuplicates(
  entries: Entry[],
  tally: { conflicts: number; duplicates: number; kept: number },
  conflictsCount: boolean,
): Entry[] {
  // Returning whole numbers spares the sort an allocation for each comparison.
  entries.sort((a, b) => (place(a) < place(b) ? -1 : place(a) > place(b) ? 1 : typeOrder(a) - typeOrder(b)));
  const kept = entries.filter((entry, i) => {
    const next = entries[i + 1];
    if (!next || place(next) !== place(entry) || next.type !== entry.type) return true;
    tally.duplicates++;
    const same = (["bid", "ask", "price", "vol"] as const).every((field) => Object.is(entry[field], next[field]));
    if (!same && conflictsCount) tally.conflicts++;
    return false;
  });
  tally.kept += kept.length;
  return kept;
}
