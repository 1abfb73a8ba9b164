import { blackPrice } from "@heston/black";
import { describe, expect, test } from "vitest";
import { MissingInputError, readChain, readChains } from "../src/index";
import { SAMPLES } from "./samples";
import {
  CALLS,
  EXPIRIES,
  expectWorld,
  forwardAt,
  lines,
  missingFrom,
  OPTIONS,
  QUOTE_DATE,
  STRIKES,
  surfaceOf,
  TABLES,
  trueVol,
  workbook,
} from "./world";

const HEADER = "date,ticker,expiry,type,strike,bid,ask";
const rows = (date, ticker = "SPX", shift = 0) =>
  OPTIONS.map((o) => `${date},${ticker},${o.date},${o.type},${o.strike},${o.bid + shift},${o.ask + shift}`);
const oneExpiry = (table, extra = () => "") =>
  table.flatMap(({ c, p }) => [c, p]).map((o) => `${o.type},${o.strike},${o.bid},${o.ask}${extra(o)}`);
const daysOf = (chain) => chain.expiries.map(({ maturity }) => Number((365 * maturity).toFixed(6)));

describe("what is missing", () => {
  test("is named all at once, by flag and as data", async () => {
    const error = await readChain(lines("strike,vol", "90,0.2", "100,0.19", "110,0.2")).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(MissingInputError);
    expect(error.missing.map(({ setting }) => setting)).toEqual(["expiry", "quoteDate", "spot"]);
    expect(error.message).toMatch(/--expiry.*--date.*--spot/s);
  });

  test.each([
    ["dateOrder", "date,expiry,spot,strike,vol\n01/02/2024,03/04/2024,100,100,0.2", { dateOrder: "day-first" }, 62],
    ["decimal", "spot;days;strike;vol\n1.100;62;1.100;20", { decimal: "comma" }, 62],
    ["maturityUnit", "spot,maturity,strike,vol\n100,2,100,0.2", { maturityUnit: "years" }, 730],
    ["strikeUnit", "Spot: 108\n,80,100,120\n62D,25,20,18", { strikeUnit: "price" }, 62],
    [
      "columns",
      "Kurs,Rest,Ausübung,Schwankung\n100,62,100,0.2",
      { columns: { spot: "Kurs", days: "rest", strike: "Ausübung", vol: "Schwankung" } },
      62,
    ],
  ])("%s is asked for, not guessed", async (setting, text, settings, days) => {
    expect(await missingFrom(text)).toEqual([setting]);
    expect(daysOf(await readChain(text, settings))).toEqual([days]);
  });

  test("a mapped header that is not there, and a misspelt setting, are refused", async () => {
    const [text] = SAMPLES["a quote a row.csv"];
    await expect(readChain(text, { columns: { bid: "Geld" } })).rejects.toThrow(/columns.bid is "Geld"/);
    await expect(readChain(text, { date: QUOTE_DATE })).rejects.toThrow(/no field "date"/);
    await expect(readChain(text, { rate: 4 })).rejects.toThrow(/fraction/);
  });
});

describe("mixtures", () => {
  const twoDays = lines(HEADER, rows("2024-03-12", "SPX", 5), rows(QUOTE_DATE));
  const twoNames = lines(HEADER, rows(QUOTE_DATE, "NDX", 5), rows(QUOTE_DATE));

  test("of dates or underlyings are refused, picked from or split", async () => {
    expect(await missingFrom(twoDays)).toEqual(["quoteDate"]);
    expect(await missingFrom(twoDays, { quoteDate: "2024-03-14" })).toEqual(["quoteDate"]);
    expect(await missingFrom(twoNames)).toEqual(["underlying"]);
    expectWorld(await surfaceOf(twoDays, { quoteDate: QUOTE_DATE }));
    expectWorld(await surfaceOf(twoNames, { underlying: "^spx" }));
    const chains = await readChains([{ bytes: twoDays }, { bytes: lines(HEADER, rows(QUOTE_DATE, "NDX")) }]);
    expect(chains.map((chain) => `${chain.underlying} ${chain.quoteDate}`)).toEqual([
      "SPX 2024-03-12",
      "SPX 2024-03-13",
      "NDX 2024-03-13",
    ]);
  });

  test("that no known column tells apart are refused", async () => {
    expect(await missingFrom(twoDays.replace("date", "when"), { quoteDate: QUOTE_DATE })).toEqual(["columns"]);
  });

  test("of times of day give the last, or the one asked for", async () => {
    const text = lines(HEADER, rows(`${QUOTE_DATE} 10:00`, "SPX", 5), rows(`${QUOTE_DATE} 16:00`));
    expectWorld(await surfaceOf(text));
    expect(daysOf(await readChain(text, { quoteDate: `${QUOTE_DATE}T12:00` }))).toEqual([44.25, 107.25, 289.25]);
  });

  test("of roots keep the larger one, and never an adjusted one", async () => {
    const stray = (root, o) => `${o.occ.replace("SPXW", root)},${o.bid + 9},${o.ask + 9}`;
    const text = lines(
      "symbol,bid,ask",
      OPTIONS.map((o) => `${o.occ},${o.bid},${o.ask}`),
      OPTIONS.slice(0, 4).map((o) => stray("SPX", o)),
      "SPX1240517C04000000,1,2",
    );
    const surface = await surfaceOf(text, { quoteDate: QUOTE_DATE });
    expectWorld(surface);
    expect(surface.dropped["other-root"]).toBe(5);
  });

  test("of sheets give the first underlying, with a warning", async () => {
    const sheet = (vol) => [
      ["spot", "days", "strike", "vol"],
      [100, 62, 100, vol],
    ];
    const book = workbook({ "Read me": [["Notes"]], DAX: sheet(0.2), SPX: sheet(0.3) });
    expect((await surfaceOf(book)).warnings[0]).toMatch(/Only DAX is read.*SPX/);
    expect((await surfaceOf(book, { sheet: "spx" })).quotes[0].vol).toBe(0.3);
  });

  test("files with their expiries in their names merge", async () => {
    const files = TABLES.map((table) => {
      const { d, month, y } = table[0].c;
      return { bytes: lines("type,strike,bid,ask", oneExpiry(table)), fileName: `in/chain-${d}-${month}-${y}.csv` };
    });
    expectWorld(await surfaceOf(files, { quoteDate: QUOTE_DATE }));
  });
});

