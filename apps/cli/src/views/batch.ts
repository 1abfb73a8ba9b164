import { TEXT_COLUMNS } from "../batch/rows";
import { figure, percent } from "./numbers";
import { table } from "./table";

const HIDDEN = [
  "exercise",
  "model",
  "inside_spread",
  "expiries",
  "converged",
  "model_file",
  "warnings",
  "error",
  "key",
];

/** The rows as objects, with numbers as numbers and without empty cells. */
export function batchJson(header: string[], rows: string[][]): object[] {
  const value = (name: string, cell: string): unknown => {
    if (TEXT_COLUMNS.includes(name)) return cell;
    if (name === "converged") return cell === "true";
    const numbers = cell.replace(/^'/, "").split(" ").map(Number);
    return numbers.length === 1 ? numbers[0] : numbers;
  };
  const camelCase = (name: string): string => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
  return rows.map((cells) =>
    Object.fromEntries(
      header.flatMap((name, j) => (cells[j] === "" ? [] : [[camelCase(name), value(name, cells[j])]])),
    ),
  );
}

/** The main columns, for reading. */
export function batchTable(header: string[], rows: string[][]): string[] {
  const shown = header.filter((name) => !HIDDEN.includes(name));
  const show = (name: string, cell: string): string => {
    if (cell === "" || TEXT_COLUMNS.includes(name) || name === "quotes") return cell;
    if (name === "rmse") return percent(Number(cell), 3);
    const numbers = cell.replace(/^'/, "").split(" ").map(Number);
    return numbers.map((number) => (name === "spot" ? figure(number, 7) : number.toFixed(4))).join("/");
  };
  const cell = (cells: string[], name: string): string => cells[header.indexOf(name)];
  return table(
    [...shown, ""],
    rows.map((cells) => [
      ...shown.map((name) => show(name, cell(cells, name))),
      cell(cells, "error") ? "error" : cell(cells, "warnings") ? "warnings" : "",
    ]),
  );
}
