import { DAYS_PER_YEAR, isoDate } from "../cells/calendar";
import { type Chain, countDropped } from "../chain";
import { need } from "../findings";
import type { ChainSettings } from "../settings";
import { median } from "../statistics";
import { CLOSE, clockTime, onVenueClock, quoteTime, yearsToExpiry } from "./clock";
import { impliedMaturity } from "./implied-maturity";
import type { Slice } from "./slices";
import type { Snapshot } from "./snapshots";
import { settlesAtOpen } from "./underlyings";

/** Sets each slice's maturity, and returns those that have one. */
export function settleMaturities(
  all: Slice[],
  snapshot: Snapshot,
  settings: ChainSettings,
  quotedIn: Chain["quotedIn"],
): Slice[] {
  const { venue, findings } = snapshot;
  const timed = ({ day, runs }: Slice): boolean => day !== undefined || runs[0].years !== undefined;
  const implied = (slice: Slice): number =>
    quotedIn === "vol" ? NaN : impliedMaturity(slice.entries, quotedIn === "underlying", settings.rate);
  describeWeekend(snapshot);
  if (!all.some(timed)) return withoutExpiry(all, implied(all[0]), snapshot);
  const slices = all.filter(timed);
  for (const slice of all.filter((it) => !timed(it))) {
    if (slice.runs.every((run) => slices.every(({ runs }) => runs.every(({ source }) => source !== run.source)))) {
      need(findings, "expiry", "one of the tables names no expiry");
    }
    countDropped(snapshot.dropped, "unreadable", slice.entries.length);
  }
  if (!snapshot.now && slices.some(({ runs }) => runs[0].years === undefined)) {
    const day = Math.round(median(slices.map((slice) => (slice.day ?? NaN) - DAYS_PER_YEAR * implied(slice))));
    if (Number.isFinite(day)) {
      snapshot.now = quoteTime({ day }, venue);
      findings.warnings.push(
        `There is no quote date. The file's own vols and prices agree on about ${isoDate(snapshot.now.day)}, which is used; give --date to be exact.`,
      );
    } else need(findings, "quoteDate", "there is no quote date");
  }
  const { now } = snapshot;
  const byDates = slices.map(({ runs: [run] }) =>
    run.expiry && now ? yearsToExpiry(run, run.expiry, now, venue) : NaN,
  );
  const given = slices.map(({ runs }) => median(runs.map((run) => run.years ?? NaN)));
  // A file's own maturities are finer than its dates where they carry the time of day.
  const finer = given.some((T) => Math.abs(DAYS_PER_YEAR * T - Math.round(DAYS_PER_YEAR * T)) > 0.05);
  const useGiven = finer && given.every((T, i) => Math.abs(T - byDates[i]) < 0.9 / DAYS_PER_YEAR);
  slices.forEach((slice, i) => {
    slice.maturity = useGiven || Number.isNaN(byDates[i]) ? given[i] : byDates[i];
  });
  if (!useGiven && byDates.some(Number.isFinite)) describeClock(slices, snapshot);
  return slices.sort((a, b) => a.maturity - b.maturity);
}

function withoutExpiry([slice]: Slice[], implied: number, { now, findings }: Snapshot): Slice[] {
  const days = Math.round(DAYS_PER_YEAR * implied);
  if (days >= 1) {
    slice.maturity = days / DAYS_PER_YEAR;
    slice.day = now && now.day + days;
    findings.warnings.push(
      `There is no expiry. The file's own vols and prices agree on about ${days} days, which is used; give --expiry to be exact.`,
    );
  } else {
    need(findings, "expiry", "there is no expiry");
    if (!now) need(findings, "quoteDate", "there is no quote date, which an expiry date needs");
  }
  return [slice];
}

function describeWeekend({ now, venue, runs, findings: { notes } }: Snapshot): void {
  if (!now) return;
  const stamp = runs[0].quoted && onVenueClock(runs[0].quoted, venue);
  if (stamp && stamp.day > now.day && quoteTime(stamp, venue).day === now.day) {
    notes.push(`${isoDate(stamp.day)} is a weekend, so the quotes are from the close of Friday ${isoDate(now.day)}.`);
  }
}

function describeClock(slices: Slice[], { now, venue, findings: { notes } }: Snapshot): void {
  if (!now) return;
  if (venue === "crypto") {
    if (now.minutes !== undefined)
      notes.push(`Maturities run from ${clockTime(now.minutes)} UTC to expiry at 08:00 UTC.`);
  } else if (now.minutes !== undefined && now.minutes < CLOSE && (venue === "us" || now.zone === undefined)) {
    notes.push(`Maturities run from ${clockTime(now.minutes)}${venue === "us" ? " in New York" : ""}.`);
  }
  if (slices.some(({ runs: [run], day }) => day !== undefined && settlesAtOpen(run, day))) {
    notes.push("The monthly index options settle at the open, and the others at the close.");
  }
}
