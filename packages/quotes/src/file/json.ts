import { unreadable } from "../findings";
import { checkLimit } from "../limits";
import { isObject, isScalar, isScalarList, type JsonObject, labelledMatrixOf, recordsOfColumns } from "./json-shapes";
import type { Cell, Row, Sheet } from "./sheet";

/** An object's scalar fields, with those of the objects inside it under dotted names. */
export type Fields = Map<string, Cell>;

/** What a reader knows of the table that it seeks in nested JSON. */
export interface JsonHints {
  /** Whether these fields make a row, given what the objects around it say. */
  isRow(fields: Fields, inherited: Fields): boolean;
  /** What the fields of an enclosing object say of every row inside it, as more columns. */
  inherit(fields: Fields): Fields;
  /** What a key says of every row under it, as a column and its cell. */
  inheritKey(key: string): [string, Cell] | undefined;
  /** The grid of an object that holds a matrix. */
  matrixOf(object: JsonObject): unknown[][] | undefined;
  /** What the objects around a matrix say, as lines to stand above it. */
  titlesOf(inherited: Fields): Row[];
}

/** Hints for a plain table: every object in a list is a row. */
export const PLAIN_JSON: JsonHints = {
  isRow: () => true,
  inherit: () => new Map(),
  inheritKey: () => undefined,
  matrixOf: () => undefined,
  titlesOf: () => [],
};

/** The rows found in JSON or JSON Lines, as one table, followed by any list of lists as a table of its own. */
export function parseJson(text: string, hints: JsonHints): Sheet[] {
  const columns = new Map<string, number>();
  const rows: Row[] = [];
  const grids: Sheet[] = [];

  function addRow(...parts: Fields[]): void {
    const row: Row = [];
    for (const fields of parts) {
      for (const [name, cell] of fields) {
        const index = columns.get(name) ?? columns.size;
        if (index === columns.size) checkLimit("columns", columns.set(name, index).size);
        while (row.length < index) row.push("");
        row[index] = cell;
      }
    }
    checkLimit("rows", rows.push(row));
    checkLimit("cells", rows.length * columns.size);
  }

  function visit(value: unknown, inherited: Fields, depth: number, listed: boolean): void {
    checkLimit("nesting", depth);
    if (Array.isArray(value)) {
      if (value.length > 1 && value.every(isScalarList)) grids.push(toGrid(value));
      else for (const item of value) visit(item, inherited, depth + 1, true);
    } else if (isObject(value)) {
      const fields: Fields = new Map();
      const children: Child[] = [];
      flatten(value, "", depth, { fields, children, hints });
      if (listed && hints.isRow(fields, inherited)) addRow(inherited, fields);
      else {
        const around = new Map([...inherited, ...hints.inherit(fields)]);
        const records = recordsOfColumns(value);
        const matrix = hints.matrixOf(value);
        if (matrix) grids.push(toGrid([...hints.titlesOf(inherited), ...fields, ...matrix]));
        else if (records) visit(records, around, depth, true);
        else for (const child of children) visitChild(child, around, depth + 1);
      }
    }
  }

  function visitChild({ value, keys, keyed }: Child, inherited: Fields, depth: number): void {
    const said = keys.map(hints.inheritKey).filter((column) => column !== undefined);
    visit(value, said.length > 0 ? new Map([...inherited, ...said]) : inherited, depth, keyed);
  }

  visit(parseLeniently(text), new Map(), 1, false);
  for (const row of rows) while (row.length < columns.size) row.push("");
  return rows.length > 0 ? [{ rows: [[...columns.keys()], ...rows] }, ...grids] : grids;
}

interface Child {
  value: unknown;
  keys: string[];
  /** Whether it is a value of a map from dates, strikes, symbols or row numbers, and so may be a row. */
  keyed: boolean;
}

function flatten(
  object: JsonObject,
  prefix: string,
  depth: number,
  found: { fields: Fields; children: Child[]; hints: JsonHints },
): void {
  checkLimit("nesting", depth);
  for (const key in object) {
    const value = object[key];
    if (isScalar(value)) found.fields.set(prefix + key, toCell(value));
    else {
      const keyed = /^\d|\d{2}/.test(key);
      const isTable = (table: JsonObject): unknown => recordsOfColumns(table) ?? labelledMatrixOf(table);
      if (keyed || Array.isArray(value) || isTable(value as JsonObject)) {
        found.children.push({ value, keys: `${prefix}\n${key}`.split(/\.?\n|\.(?=.*\n)/).filter(Boolean), keyed });
      } else flatten(value as JsonObject, `${prefix}${key}.`, depth + 1, found);
    }
  }
}

/** Python writes NaN and Infinity, which are not JSON; logs and APIs write one value a line. */
function parseLeniently(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    const strict = text.replace(/(?<=[:,[]\s{0,200})(NaN|-?Infinity)(?=\s*[,}\]])/g, "null");
    const lines = strict.split("\n").filter((line) => line.trim());
    for (const candidate of [strict, `[${lines.join(",")}]`]) {
      try {
        return JSON.parse(candidate);
      } catch {}
    }
    const place = /position \d+/.exec(String(cause));
    throw unreadable(`The file is not valid JSON${place ? ` at ${place[0]}` : ""}; download it again.`, cause);
  }
}

function toGrid(rows: unknown[][]): Sheet {
  checkLimit("rows", rows.length);
  for (const row of rows) checkLimit("columns", row.length);
  return { rows: rows.map((row) => row.map(toCell)) };
}

function toCell(value: unknown): Cell {
  return typeof value === "number" ? value : String(value ?? "");
}
