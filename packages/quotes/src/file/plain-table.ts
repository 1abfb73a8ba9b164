import { detectFormats, type Formats } from "../cells/formats";
import { isNumeric } from "../cells/numbers";
import { type Findings, mergeFindings, unreadable } from "../findings";
import type { TableSettings } from "../settings";
import { count, groupBy, longest } from "../statistics";
import { decodeFile } from "./decode";
import { type FileContents, isBlank, isTotal, type Row, rowsIn } from "./sheet";

/** The one table of a file, as wide as its used columns. */
export interface PlainTable {
  header: Row;
  rows: Row[];
  /** Each row's number in the file, from 1. */
  lines: number[];
  /** Why each row cannot be trusted, where it cannot. */
  errors: (string | undefined)[];
  formats: Formats;
  findings: Findings;
}

const MAX_TITLE_ROWS = 100;

const filled = (row: Row): number => count(row, (cell) => !isBlank(cell));

/** Finds the table in a file: past any titles, on the first sheet that has one, without empty rows and columns. */
export async function readPlainTable(contents: FileContents, settings: TableSettings): Promise<PlainTable> {
  const sheets = (await decodeFile(contents, settings)).map((sheet) => ({ ...sheet, rows: rowsIn(sheet.rows) }));
  const candidates = sheets.map((sheet) => ({ sheet, at: headerIndex(sheet.rows) })).filter(({ at }) => at >= 0);
  const withNumbers = candidates.filter(({ sheet }) => sheet.rows.some((row) => row.some(isNumeric)));
  const chosen = withNumbers[0] ?? candidates[0];
  if (!chosen) throw unreadable("The file has no table; it needs a row of column names, with rows under it.");
  const { sheet, at } = chosen;
  const findings = mergeFindings();
  if (withNumbers.length > 1 && sheet.name)
    findings.warnings.push("Only the first sheet with a table is read; --sheet picks another.");
  const header = sheet.rows[at];
  const lines: number[] = [];
  for (let i = at + 1; i < sheet.rows.length; i++) if (!sheet.rows[i].every(isBlank)) lines.push(i + 1);
  if (lines.length > 1 && isTotal(sheet.rows[lines[lines.length - 1] - 1].slice(0, 1))) {
    findings.notes.push(`Row ${lines.pop()} is a total, and is left out.`);
  }
  const errors = lines.map((line) => {
    const row = sheet.rows[line - 1];
    const tooWide = sheet.separator && row.length > header.length && filled(row.slice(header.length)) > 0;
    return tooWide
      ? `Row ${line} has more cells than the header; put quotes around any cell that holds the separator.`
      : undefined;
  });
  const used = [...header.keys()].filter(
    (i) => !isBlank(header[i]) || lines.some((line) => !isBlank(sheet.rows[line - 1][i])),
  );
  // A row of delimited text has no holes, so one that fits needs no copy.
  const fits = (row: Row): boolean => !!sheet.separator && row.length === header.length && row.length === used.length;
  const narrow = (row: Row): Row => (fits(row) ? row : used.map((i) => row[i] ?? ""));
  const rows = lines.map((line) => narrow(sheet.rows[line - 1]));
  return {
    header: narrow(header),
    rows,
    lines,
    errors,
    formats: detectFormats([{ ...sheet, rows }], settings, findings),
    findings,
  };
}

/** The header is the fullest row of text above the first row of data. */
function headerIndex(all: Row[]): number {
  const rows = all.slice(0, MAX_TITLE_ROWS);
  const usual = longest(
    groupBy(
      rows.filter((row) => row.some(isNumeric)),
      filled,
    ).values(),
  );
  const isData = (row: Row): boolean => row.some(isNumeric) && filled(row) > Math.min(2, filled(usual[0]) - 1);
  const end = rows.findIndex(isData);
  const texts = rows.slice(0, end < 0 ? undefined : end).filter((row) => filled(row) > 0 && !row.some(isNumeric));
  const most = Math.max(...texts.map(filled));
  return rows.indexOf(texts.find((row) => filled(row) === most) as Row);
}
