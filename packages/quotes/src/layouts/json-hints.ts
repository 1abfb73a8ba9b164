import { findDate } from "../cells/dates";
import { isNumeric } from "../cells/numbers";
import { symbolReader } from "../cells/symbols";
import type { Fields, JsonHints } from "../file/json";
import { labelledMatrixOf, matrixOf } from "../file/json-shapes";
import type { Cell } from "../file/sheet";
import { memoised } from "../statistics";
import { VALUE_ROLES, type Vocabulary } from "./header";
import { type Fact, factsOf } from "./remarks";
import { INHERITED } from "./vocabulary";

/** How to find quotes in nested JSON, and what the objects and keys around them say. */
export function chainHints(vocabulary: Vocabulary): JsonHints {
  const symbolIn = symbolReader();
  const factsOfPath = memoised((path: string) => {
    const whole = factsOf(path);
    return whole.length > 0 || /prev|header/i.test(path) ? whole : factsOf(path.replace(/^.*\./, ""));
  });

  function isRow(fields: Fields, inherited: Fields): boolean {
    let [contract, value, byMaturity] = [
      inherited.has(`${INHERITED}strike`) || inherited.has(`${INHERITED}symbol`),
      false,
      false,
    ];
    for (const [name, cell] of fields) {
      for (const { role } of vocabulary(name)) {
        contract ||= role === "strike" || role === "moneyness" || (role === "symbol" && symbolIn(cell) !== undefined);
        value ||= VALUE_ROLES.includes(role);
        byMaturity ||= role === "expiry" || role === "days" || role === "years";
      }
      if (contract && value) return true;
    }
    // A row of a matrix, or of a table by delta.
    return (byMaturity || contract) && [...fields.keys()].filter((name) => /\d/.test(name)).length >= 2;
  }

  function inherit(fields: Fields): Fields {
    const best = new Map<Fact, { rank: number; cell: Cell }>();
    for (const [path, raw] of fields) {
      for (const { fact, rank } of factsOfPath(path)) {
        const cell = factCell(fact, raw);
        if (cell !== undefined && rank < (best.get(fact)?.rank ?? Infinity)) best.set(fact, { rank, cell });
      }
    }
    return new Map([...best].map(([fact, { cell }]) => [INHERITED + fact, cell]));
  }

  const inheritKey = memoised((key: string): [string, Cell] | undefined => {
    if (symbolIn(key)) return [`${INHERITED}symbol`, key];
    if (findDate(key, () => "month-first")) return [`${INHERITED}expiry`, key];
    if (isNumeric(key)) return [`${INHERITED}strike`, key];
    const side = /^(call|put)(s|[A-Z_]|$)/.exec(key)?.[1] ?? /^(call|put)s?$/i.exec(key)?.[1];
    return side ? [`${INHERITED}type`, side] : undefined;
  });

  const isAxis = (key: string): boolean =>
    vocabulary(key).some(({ role }) => /^(strike|moneyness|expiry|days|years)$/.test(role));
  return {
    isRow,
    inherit,
    inheritKey,
    matrixOf: (object) => matrixOf(object, isAxis) ?? labelledMatrixOf(object),
    titlesOf: (inherited) => [...inherited].map(([name, cell]) => [name.slice(INHERITED.length), cell]),
  };
}

/** The part of a value that gives a fact. One text may give two, as "LAST TRADE: $214.75 (AS OF JUN 3, 2026)" does. */
function factCell(fact: Fact, value: Cell): Cell | undefined {
  const text = String(value);
  if (text === "") return undefined;
  if (fact === "underlying") return isNumeric(value) ? undefined : value;
  if (fact === "quoteDate")
    return /as of ([^)]+)/i.exec(text)?.[1] ?? (isNumeric(value) && Number(value) < 1e7 ? undefined : value);
  if (fact !== "spot") return value;
  return isNumeric(value) ? (Number(value) === 0 ? undefined : value) : /: \$?([\d,.]+) \(/.exec(text)?.[1];
}
