import type { Cell } from "../file/sheet";
import { monthNumber } from "./dates";

/** A month and one number, which is its day in `Apr 26` and its year in `Jun-24`. Only the calendar tells which. */
export interface ShortDate {
  text: string;
  month: number;
  number: number;
  /** What the spelling says the number is, as `26 Apr` and `Jun '24` do. */
  is?: "day" | "year";
}

const SPELLING = /^(?:(\d\d?)[-. ]{0,2}(\p{L}{3,9})|(\p{L}{3,9})[-./ ]{0,2}(')?(\d\d?))$/u;

/** The short date in a cell, if that is all it holds. */
export function parseShortDate(cell: Cell | undefined): ShortDate | undefined {
  const match = typeof cell === "string" && SPELLING.exec(cell.trim());
  if (!match) return undefined;
  const [text, before, trailingName, leadingName, apostrophe, after] = match;
  const month = monthNumber(trailingName ?? leadingName);
  const is = before ? "day" : apostrophe ? "year" : undefined;
  return month > 0 ? { text, month, number: Number(before ?? after), is } : undefined;
}
