// A small market with known vols, and a writer for each layout. Whatever the layout, the same vols must come back.
import { blackPrice } from "@heston/black";
import { strToU8, zipSync } from "fflate";
import { expect } from "vitest";
import { buildSurface, readChain } from "../src/index";

export const MARKET = { spot: 4000, rate: 0.04, dividendYield: 0.015 };
export const QUOTE_DATE = "2024-03-13";
export const EXPIRIES = [
  { date: "2024-04-26", days: 44 },
  { date: "2024-06-28", days: 107 },
  { date: "2024-12-27", days: 289 },
];
export const STRIKES = [3700, 3800, 3900, 4000, 4100, 4200, 4300];

export const forwardAt = (T) => 4000 * Math.exp(0.025 * T);
export const trueVol = (strike, T) => 0.2 + 0.02 * T - 0.3 * Math.log(strike / 4000);

function option(type, strike, { date, days }) {
  const maturity = days / 365;
  const vol = trueVol(strike, maturity);
  const price = blackPrice(vol, MARKET, { type, strike, maturity });
  const [y, m, d] = date.split("-");
  const letter = type[0].toUpperCase();
  const month = "JanFebMarAprMayJunJulAugSepOctNovDec".slice(3 * m - 3, 3 * m);
  const [bid, mid, ask] = [price - 0.5, price, price + 0.5].map((value) => Number(value.toFixed(4)));
  const occ = `SPXW${y.slice(2)}${m}${d}${letter}0${strike}000`;
  return {
    type,
    letter,
    strike,
    date,
    days,
    maturity,
    y,
    m,
    d,
    month,
    bid,
    mid,
    ask,
    occ,
    vol: Number(vol.toFixed(7)),
  };
}

/** Each strike's call and put, by expiry. */
export const TABLES = EXPIRIES.map((expiry) =>
  STRIKES.map((strike) => ({ c: option("call", strike, expiry), p: option("put", strike, expiry) })),
);
export const PAIRS = TABLES.flat();
export const OPTIONS = PAIRS.flatMap(({ c, p }) => [c, p]);
export const CALLS = PAIRS.map(({ c }) => c);

export const lines = (...parts) => `${parts.flat(Infinity).join("\n")}\n`;

export async function surfaceOf(input, settings = {}, filters = {}) {
  return buildSurface(await readChain(input, settings), filters);
}

export function expectWorld(surface, expiries = EXPIRIES) {
  expect(surface.quotes).toHaveLength(expiries.length * STRIKES.length);
  surface.quotes.forEach(({ strike, maturity, vol }, i) => {
    expect(strike).toBeCloseTo(STRIKES[i % STRIKES.length], 6);
    expect(maturity * 365).toBeCloseTo(expiries[Math.floor(i / STRIKES.length)].days, 4);
    expect(vol).toBeCloseTo(trueVol(strike, maturity), 5);
  });
  for (const { forward, maturity } of surface.expiries) expect(forward).toBeCloseTo(forwardAt(maturity), 2);
}

/** The settings that reading asks for. */
export async function missingFrom(input, settings = {}) {
  const error = await readChain(input, settings).catch((thrown) => thrown);
  expect(error.code).toBe("missing-input");
  return error.missing.map(({ setting }) => setting).sort();
}

/** A minimal .xlsx of the named sheets. */
export function workbook(sheets, extraParts = {}) {
  const names = Object.keys(sheets);
  const relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
  const cell = (value, r) =>
    typeof value === "number"
      ? `<c r="${r}"><v>${value}</v></c>`
      : `<c r="${r}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const row = (cells, i) =>
    `<row r="${i + 1}">${cells.map((value, j) => cell(value, `${String.fromCharCode(65 + j)}${i + 1}`)).join("")}</row>`;
  const parts = {
    "xl/workbook.xml": `<workbook ${main} xmlns:r="${relationships}"><sheets>${names.map((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="rId${i}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${names.map((_, i) => `<Relationship Id="rId${i}" Type="${relationships}/worksheet" Target="worksheets/sheet${i}.xml"/>`).join("")}</Relationships>`,
    ...Object.fromEntries(
      names.map((name, i) => [
        `xl/worksheets/sheet${i}.xml`,
        `<worksheet ${main}><sheetData>${sheets[name].map(row).join("")}</sheetData></worksheet>`,
      ]),
    ),
    ...extraParts,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])));
}
