import { describe, expect, test } from "vitest";
import { readChain } from "../src/index";
import { forwardAt, lines, missingFrom, OPTIONS, QUOTE_DATE, TABLES } from "./world";

const vols = (labels) =>
  lines(
    "Expiry,Strike,IV",
    labels.map((label) => [90, 100, 110].map((strike) => `${label},${strike},0.2`)),
  );
const matrix = (labels) =>
  lines(
    "Expiry,3900,4000,4100",
    labels.map((label) => `${label},21,20,19`),
  );
const datesOf = async (text, spot) =>
  (await readChain(text, { quoteDate: QUOTE_DATE, spot })).expiries.map(({ date }) => date);

describe("expiries with a month and one number", () => {
  test.each([
    ["Apr-24 Jun-24 Dec-25", ["2024-04-19", "2024-06-21", "2025-12-19"]],
    ["Apr26 Dec20 Jan17", ["2024-04-26", "2024-12-20", "2025-01-17"]],
    ["15-Mar 21-Jun", ["2024-03-15", "2024-06-21"]],
  ])("%s are told by the calendar", async (labels, dates) => {
    expect(await datesOf(vols(labels.split(" ")), 100)).toEqual(dates);
    expect(await datesOf(matrix(labels.split(" ")), 4000)).toEqual(dates);
  });

  test.each(["Jun-24", "Dec20 Jan17 Jan16"])("%s are refused, not guessed", async (labels) => {
    await expect(datesOf(vols(labels.split(" ")), 100)).rejects.toThrow(/lack a year or a day/);
  });

  test("need the quote date, and nothing else", async () => {
    expect(await missingFrom(vols(["Apr 26", "Jun 28"]), { spot: 100 })).toEqual(["quoteDate"]);
  });
});

test("vols at strikes far from the spot need a unit", async () => {
  const text = "days,strike,vol\n30,3900000,0.21\n30,4000000,0.2\n30,4100000,0.19";
  expect(await missingFrom(text, { spot: 4000 })).toEqual(["strikeUnit"]);
});

test("a caption gives calls alone their forward and rate", async () => {
  const tables = TABLES.map((table) => {
    const { date, days, maturity } = table[0].c;
    const rows = table.map(({ c }) => `${c.strike},${c.bid},${c.ask}`);
    return [`${date} (${days}d); R 4.00; IFwd ${forwardAt(maturity)},,`, rows];
  });
  const chain = await readChain(lines("Strike,Bid,Ask", tables));
  expect(chain.quoteDate).toBe(QUOTE_DATE);
  expect(chain.expiries.map(({ forward, rate }) => [forward, rate])).toEqual(
    TABLES.map(([{ c }]) => [forwardAt(c.maturity), 0.04]),
  );
});

test.each([
  ["data/AAPL_options.csv", "american"],
  ["SPX_options.csv", "european"],
  ["my_options.csv", "european"],
])("with no ticker in it, %s is %s", async (fileName, exercise) => {
  const rows = OPTIONS.map((o) => `${o.days},${o.strike},${o.type},${o.bid},${o.ask}`);
  expect((await readChain(lines("days,strike,type,bid,ask", rows), { fileName })).exercise).toBe(exercise);
});

test("a history of prices is said to be one", async () => {
  await expect(readChain("Date,Open,Close\n2024-03-12,100,101\n2024-03-13,101,99")).rejects.toThrow(/history/);
});

test("a square matrix in JSON is refused for that reason", async () => {
  const row = [0.21, 0.2, 0.19];
  const text = JSON.stringify({ maturities: [0.5, 1, 2], strikes: [90, 100, 110], vols: [row, row, row] });
  await expect(readChain(text, { spot: 100 })).rejects.toThrow(/square/);
});

test("stacked matrices are not read as prices above vols", async () => {
  const file = "Calls\nT,90,100,110\n3M,11,4,1\n1Y,14,8,4\nPuts\nT,90,100,110\n3M,,5,11\n1Y,6,8,14\n";
  await expect(readChain(file, { spot: 100 })).rejects.toThrow(/prices and the other like vols/);
});
