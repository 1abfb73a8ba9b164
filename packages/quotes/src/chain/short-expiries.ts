import { DAY_MILLISECONDS, dayNumber, isoDate, isWeekend, thirdFriday, weekday } from "../cells/calendar";
import type { ShortDate } from "../cells/short-dates";
import { parseDateSetting } from "../cells/tenor";
import { need, quoted, unreadable } from "../findings";
import type { Run, Source } from "../layouts/run";
import { groupBy, longest } from "../statistics";

/** Within this many days, options expire on every day of the week. */
const DAILY_EXPIRY_DAYS = 45;
const LONGEST_DAYS = 3660;

/** Completes expiries such as `Apr 26` and `Jun-24` from the quote date. Throws unless they read just one way. */
export function completeShortExpiries({ settings, findings }: Source, runs: Run[]): void {
  const open = runs.filter((run) => run.shortExpiry && !run.expiry && run.years === undefined);
  const groups = [...groupBy(open, (run) => run.shortExpiry?.text).values()];
  const labels = groups.flatMap(([run]) => run.shortExpiry ?? []);
  if (labels.length === 0) return;
  const quoteDays = new Set(open.flatMap((run) => run.quoted?.day ?? []));
  const [today] = settings.quoteDate ? [parseDateSetting("quoteDate", settings.quoteDate).day] : quoteDays;
  if (today === undefined) {
    need(findings, "quoteDate", `there is no quote date, which expiries such as ${quoted(labels[0].text)} need`);
    // Stand-ins keep the expiries apart, so that nothing else is reported for want of them.
    for (const [i, group] of groups.entries()) for (const run of group) run.years = i + 1;
    return;
  }
  const [days, months] = [asDays(labels, today), asMonths(labels, today)];
  const expiries = days && months ? undefined : (days ?? months);
  if (!expiries) {
    throw unreadable(
      `Expiries such as ${quoted(labels[0].text)} lack a year or a day, and the calendar does not settle which; write them in full, as in 2027-06-18${labels.length === 1 ? ", or give --expiry" : ""}.`,
    );
  }
  findings.notes.push(
    `Expiries ${days ? "have no year" : "are months, taken to end on their third Friday"}, so ${quoted(labels[0].text)} is ${isoDate(expiries[0])}.`,
  );
  for (const [i, group] of groups.entries()) for (const run of group) run.expiry = { day: expiries[i] };
}

/** Each label's next occurrence, if those look like an exchange's expiries: in order, and mostly on one weekday. */
function asDays(labels: ShortDate[], today: number): number[] | undefined {
  const year = new Date(today * DAY_MILLISECONDS).getUTCFullYear();
  const days = labels.map(({ month, number, is }) => {
    const day = is === "year" ? NaN : dayNumber(year, month, number);
    return day < today ? dayNumber(year + 1, month, number) : day;
  });
  const far = days.filter((day) => day - today > DAILY_EXPIRY_DAYS);
  const regular = 2 * longest(groupBy(far, weekday).values()).length > far.length || far.length === 0;
  return regular && ascend(days, today) && !days.some(isWeekend) ? days : undefined;
}

function asMonths(labels: ShortDate[], today: number): number[] | undefined {
  const days = labels.map(({ month, number, is }) => (is === "day" ? NaN : thirdFriday(2000 + number, month)));
  // A chain's first expiry is never years away.
  return ascend(days, today - 31) && days[0] < today + 400 && days[days.length - 1] < today + LONGEST_DAYS
    ? days
    : undefined;
}

function ascend(days: number[], from: number): boolean {
  return days.every((day, i) => day >= (days[i - 1] ?? from));
}
