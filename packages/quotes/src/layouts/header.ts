import type { OptionType } from "@heston/core";
import { isNumeric } from "../cells/numbers";
import { symbolReader } from "../cells/symbols";
import { type Cell, isBlank, type Row, textOf } from "../file/sheet";
import type { ChainSettings } from "../settings";
import { count, memoised } from "../statistics";
import { keyOf, LEG_ROLES, type Meaning, meaningsOf, type Role, sideOf } from "./vocabulary";

/** A reader of headers that also knows the caller's own names. */
export type Vocabulary = (header: Cell) => Meaning[];

/** The rank of a column that the caller named. */
export const MAPPED = -1;

/** The roles that hold a quote's value. */
export const VALUE_ROLES: readonly Role[] = ["bid", "ask", "price", "last", "vol", "bidVol", "askVol"];

const CONTRACT_ROLES: readonly Role[] = ["strike", "symbol", "moneyness", "delta"];

/** The vocabulary in which the `columns` setting overrides the built-in names. */
export function vocabularyFor(columns: ChainSettings["columns"] = {}): Vocabulary {
  const mapped = Object.entries(columns).flatMap(([name, header]) => {
    const [, side, rest] = /^(call|put)(.+)$/.exec(name) ?? [];
    const meaning = { role: (rest?.toLowerCase() ?? name) as Role, rank: MAPPED, side: side as OptionType | undefined };
    return header === undefined ? [] : [{ header, meaning }];
  });
  return memoised((cell) => {
    const named = mapped.filter(({ header }) => sameHeader(header, cell));
    return named.length > 0 ? named.map(({ meaning }) => meaning) : meaningsOf(cell);
  });
}

/** Whether two headers differ only in case, spaces and punctuation. */
export function sameHeader(a: Cell, b: Cell): boolean {
  return keyOf(a) ? keyOf(a) === keyOf(b) : textOf(a) === textOf(b);
}

/** Whether a row has two or more texts and no number, as a header has. */
export function isTextRow(row: Row | undefined): row is Row {
  if (!row) return false;
  // This runs on every row, and numbers are likelier in the middle than in the first column.
  if (isNumeric(row[row.length >> 1]) || row.some(isNumeric)) return false;
  return count(row, (cell) => !isBlank(cell)) >= 2;
}

/** Whether the names, or a symbol among the cells `below`, say which contract a row is, and the names what it is worth. */
export function namesQuotes(names: Row, vocabulary: Vocabulary, below: Row = []): boolean {
  const meanings = names.flatMap(vocabulary);
  const has = (roles: readonly Role[]): boolean => meanings.some(({ role }) => roles.includes(role));
  return has(VALUE_ROLES) && (has(CONTRACT_ROLES) || below.some(symbolReader()));
}

/**
 * The names of a header that takes two rows. A cell merged downward leaves the lower one empty, and "Calls" above
 * "Bid" makes "Calls Bid" if every such name then has a side.
 */
export function withRowAbove(header: Row, above: Row | undefined, vocabulary: Vocabulary): Row {
  if (!isTextRow(above)) return header;
  const names = header.map((name, i) =>
    isBlank(name) && !sideOf(above[i]) && vocabulary(above[i] ?? "").length > 0 ? (above[i] ?? "") : name,
  );
  let group: Cell = "";
  const grouped = names.map((name, i) => {
    if (!isBlank(above[i])) group = above[i];
    const joined = `${group} ${name}`;
    const leg = vocabulary(name).some(({ role, rank }) => rank !== MAPPED && LEG_ROLES.includes(role));
    const sided = (sideOf(group) ?? sideOf(name)) && vocabulary(joined).length > 0;
    return leg && (sided || /^(underlying|stock)$/.test(keyOf(group))) ? joined : name;
  });
  const sides = grouped.flatMap(vocabulary).filter(({ role }) => VALUE_ROLES.includes(role));
  const balanced = 2 * count(sides, ({ side }) => side === "call") === count(sides, ({ side }) => side);
  return balanced && sides.every(({ side }) => side || !above.some(sideOf)) ? grouped : names;
}
