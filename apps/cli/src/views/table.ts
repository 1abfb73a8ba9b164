import { asText } from "../io/terminal";

const NUMERIC = /^([-+]?[\d.,]+(e[-+]?\d+)?%?|-|)$/;

/** Lines of aligned columns under a header. Columns of numbers are set to the right. */
export function table(header: readonly string[], rows: readonly (readonly string[])[]): string[] {
  const toRight = header.map((_, j) => rows.every((row) => NUMERIC.test(row[j] ?? "")));
  return align([header, ...rows], toRight);
}

/** Lines of labels with their values. */
export function labelled(rows: readonly (readonly string[])[]): string[] {
  return align(rows, []);
}

function align(rows: readonly (readonly string[])[], toRight: boolean[]): string[] {
  const cells = rows.map((row) => row.map(asText));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [j, cell] of row.entries())
      if (toRight[j] || j < row.length - 1) widths[j] = Math.max(widths[j] ?? 0, cell.length);
  }
  const pad = (cell: string, j: number): string => (toRight[j] ? cell.padStart(widths[j]) : cell.padEnd(widths[j]));
  return cells.map((row) => row.map(pad).join("  ").trimEnd());
}
