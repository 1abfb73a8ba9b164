import { isNothing } from "../cells/numbers";
import { type Cell, isBlank, type Row, type Rows, rowsIn, textOf } from "../file/sheet";
import { unreadable } from "../findings";
import { count, groupBy } from "../statistics";
import { gridOf, marketColumns, transposed } from "./grid";
import { isTextRow } from "./header";
import { type Entry, entryOf, type Run, type Source } from "./run";
import { isMaturity, maturityReader, volReader } from "./units";
import { keyOf, meaningsOf } from "./vocabulary";

/** What a column of a table by delta holds. */
interface DeltaColumn {
  kind: "atm" | "rr" | "bf" | "call" | "put";
  /** As a fraction; zero at the money. */
  delta: number;
  /** Whether it is the bid or the ask of a pair of columns. */
  oneSided: boolean;
}

const MAX_TITLE_ROWS = 50;
/** Currency vols are low: an at-the-money 2 is 2%, not 200%. */
const LARGEST_FRACTION_VOL = 1.5;
const KINDS: [DeltaColumn["kind"], RegExp][] = [
  ["rr", /^(rr|r|riskrev(ersal)?)$/],
  ["bf", /^(bf|b|(butter|b)?fly|str(angle)?|st|ms)$/],
  ["call", /^c(all)?$/],
  ["put", /^p(ut)?$/],
];

/** Vols by delta, as currencies are quoted: at the money with risk reversals and butterflies, or calls and puts. */
export function readDeltaTable(sheetRows: Rows, source: Source): Run[] | undefined {
  const rows = rowsIn(sheetRows);
  for (let at = 0; at < Math.min(rows.length - 1, MAX_TITLE_ROWS); at++) {
    const across = namesSmile(rows[at]);
    const maturities = !across && count(rows[at], (cell) => isMaturity(cell, source)) >= 2;
    const labels = rows.slice(at + 1, at + MAX_TITLE_ROWS).map((row) => row.find((cell) => !isBlank(cell)) ?? "");
    if (!across && !(maturities && namesSmile(labels))) continue;
    const twoRows = across && isTextRow(rows[at + 1]);
    const { grid, remarks } = gridOf(twoRows ? rows.with(at, joinedHeader(rows[at], rows[at + 1])) : rows, at);
    if (grid.length < 2) continue;
    source.remarks.push(...remarks);
    return readUpright(across ? grid : transposed(grid), source);
  }
  return undefined;
}

function namesSmile(names: Row): boolean {
  return count(names.map(deltaColumn), (column) => column && column.kind !== "atm") >= 2;
}

/** "25D RR" above "Bid" and "Ask" names both. */
function joinedHeader(upper: Row, lower: Row): Row {
  let group: Cell = "";
  return Array.from({ length: Math.max(upper.length, lower.length) }, (_, i) => {
    if (!isBlank(upper[i])) group = upper[i];
    if (/^(bid|ask|offer|mid|spread)$/.test(keyOf(lower[i] ?? ""))) return `${group} ${lower[i]}`;
    return isBlank(upper[i]) ? (lower[i] ?? "") : upper[i];
  });
}

function deltaColumn(header: Cell): DeltaColumn | undefined {
  const key = keyOf(header).replace(/(mid|vol(atility)?|iv|sigma|pct|percent)/g, "");
  const name = key.replace(/(bid|ask|offer)$/, "");
  const oneSided = name !== key;
  if (/^(atm(f|dns)?|dns|50d(elta)?|atthemoney)$/.test(name)) return { kind: "atm", delta: 0, oneSided };
  const [, before, size, after] =
    /^([a-z]*?)(?:delta|d|δ)?(\d\d?)(?:delta|d|δ)?([a-z]*?)(?:eur|usd|gbp)?$/.exec(name) ?? [];
  const kind = size && KINDS.find(([, spelling]) => spelling.test(before + after))?.[0];
  return kind && Number(size) > 0 ? { kind, delta: Number(size) / 100, oneSided } : undefined;
}

function readUpright([header, ...body]: Row[], source: Source): Run[] | undefined {
  const columns = header.map(deltaColumn);
  const isLabels = (i: number): boolean =>
    !columns[i] && count(body, (row) => isMaturity(row[i], source)) > body.length / 2;
  const named = header.map((name) => meaningsOf(name).find(({ role }) => /^(expiry|days|years)$/.test(role))?.role);
  const indices = [...header.keys()].filter(isLabels);
  const labelAt = indices.find((i) => named[i]) ?? indices.find((i) => meaningsOf(header[i]).length === 0);
  if (labelAt === undefined) return undefined;
  const rows = body.filter((row) => isMaturity(row[labelAt], source));
  const unit =
    named[labelAt] === "days" || named[labelAt] === "years" ? (named[labelAt] as "days" | "years") : undefined;
  const maturity = maturityReader(
    header[labelAt],
    rows.map((row) => row[labelAt]),
    source,
    unit,
  );
  const market = marketColumns(
    header.with(labelAt, "").toSpliced(0, 0, ""),
    rows.map((row) => ["", ...row]),
    source,
  );

  const level = columns.findIndex((column) => column && column.kind !== "rr" && column.kind !== "bf");
  if (level < 0)
    throw unreadable("The table has risk reversals and butterflies but no at-the-money vols; add a column ATM.");
  const levels = rows.map((row) => row[level]).filter((cell) => !isNothing(cell));
  const vol = volReader(header[level], levels, source, LARGEST_FRACTION_VOL);
  const groups = groupBy(columns.keys(), (i) => `${columns[i]?.kind} ${columns[i]?.delta}`);
  const wings = [...new Set(columns.flatMap((column) => (column?.delta ? [column.delta] : [])))];

  return rows.map((row): Run => {
    /** The mid, or else the mean of the bid and the ask; undefined if there is no such column. */
    const quote = (kind: DeltaColumn["kind"], delta: number): number | undefined => {
      const all = groups.get(`${kind} ${delta}`);
      const used = all?.some((i) => !columns[i]?.oneSided) ? all.filter((i) => !columns[i]?.oneSided).slice(0, 1) : all;
      return used?.reduce((sum, i) => sum + vol(row[i]) / used.length, 0);
    };
    const atm = quote("atm", 0);
    const entries = wings.flatMap((delta) => wingEntries(delta, atm ?? NaN, quote));
    if (atm !== undefined) entries.push(entryOf({ vol: atm, pillar: { delta: 0 } }));
    const underlying = textOf(row[header.findIndex((name) => /^(ccy|currency)?pair$/.test(keyOf(name)))]) || undefined;
    return { source, entries, underlying, ...market(["", ...row]), ...maturity(row[labelAt]) };
  });
}

/** The risk reversal is the call's vol less the put's, and the butterfly their mean less the at-the-money vol. */
function wingEntries(
  delta: number,
  atm: number,
  quote: (kind: DeltaColumn["kind"], delta: number) => number | undefined,
): Entry[] {
  const [riskReversal, butterfly] = [quote("rr", delta), quote("bf", delta)];
  return [-1, 1].flatMap((sign) => {
    const direct = quote(sign > 0 ? "call" : "put", delta);
    if (direct !== undefined) return [entryOf({ vol: direct, pillar: { delta: sign * delta } })];
    if (riskReversal === undefined && butterfly === undefined) return [];
    const strangle = { atm, butterfly: butterfly ?? NaN };
    const vol = atm + strangle.butterfly + (sign * (riskReversal ?? NaN)) / 2;
    return [entryOf({ vol, pillar: { delta: sign * delta, strangle } })];
  });
}
