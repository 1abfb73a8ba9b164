/** Days in a year, under ACT/365. */
export const DAYS_PER_YEAR = 365;
/** Minutes in a day. */
export const MINUTES_PER_DAY = 1440;
/** Milliseconds in a day. */
export const DAY_MILLISECONDS = 86_400_000;

/** Days of the week, as `weekday` numbers them. */
export const [SUNDAY, FRIDAY, SATURDAY] = [0, 5, 6];

/** Days since 1970-01-01, or NaN if there is no such date. Two-digit years are 1970 to 2069. */
export function dayNumber(year: number, month: number, day: number): number {
  const fullYear = year >= 100 ? year : year + (year < 70 ? 2000 : 1900);
  const date = new Date(Date.UTC(fullYear, month - 1, day));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day && fullYear >= 1900 && fullYear < 2200;
  return exists ? date.getTime() / DAY_MILLISECONDS : NaN;
}

/** A day number as `YYYY-MM-DD`. */
export function isoDate(day: number): string {
  return new Date(day * DAY_MILLISECONDS).toISOString().slice(0, 10);
}

/** 0 for Sunday to 6 for Saturday. */
export function weekday(day: number): number {
  return (((day + 4) % 7) + 7) % 7;
}

/** Whether a day is a Saturday or a Sunday. */
export function isWeekend(day: number): boolean {
  return weekday(day) === SATURDAY || weekday(day) === SUNDAY;
}

/** The day on which a month's listed options expire. */
export function thirdFriday(year: number, month: number): number {
  const fifteenth = dayNumber(year, month, 15);
  return fifteenth + ((FRIDAY - weekday(fifteenth) + 7) % 7);
}
