// These run the built command, as books are priced on its worker threads.
import { readdirSync, readFileSync } from "node:fs";
import { priceContract } from "@heston/book";
import { greeks, price } from "@heston/inversion";
import { expect, test } from "vitest";
import { readBook } from "../src/inputs/book";
import { MARKET, MODEL, MODEL_FILE, records, scratch, start } from "./harness";

const { folder, read, write } = scratch();
write("model.json", MODEL_FILE);

test("a mixed book comes back with prices, Greeks, scenarios and totals, and a bad row with its error", async () => {
  write(
    "book.csv",
    [
      "Book as of 2 January",
      "",
      "Id;Style;Call/Put;Strike;Expiry;Qty;Average;Fixings;Price",
      "007;;C;102,5;6M;10;;;=1+1",
      "008;European;put;95;01.01.2025;-4;;;@x",
      "009;;call;abc;1Y;1;;;",
      "010;Asian;call;100;1Y;2;arithmetic;4;\x1b[2J",
      "011;;call;100;31.12.2023;1;;;",
    ].join("\r\n"),
  );
  const { code, stdout, stderr } = await start(folder, "price model.json book.csv --paths 2000 --scenarios spot=-10%")
    .ended;
  expect(code).toBe(1);
  expect(stderr).toMatch(/row 6: strike is "abc".*row 8: .*before 2024-01-02.*2 of 5 rows/s);
  const [call, put, bad, asian, , total] = records(stdout);

  const option = { type: "call", strike: 102.5, maturity: 0.5 };
  const exact = greeks(MODEL, MARKET, option);
  expect(call).toMatchObject({ Id: "007", Price: "'=1+1", years: "0.5", method: "inversion", error: "" });
  expect(Number(call.model_price)).toBeCloseTo(exact.price, 10);
  expect(Number(call.position_vega)).toBeCloseTo(10 * exact.vega, 8);
  expect(Number(call["pnl spot -10%"])).toBeCloseTo(
    10 * (price(MODEL, { ...MARKET, spot: 90 }, option) - exact.price),
    8,
  );
  expect(Number(put.value)).toBeCloseTo(-4 * price(MODEL, MARKET, { type: "put", strike: 95, maturity: 1 }), 9);
  expect(bad).toMatchObject({ Strike: "abc", model_price: "", error: expect.stringContaining("strike") });
  const average = {
    kind: "asian",
    type: "call",
    strike: 100,
    maturity: 1,
    average: "arithmetic",
    fixings: [0.25, 0.5, 0.75, 1],
  };
  expect(Number(asian.model_price)).toBe(priceContract(MODEL, MARKET, average, { monteCarlo: { paths: 2000 } }).price);
  expect(stdout).not.toContain("\x1b");
  for (const name of ["value", "position_delta", "pnl spot -10%"]) {
    expect(Number(total[name])).toBeCloseTo(
      [call, put, asian].reduce((sum, row) => sum + Number(row[name]), 0),
      9,
    );
  }
});

test("a large book has the same bytes on one thread and on three, and its JSON agrees", async () => {
  const rows = Array.from(
    { length: 6000 },
    (_, i) => `${i % 2 ? "call" : "put"},${60 + (i % 797) / 10},${1 + (i % 7)}M,${(i % 5) - 2}`,
  );
  write("large.csv", `type,strike,maturity,quantity\n${rows.join("\n")}`);
  await start(folder, "price model.json large.csv --workers 1 --out one.csv").ended;
  const { code, stdout } = await start(folder, "price model.json large.csv --workers 3 --out three.csv --json").ended;
  expect(code).toBe(0);
  expect(read("three.csv") === read("one.csv")).toBe(true);
  const { positions, totals } = JSON.parse(stdout);
  expect(positions[5999].input).toEqual({ type: "call", strike: "102", maturity: "1M", quantity: "2" });
  expect(positions[5999].price).toBeCloseTo(price(MODEL, MARKET, { type: "call", strike: 102, maturity: 1 / 12 }), 10);
  expect(totals.value).toBeCloseTo(
    positions.reduce((sum, { value }) => sum + value, 0),
    7,
  );
});

test("a book of several pages keeps its order, and each bad row its place", async () => {
  const bad = [0, 3999, 4000, 12_000];
  const terms = (i) => ({ type: i % 3 ? "call" : "put", strike: 80 + (i % 401) / 10, maturity: (1 + (i % 5)) / 4 });
  const rows = Array.from({ length: 12_001 }, (_, i) => {
    const { type, strike, maturity } = terms(i);
    return `row-${i},${type},${bad.includes(i) ? -strike : strike},${maturity}`;
  });
  write("pages.csv", `id,type,strike,maturity\n${rows.join("\n")}`);
  const { code, stderr } = await start(folder, "price model.json pages.csv --no-greeks --out pages-out.csv").ended;
  expect(code).toBe(1);
  expect(stderr).toMatch(/row 2: .*row 4001: .*row 4002: .*row 12002: .*4 of 12,001 rows/s);
  const priced = records(read("pages-out.csv"));
  expect(priced.pop().id).toBe("TOTAL");
  expect(priced.map(({ id }) => id)).toEqual(rows.map((_, i) => `row-${i}`));
  expect(priced.flatMap(({ error }, i) => (error ? i : []))).toEqual(bad);
  const misses = priced.map((row, i) => (row.error ? 0 : Math.abs(row.price / price(MODEL, MARKET, terms(i)) - 1)));
  expect(Math.max(...misses)).toBeLessThan(1e-11);
});

