import { unreadable } from "../findings";
import { checkLimit } from "../limits";

/** A parsed JSON object. */
export type JsonObject = Record<string, unknown>;

/** The rows of a table stored by columns, or as `columns` and `data`, as data-frame libraries write them. */
export function recordsOfColumns(object: JsonObject): JsonObject[] | undefined {
  const { columns, data } = object;
  const record = (names: unknown[], cell: (i: number) => unknown): JsonObject =>
    Object.fromEntries(names.map((name, i) => [String(name), cell(i)]));
  if (isScalarList(columns) && Array.isArray(data) && data.every(isScalarList)) {
    checkLimit("cells", columns.length * data.length);
    return data.map((row) => record(columns, (i) => row[i]));
  }
  const names: string[] = [];
  const lists: unknown[][] = [];
  for (const name in object) {
    const value = object[name];
    if (isScalar(value)) continue;
    const list = isObject(value) && isNumbered(value) ? Object.values(value) : value;
    if (!isScalarList(list) || list.length !== (lists[0] ?? list).length) return undefined;
    names.push(name);
    lists.push(list);
  }
  return lists.length > 1 ? lists[0].map((_, row) => record(names, (i) => lists[i][row])) : undefined;
}

function isNumbered(object: JsonObject): boolean {
  for (const key in object) return /^\d+$/.test(key);
  return false;
}

/** A matrix as data-frame libraries write it, with its labels as keys, or as `columns` and `index`; as a grid. */
export function labelledMatrixOf(object: JsonObject): unknown[][] | undefined {
  const isLabel = (name: unknown): boolean => /^\d/.test(String(name));
  const { columns, index, data } = object;
  if (isScalarList(columns) && isScalarList(index) && Array.isArray(data) && data.every(isScalarList)) {
    return columns.every(isLabel) ? [["", ...columns], ...data.map((row, i) => [index[i], ...row])] : undefined;
  }
  const labels = new Set<string>();
  for (const name in object) {
    const cells = object[name];
    if (!isLabel(name) || !isObject(cells)) return undefined;
    for (const label in cells) {
      if (!isLabel(label) || !isScalar(cells[label])) return undefined;
      labels.add(label);
    }
  }
  const rows = Object.entries(object as Record<string, JsonObject>);
  if (rows.length < 2 || labels.size < 2) return undefined;
  checkLimit("cells", rows.length * labels.size);
  const across = [...labels].sort((a, b) => Number(a) - Number(b) || 0);
  return [["", ...across], ...rows.map(([name, cells]) => [name, ...across.map((label) => cells[label])])];
}

/** A list of lists with its two axes as a grid. A square one is refused, since it reads both ways. */
export function matrixOf(object: JsonObject, isAxis: (key: string) => boolean): unknown[][] | undefined {
  const entries = Object.entries(object);
  const isMatrix = (value: unknown): value is unknown[][] =>
    Array.isArray(value) && value.length > 0 && value.every(isScalarList);
  const matrices = Object.values(object).filter(isMatrix);
  if (matrices.length !== 1) return undefined;
  const [matrix] = matrices;
  const [down, across] = [matrix.length, matrix[0].length].map((length) => {
    const lists = entries.filter(
      (entry): entry is [string, unknown[]] => isScalarList(entry[1]) && entry[1].length === length,
    );
    return { axis: lists.find(([key]) => isAxis(key)), others: lists.filter(([key]) => !isAxis(key)) };
  });
  if (!down.axis || !across.axis) return undefined;
  if (matrix.length === matrix[0].length) {
    throw unreadable(
      `The matrix in the JSON is square, so either axis may be its rows; save it as CSV with both axes, or as a list of { "maturity", "strike", "vol" }.`,
    );
  }
  const [[rowName, rowLabels], [columnName, columnLabels]] = [down.axis, across.axis];
  return [
    [`${rowName}\\${columnName}`, ...columnLabels, ...down.others.map(([key]) => key)],
    ...matrix.map((row, i) => [rowLabels[i], ...row, ...down.others.map(([, list]) => list[i])]),
    ...across.others.map(([key, list]) => [key, ...list]),
  ];
}

/** Whether a value is neither an object nor an array. */
export function isScalar(value: unknown): boolean {
  return typeof value !== "object" || value === null;
}

/** Whether a value is an array of scalars. */
export function isScalarList(value: unknown): value is unknown[] {
  return Array.isArray(value) && value.every(isScalar);
}

/** Whether a value is an object with keys. */
export function isObject(value: unknown): value is JsonObject {
  return !isScalar(value) && !Array.isArray(value);
}
