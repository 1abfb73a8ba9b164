import { HestonError } from "@heston/core";
import { orderEvidence } from "../cells/dates";
import { detectFormats } from "../cells/formats";
import { isNumeric } from "../cells/numbers";
import { decodeFile } from "../file/decode";
import { type FileContents, isBlank, type Row, rowsIn, type Sheet, someRow, textOf } from "../file/sheet";
import { type Findings, listOf, MissingInputError, mergeFindings, printable, quoted, unreadable } from "../findings";
import type { ChainSettings } from "../settings";
import { longest } from "../statistics";
import { readDeltaTable } from "./delta";
import { isTextRow, namesQuotes, sameHeader, VALUE_ROLES, vocabularyFor } from "./header";
import { chainHints } from "./json-hints";
import { readList } from "./list";
import { readMatrix } from "./matrix";
import type { Layout, Run, Source } from "./run";

/** Each sheet is read by the first of these that knows it. */
const LAYOUTS: Layout[] = [readList, readDeltaTable, readMatrix];
const MAX_TITLE_ROWS = 200;
const HISTORY_HEADER = /close|^\s*(open|\^[a-z]+|vix|spx)\s*$/i;

/** The quotes in every sheet of a file. Throws if it holds none. */
export async function readFile(contents: FileContents, settings: ChainSettings): Promise<Run[]> {
  const sheets = await decodeFile(contents, settings, chainHints(vocabularyFor(settings.columns)));
  const shared: Findings = mergeFindings();
  const formats = detectFormats(sheets, settings, shared);
  const read = sheets.map(({ name: sheetName, rows }) => {
    for (const layout of LAYOUTS) {
      const { fileName } = settings;
      const source: Source = {
        fileName,
        sheetName,
        settings,
        formats,
        findings: mergeFindings(),
        fileFindings: shared,
        remarks: [],
        unreadable: 0,
      };
      const runs = layout(rows, source)?.filter(({ entries }) => entries.length > 0);
      if (runs?.length) return runs;
    }
    return [];
  });
  checkMappedColumns(sheets, settings);
  if (read.every((runs) => runs.length === 0)) throw await noQuotes(contents, sheets, settings);
  const passedOver = sheets.filter(
    ({ name, rows }, i) => name && read[i].length === 0 && someRow(rows, (row) => row.some(isNumeric)),
  );
  if (passedOver.length > 0)
    shared.notes.push(`Sheets without quotes: ${listOf(passedOver.map(({ name }) => name ?? ""))}.`);
  const runs = read.flat();
  releaseRows(sheets, runs);
  return runs;
}

/** The formats hold on to every cell, in case a title's date reads both ways. Where none does, that memory is freed. */
function releaseRows(sheets: Sheet[], runs: Run[]): void {
  const lines = [...new Set(runs.map(({ source }) => source))].flatMap(({ remarks }) => remarks);
  const captions = new Set(runs.map(({ caption }) => caption));
  if ([...lines, ...captions].some((row) => row?.some(orderEvidence))) return;
  for (const sheet of sheets) sheet.rows = [];
}

function checkMappedColumns(sheets: Sheet[], { columns = {} }: ChainSettings): void {
  const names = sheets.flatMap(({ rows }) => rowsIn(rows, 0, MAX_TITLE_ROWS).filter(isTextRow).flat());
  for (const [name, header] of Object.entries(columns)) {
    if (header === undefined || names.length === 0 || names.some((cell) => sameHeader(header, cell))) continue;
    const message = `columns.${name} is ${quoted(header)}, but the file's headers are ${listOf(likeliestHeader(sheets), 40)}.`;
    throw new HestonError("invalid-argument", message);
  }
}

function likeliestHeader(sheets: Sheet[]): Row {
  const rows = sheets.flatMap((sheet) => rowsIn(sheet.rows, 0, MAX_TITLE_ROWS).filter(isTextRow));
  return longest(rows.map((row) => row.filter((cell) => !isBlank(cell))));
}

async function noQuotes(contents: FileContents, found: Sheet[], settings: ChainSettings): Promise<HestonError> {
  const sheets = found.length > 0 ? found : await decodeFile(contents, settings);
  const header = likeliestHeader(sheets);
  const vocabulary = vocabularyFor(settings.columns);
  const file = settings.fileName ? printable(settings.fileName.replace(/^.*[\\/]/, "")) : "the file";
  const hasNumbers = sheets.some(({ rows }) => someRow(rows, (row) => row.some(isNumeric)));
  if (header.length === 0) {
    return unreadable(
      `There is no table of quotes in ${file}; it needs a header row, such as strike,expiry,type,bid,ask.`,
    );
  }
  if (!hasNumbers && namesQuotes(header, vocabulary))
    return unreadable(`There are no quotes under the header of ${file}.`);
  const roles = header.flatMap(vocabulary).map(({ role }) => role);
  const hasContracts = roles.some((role) => /^(strike|moneyness|delta|expiry|days|years|type|bid)$/.test(role));
  if (
    hasNumbers &&
    !hasContracts &&
    roles.includes("quoteDate") &&
    header.some((name) => HISTORY_HEADER.test(`${name}`))
  ) {
    return unreadable(
      `The table in ${file} looks like a history of prices, with no strikes or expiries; read it with heston estimate (readHistory).`,
    );
  }
  const lacking = [
    roles.includes("strike") ? [] : ["the strike"],
    roles.some((role) => VALUE_ROLES.includes(role)) ? [] : ["a bid and ask, a price or a vol"],
    roles.some((role) => role === "expiry" || role === "days" || role === "years") ? [] : ["the expiry"],
  ].flat();
  const what = lacking.length > 0 ? lacking.join(", nor for ") : "strikes and prices or vols, with numbers under them";
  const reason = `no column of ${file} is recognised for ${what} (its headers are ${listOf(header.map(textOf), 40)}; name them as in strike=Basis,bid=Geld)`;
  return new MissingInputError([{ setting: "columns", reason }]);
}