test("a large book that cannot be read ends the command, and leaves no file", async () => {
  write("no-maturity.csv", `type,strike\n${"call,100\n".repeat(30_000)}`);
  const { code, stderr } = await start(folder, "price model.json no-maturity.csv --out nothing.csv").ended;
  expect([code, stderr]).toEqual([1, expect.stringContaining("no maturity column")]);
  expect(readdirSync(folder).filter((name) => /nothing|\.tmp$/.test(name))).toEqual([]);
});

const positionsOf = async (text, settings) => {
  const book = await readBook(
    { bytes: new TextEncoder().encode(text), label: "book" },
    { defaults: {}, quoteDate: "2024-01-02", ...settings },
  );
  return book.text.map((_, row) => book.positionAt(row));
};
const SHORT_PUT = { contract: { kind: "european", type: "put", strike: 90, maturity: 0.2 }, quantity: -300 };

test.each([
  ["a side and a multiplier", "Side,Right,Strike Price,DTE,Lots,Multiplier\nSell,P,90,73,3,100"],
  ["a direction that is a side", "direction\ttype\tK\tT\tsize\nshort\tPUT\t90\t0.2\t300"],
  ["a side that is a type", "side,strike,expiration,position\nput,90,20240315,-300"],
  ["a spreadsheet's number for a date", "type,strike,expiry,quantity\nput,90,45366,-300"],
  ["zeros where terms do not apply", "type,strike,maturity,quantity,rebate,underlying\nput,90,73D,-300,0,SPX"],
  ["a last row of totals", "id,type,strike,maturity,quantity\na,put,90,0.2,-300\nTotal,,,,-300"],
  ["JSON positions", JSON.stringify([SHORT_PUT])],
  ["flat JSON", JSON.stringify([{ ...SHORT_PUT.contract, quantity: -300 }])],
  [
    "--columns and a flag for a missing column",
    "Basis,Laufzeit,Menge\n90,0.2,-300",
    { columns: { strike: "Basis", maturity: "Laufzeit", quantity: "Menge" }, defaults: { type: "put" } },
  ],
])("a book can have %s", async (_, text, settings) => {
  expect(await positionsOf(text, settings)).toEqual([SHORT_PUT]);
});

test("a row reads the same after similar rows as it does alone", async () => {
  const header = "kind,type,strike,maturity,barrier,direction,knock,quantity";
  const rows = [
    ",put,90,1,,,,1",
    ",put,95,1,,,,2",
    ",call,95,1,,,,2",
    ",put,0,1,,,,2",
    ",put,,1,,,,2",
    ",put,95,1,80,down,out,2",
    ",put,96,1,81,down,out,2",
    "lookback,put,,1,,,,1",
    "lookback,put,97,1,,,,1",
    "lookback,put,,1,,,,1",
    "vix-future,,0,1,,,,1",
    "vix-future,,20,1,,,,1",
  ];
  const alone = await Promise.all(rows.map((row) => positionsOf(`${header}\n${row}`)));
  expect(await positionsOf([header, ...rows].join("\n"))).toEqual(alone.flat());
});

test("a workbook's dates are maturities", async () => {
  const book = await readBook(
    { bytes: readFileSync(new URL("fixtures/book.xlsx", import.meta.url)), label: "book" },
    { defaults: {}, quoteDate: "2024-01-02" },
  );
  expect(book.positionAt(0)).toEqual(SHORT_PUT);
});

test.each([
  ["no type", "strike,maturity,quantity\n90,1,1", /needs type/],
  ["a term of another kind", "kind,type,strike,maturity,barrier\namerican,put,90,1,80", /takes no barrier/],
  ["a quantity that is not a number", "type,strike,maturity,quantity\nput,90,1,#REF!", /quantity is "#REF!"/],
  ["too many cells", "type,strike,maturity\nput,1,000,1\nput,90,1", /more cells/],
  ["a side against its sign", "side,type,strike,maturity,quantity\nbuy,put,90,1,-1", /quantity is negative/],
  ["days under the name of a maturity", "type,strike,maturity\nput,90,180", /180 years/],
])("a row with %s is refused, not guessed at", async (_, text, message) => {
  expect((await positionsOf(text))[0].message).toMatch(message);
});
