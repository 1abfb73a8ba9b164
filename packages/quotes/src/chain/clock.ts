import { DAY_MILLISECONDS, DAYS_PER_YEAR, isWeekend, MINUTES_PER_DAY, SATURDAY, weekday } from "../cells/calendar";
import { type Stamp, stampOf } from "../cells/dates";
import type { Run } from "../layouts/run";
import { LAST_SATURDAY_EXPIRY, settlesAtOpen, type Venue } from "./underlyings";

/** Minutes after midnight: on the exchange's clock, and in UTC for crypto. */
export const [OPEN, CLOSE, CRYPTO_EXPIRY] = [570, 960, 480];

let newYork: Intl.DateTimeFormat | undefined;
let lastOffset = { day: NaN, minutes: 0 };

/** Minutes that New York is ahead of UTC at noon on a day. Clocks change on Sundays, when nothing trades. */
function newYorkOffset(day: number): number {
  if (day !== lastOffset.day) {
    newYork ??= new Intl.DateTimeFormat("en-GB", { timeZone: "America/New_York", hour: "numeric", hourCycle: "h23" });
    lastOffset = { day, minutes: 60 * (Number(newYork.format((day + 0.5) * DAY_MILLISECONDS)) - 12) };
  }
  return lastOffset.minutes;
}

/** Days since 1970, with their fraction, on the stamp's own clock. */
export function timeOf({ day, minutes = 0 }: Stamp): number {
  return day + minutes / MINUTES_PER_DAY;
}

/** The latest of some stamps on one clock. */
export function latest(stamps: readonly (Stamp | undefined)[]): Stamp | undefined {
  return stamps.reduce((a, b) => (b && !(a && timeOf(a) >= timeOf(b)) ? b : a), undefined);
}

function utcTimeOf(stamp: Stamp): number {
  const offset = stamp.zone === "new-york" ? newYorkOffset(stamp.day) : (stamp.zone ?? 0);
  return timeOf(stamp) - offset / MINUTES_PER_DAY;
}

/** A stamp on the venue's clock. One without a zone is taken to be on it already. */
export function onVenueClock(stamp: Stamp, venue: Venue): Stamp {
  if (stamp.zone === undefined || (stamp.zone === "new-york" && venue !== "crypto")) return stamp;
  const utc = stampOf(utcTimeOf(stamp), 0);
  if (utc.minutes === undefined || venue === "crypto") return utc;
  return venue === "us" ? stampOf(timeOf(utc) + newYorkOffset(utc.day) / MINUTES_PER_DAY, "new-york") : stamp;
}

/** When quotes with this stamp were made: for a weekend's download, at Friday's close. */
export function quoteTime(stamp: Stamp, venue: Venue): Stamp {
  const local = onVenueClock(stamp, venue);
  if (venue === "crypto" || !isWeekend(local.day)) return local;
  return { day: local.day - (weekday(local.day) === SATURDAY ? 1 : 2) };
}

/** The day on which a run's options stop trading. */
export function expiryDay(expiry: Stamp, venue: Venue): number {
  const { day } = onVenueClock(expiry, venue);
  return venue !== "crypto" && weekday(day) === SATURDAY && day < LAST_SATURDAY_EXPIRY ? day - 1 : day;
}

/** Years from `now` to a run's settlement. With no time of day on either side, it is whole days over 365. */
export function yearsToExpiry(run: Run, expiry: Stamp, now: Stamp, venue: Venue): number {
  const day = expiryDay(expiry, venue);
  const end = onVenueClock(expiry, venue);
  if (venue !== "us" && now.minutes !== undefined && end.minutes !== undefined) {
    const zoned = now.zone !== undefined && end.zone !== undefined;
    return (zoned ? utcTimeOf(end) - utcTimeOf(now) : timeOf(end) - timeOf(now)) / DAYS_PER_YEAR;
  }
  // A time in some zone says nothing of how long an unknown exchange has left to trade.
  const known = venue === "other" && now.zone !== undefined ? undefined : now.minutes;
  const minutes =
    venue === "crypto"
      ? CRYPTO_EXPIRY - (known ?? CRYPTO_EXPIRY)
      : (settlesAtOpen(run, day) ? OPEN : CLOSE) - Math.min(known ?? CLOSE, CLOSE);
  return (day - now.day + minutes / MINUTES_PER_DAY) / DAYS_PER_YEAR;
}

/** Minutes after midnight as `HH:MM`. */
export function clockTime(minutes: number): string {
  return [Math.floor(minutes / 60), Math.floor(minutes % 60)].map((part) => `${part}`.padStart(2, "0")).join(":");
}