describe("time", () => {
  test.each([
    ["a weekend means Friday's close", "2024-03-17 09:00", "SPXW240322", "2024-03-15", 7],
    ["the evening means the close", "2024-03-15 19:00", "SPXW240322", "2024-03-15", 7],
    ["UTC is moved to New York in summer", "2024-03-15T14:00:00Z", "SPXW240322", "2024-03-15", 7.25],
    ["and in winter, across midnight", "2024-01-05T02:00:00Z", "SPXW240112", "2024-01-04", 8],
    ["Chicago is an hour behind", "03/15/2024 09:00 AM CDT", "SPXW240322", "2024-03-15", 7.25],
    ["monthly index options settle at the open", "2024-03-08", "SPX240315", "2024-03-08", 7 - 6.5 / 24],
    ["an old Saturday expiry is Friday's", "2011-01-14", "IBM110122", "2011-01-14", 7],
  ])("%s", async (_, stamp, series, quoteDate, days) => {
    const chain = await readChain(`date,spot,symbol,bid,ask\n${stamp},100,${series}C00100000,1,2`);
    expect(chain.quoteDate).toBe(quoteDate);
    expect(daysOf(chain)[0]).toBeCloseTo(days, 5);
  });

  test("the file's own vols give a missing expiry, with a warning", async () => {
    const surface = await surfaceOf(
      lines(
        "type,strike,bid,ask,iv",
        oneExpiry(TABLES[0], (o) => `,${o.vol}`),
      ),
      { rate: 0.04 },
    );
    expectWorld(surface, EXPIRIES.slice(0, 1));
    expect(surface.warnings[0]).toMatch(/44 days.*--expiry/);
  });
});

describe("prices in coin", () => {
  // Saturday 20:00 UTC, so half a day lies between the whole days and the expiry at 08:00.
  const stamp = Date.parse("2024-03-16T20:00:00Z");
  const summary = OPTIONS.map(({ type, letter, strike, days, d, month }) => {
    const maturity = (days - 3.5) / 365;
    const forward = forwardAt(maturity);
    const price = blackPrice(trueVol(strike, maturity), { spot: forward }, { type, strike, maturity }) / forward;
    const instrument_name = `ETH-${d}${month.toUpperCase()}24-${strike}-${letter}`;
    return {
      instrument_name,
      bid_price: price - 1e-4,
      ask_price: price + 1e-4,
      creation_timestamp: stamp,
      underlying_price: forward,
      estimated_delivery_price: 4000,
    };
  });
  const expiries = EXPIRIES.map(({ days }) => ({ days: days - 3.5 }));

  test("use the file's forwards", async () => {
    const surface = await surfaceOf(JSON.stringify({ jsonrpc: "2.0", result: summary }));
    expectWorld(surface, expiries);
    expect(surface).toMatchObject({ quoteDate: "2024-03-16", market: { spot: 4000 } });
  });

  test("or those of parity", async () => {
    const text = lines(
      "Instrument,Bid,Ask",
      summary.map((it) => `${it.instrument_name},${it.bid_price},${it.ask_price}`),
    );
    expectWorld(await surfaceOf(text, { quoteDate: "2024-03-16T20:00Z" }), expiries);
  });
});

