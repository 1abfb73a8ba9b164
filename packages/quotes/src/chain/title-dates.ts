import { DAYS_PER_YEAR, isoDate } from "../cells/calendar";
import type { Stamp } from "../cells/dates";
import { parseDateSetting, parseMaturity, parseTenor } from "../cells/tenor";
import { type Row, textOf } from "../file/sheet";
import { type DateHint, dateHints, hintsIn, labelledValues } from "../layouts/remarks";
import type { Run, Source } from "../layouts/run";
import { extent, groupBy, median } from "../statistics";
import { latest } from "./clock";
import { completeShortExpiries } from "./short-expiries";

/** A file may be saved over a long weekend after its last trade. */
const MAX_DAYS_TO_SAVE = 4;

/** Gives one source's runs the expiries and the quote date that stand outside its table. */
export function applyTitleDates(source: Source, runs: Run[], severalSources: boolean): void {
  const undated = runs.filter((run) => !run.expiry && run.years === undefined);
  if (undated.length === 0 && runs.some((run) => run.quoted)) return;
  applyCaptions(source, runs);
  const hints = dateHints(source);
  const oneUnnamed = runs.every(
    (run) => !run.expiry && run.years === undefined && run.shortExpiry?.text === runs[0].shortExpiry?.text,
  );
  if (oneUnnamed) applyExpiry(source, runs, hints, severalSources);
  if (runs.every((run) => !run.quoted)) {
    if (source.settings.expiry === undefined) applyDaysToRun(runs);
    const quoted = findQuoteDate(source, runs, hints);
    for (const run of runs) run.quoted = quoted;
  }
  completeShortExpiries(source, runs);
}

/** A caption such as "26-Apr-24 (44d)" gives the quote date too. */
function applyDaysToRun(runs: Run[]): void {
  for (const [caption, table] of groupBy(runs, (run) => run.caption)) {
    const days = /\((\d{1,4}) ?(?:d|days?|dte)\)/i.exec(caption?.join(" ") ?? "")?.[1];
    if (days) for (const run of table) if (run.expiry) run.years ??= Number(days) / DAYS_PER_YEAR;
  }
}

/** Where each table has its own dated caption, that is its expiry, or its quote date if it has expiries already. */
function applyCaptions(source: Source, runs: Run[]): void {
  const tables = [...groupBy(runs, (run) => run.caption)];
  if (tables.length < 2) return;
  const dateOf = (caption: Row | undefined): Stamp | undefined => {
    const hints = hintsIn(caption?.map(textOf).join(", ") ?? "", "title", source.formats.orderFor);
    return hints.find(({ label }) => label === "expiry")?.stamp ?? latest(hints.map(({ stamp }) => stamp));
  };
  const dated = tables.map(([caption, table]) => ({ date: dateOf(caption), table }));
  const areQuoteDates = dated.every(({ date, table }) =>
    table.every((run) => run.years !== undefined || (run.expiry && run.expiry.day > (date?.day ?? Infinity))),
  );
  const oneMaturityEach = dated.every(({ table }) => table.every((run) => run.years === table[0].years && !run.expiry));
  for (const { date, table } of dated) {
    for (const run of table) {
      if (areQuoteDates && !oneMaturityEach) run.quoted ??= date;
      else if (run.years === undefined) run.expiry ??= date;
    }
  }
}

function applyExpiry(source: Source, runs: Run[], hints: DateHint[], severalSources: boolean): void {
  const { settings, findings, remarks } = source;
  const [tenor] = labelledValues(remarks, "expiry").map((value) => parseTenor(textOf(value)));
  const given = settings.expiry === undefined ? tenor || undefined : parseMaturity("expiry", settings.expiry);
  const quoteDates = [
    ...(settings.quoteDate ? [parseDateSetting("quoteDate", settings.quoteDate)] : []),
    ...runs.flatMap((run) => run.quoted ?? []),
    ...hints.filter(({ label }) => label !== "expiry").map(({ stamp }) => stamp),
  ];
  const [earliest] = extent(quoteDates.map(({ day }) => day));
  const unlabelled = hints.filter(({ label, stamp }) => !label && stamp.minutes === undefined);
  const alone = new Set(quoteDates.map(({ day }) => day)).size === 1 && quoteDates.length === unlabelled.length;
  const hint =
    hints.find(({ label }) => label === "expiry") ??
    unlabelled.find(({ stamp, spelled }) => stamp.day > earliest + (spelled ? 0 : MAX_DAYS_TO_SAVE)) ??
    (alone ? unlabelled.find(({ spelled, place }) => place !== "title" && (spelled || severalSources)) : undefined);
  const expiry = given ?? hint?.stamp;
  if (given === undefined && hint) findings.notes.push(`The expiry is the date in the ${hint.place}.`);
  for (const run of runs) Object.assign(run, typeof expiry === "number" ? { years: expiry } : { expiry });
}

function findQuoteDate(source: Source, runs: Run[], hints: DateHint[]): Stamp | undefined {
  const expiries = runs.flatMap(({ expiry }) => expiry?.day ?? []);
  const tableHasMaturities = runs.some((run) => run.expiry || run.shortExpiry || run.years !== undefined);
  const lastTrade = latest(runs.map(({ entries }) => latest(entries.map(({ traded }) => traded))));
  const counted = Math.round(
    median(runs.map(({ expiry, years }) => (expiry?.day ?? NaN) - DAYS_PER_YEAR * (years ?? NaN))),
  );
  const evidence = [lastTrade?.day ?? NaN, counted].filter(Number.isFinite);
  const [, lastExpiry] = extent(expiries);
  const plausible = hints.filter(({ stamp, label, place }) => {
    if (label === "quoteDate" && place === "title") return true;
    if (label === "expiry" || (expiries.length > 0 && stamp.day > lastExpiry)) return false;
    if (place === "title" && stamp.minutes !== undefined) return true;
    // A date that is also an expiry, or that comes after one, is more likely an expiry.
    const early = expiries.every((day) => day > stamp.day) || (label !== undefined && !expiries.includes(stamp.day));
    const agrees = evidence.every(
      (day) => stamp.day >= day - 1 && (stamp.day <= day + MAX_DAYS_TO_SAVE || day !== counted),
    );
    return (early || evidence.includes(stamp.day)) && agrees && (tableHasMaturities || label !== undefined);
  });
  const rank = ({ label, stamp, place }: DateHint): number =>
    place !== "title"
      ? 3
      : label === "quoteDate"
        ? 0
        : label === "saved"
          ? evidence.length > 0
            ? 4
            : 2.5
          : stamp.minutes
            ? 1
            : 2;
  const [best] = plausible.sort((a, b) => rank(a) - rank(b));
  const say = (sentence: string): unknown => source.settings.quoteDate ?? source.findings.notes.push(sentence);
  // A name or a date of saving is weak evidence beside the trades themselves.
  const contradicted = best && rank(best) > 2 && lastTrade && best.stamp.day > lastTrade.day + MAX_DAYS_TO_SAVE;
  if (best && !contradicted) {
    say(`The quotes are dated ${isoDate(best.stamp.day)} by the ${best.place}.`);
    return best.stamp;
  }
  if (Number.isFinite(counted) && !(lastTrade && Math.abs(lastTrade.day - counted) <= MAX_DAYS_TO_SAVE)) {
    say(`The quote date, ${isoDate(counted)}, is the expiries less their days to run.`);
    return { day: counted };
  }
  if (lastTrade) say("The quote date is taken to be that of the latest trade; give --date if it is another.");
  return lastTrade;
}