describe("the spot", () => {
  test("follows from a signed moneyness", async () => {
    const moneyness = (o) => `,${(((o.type === "call" ? 1 : -1) * (4000 - o.strike)) / 40).toFixed(2)}%`;
    expect(
      (await readChain(lines("type,strike,bid,ask,Moneyness", oneExpiry(TABLES[0], moneyness)), { expiry: "44D" }))
        .spot,
    ).toBe(4000);
  });

  test("follows from strikes that are round percentages of it", async () => {
    const strikes = [0.8, 0.9, 0.95, 1, 1.05, 1.1].map((ratio) => (4321.3 * ratio).toFixed(1));
    expect((await readChain(`Tenor,${strikes}\n1M,30,25,22,20,19,19.5`)).spot).toBe(4321.3);
    expect(await missingFrom(`Tenor,${STRIKES}\n1M,30,25,22,20,19,19.5,20`)).toEqual(["spot"]);
  });

  test("of calls alone follows from the deepest, also when the stated one is stale", async () => {
    const calls = (spot) =>
      lines(
        "days,strike,price,spot",
        [60, 65, 70, 72, 75, 78, 80].map((K) => `3,${K},${100 - K},${spot}`),
      );
    expect((await readChain(calls(""))).spot).toBe(100);
    expect(await readChain(calls(99))).toMatchObject({
      spot: 99,
      impliedSpot: 100,
      warnings: [expect.stringContaining("stale")],
    });
    expect(await readChain(calls(99.9))).not.toHaveProperty("impliedSpot");
  });
});

describe("the exercise style", () => {
  test.each([
    ["AAPL", {}, "american"],
    ["^SPX", {}, "european"],
    ["EURUSD", {}, "european"],
    ["AAPL", { exercise: "european" }, "european"],
  ])("of %s with %j is %s, and is said", async (ticker, settings, exercise) => {
    const chain = await readChain(lines(HEADER, rows(QUOTE_DATE, ticker)), settings);
    expect(chain.exercise).toBe(exercise);
    expect(chain.notes.join().toLowerCase()).toContain(`exercise is ${exercise}`);
  });
});

test("a row with a stray separator, or cut short, is counted and not misread", async () => {
  const body = CALLS.map((o) => `${o.days},4000,${o.strike},${o.vol}`);
  const surface = await surfaceOf(lines("days,spot,strike,vol", body, "44,4,000,4400,0.2", "44,4000,45"));
  expect(surface.quotes).toHaveLength(CALLS.length);
  expect(surface.dropped).toEqual({ unreadable: 2 });
  expect(surface.warnings[0]).toContain("23, 24");
});

test("a matrix says which columns it leaves out, and is refused without its maturities", async () => {
  const { warnings } = await readChain("Tenor,9O,95,100,105\n1M,25,22,20,19", { spot: 100 });
  expect(warnings[0]).toContain('"9O"');
  await expect(readChain(",90,95,100,105\n,25,22,20,19\n,24,22,20,19\n,23,22,20,19", { spot: 100 })).rejects.toThrow(
    /no table/,
  );
});

test("a surface stored as JSON reads back, however few its quotes", async () => {
  const stored = { market: { spot: 100, rate: 0.03 }, quotes: [{ maturity: 0.5, strike: 100, vol: 0.2 }] };
  expect(await surfaceOf(JSON.stringify(stored))).toMatchObject({ quotes: stored.quotes, expiries: [{ rate: 0.03 }] });
});

test("the time of the bids dates a chain, not that of its trades", async () => {
  const now = Date.parse("2024-03-13T20:00Z");
  const option = OPTIONS.map(({ occ, bid, ask }, i) => ({
    symbol: occ,
    type: "option",
    bid,
    ask,
    trade_date: now - i * 864e5,
    bid_date: now,
  }));
  expectWorld(await surfaceOf(JSON.stringify({ options: { option } })));
});

test("a matrix whose shortest smile falls steeply all the way still holds vols", async () => {
  const chain = await readChain("Tenor,80,90,100,110\n1W,62,38,16,12\n3M,33,25,18,15\n1Y,27,23,20,18\n", { spot: 100 });
  expect(chain.quotedIn).toBe("vol");
  expect(chain.expiries[0].quotes[0]).toEqual({ strike: 80, vol: 0.62 });
});

test("a name that only starts like a terminal's prefix is not read as the rest of it", async () => {
  const chain = await readChain("Options,cfr,days,strike,vol\n7,0.2,30,90,0.25\n7,0.2,30,100,0.2\n", { spot: 100 });
  expect([chain.spot, chain.expiries[0].rate]).toEqual([100, undefined]);
});
