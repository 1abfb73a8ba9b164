// The test market in every layout, with the settings that each layout cannot do without.
import {
  CALLS,
  EXPIRIES,
  forwardAt,
  lines,
  OPTIONS,
  PAIRS,
  QUOTE_DATE,
  STRIKES,
  TABLES,
  trueVol,
  workbook,
} from "./world";

const dated = { quoteDate: QUOTE_DATE };
const carried = { spot: 4000, rate: 0.04, dividendYield: 0.015 };
const CLOSE = Date.parse("2024-03-13T20:00:00Z");
const unix = (date) => Date.parse(date) / 1000;
const percent = (vol) => Number((100 * vol).toFixed(5));
const volRow = (days) => STRIKES.map((strike) => percent(trueVol(strike, days / 365)));
const json = (value) => JSON.stringify(value, null, 1);
const keyed = (items, key, value) => Object.fromEntries(items.map((item) => [key(item), value(item)]));
const grouped = (value) => `"${value.toLocaleString("en-US", { minimumFractionDigits: 2 })}"`;

export const SAMPLES = {
  "a quote a row.csv": [
    lines(
      "quote_date,spot,expiry,type,strike,bid,ask",
      OPTIONS.map((o) => `${QUOTE_DATE},4000,${o.date},${o.type},${o.strike},${o.bid},${o.ask}`),
    ),
  ],
  "side by side under titles.csv": [
    lines(
      "",
      "Some Index,Last: 4000,Change:  -1.5",
      '"Date: March 13, 2024 at 5:34 PM EDT",Bid: 3990,Ask: 4010,Size: 1*1,Volume: 0',
      "Expiration Date,Calls,Last Sale,Bid,Ask,Vol,IV,Strike,Puts,Last Sale,Bid,Ask,Vol,IV",
      PAIRS.map(
        ({ c, p }) =>
          `Fri ${c.month} ${c.d} ${c.y},${c.occ},1,${c.bid},${c.ask},7,0,${c.strike},${p.occ},2,${p.bid},${p.ask},9,0`,
      ),
    ),
  ],
  "mirrored without symbols.csv": [
    lines(
      "CALLS,,PUTS",
      ",OI,LTP,BID,ASK,EXPIRY,STRIKE,BID,ASK,LTP,OI,",
      PAIRS.map(
        ({ c, p }) =>
          `,"1,07,458",-,${c.bid},${c.ask},${c.d}-${c.month}-${c.y},${grouped(c.strike)},${p.bid},${p.ask},-,3,`,
      ),
    ),
    dated,
  ],
  "puts on the left.csv": [
    lines(
      "Bid,Ask,Strike,Days,Bid,Ask",
      PAIRS.map(({ c, p }) => `${p.bid},${p.ask},${c.strike},${c.days},${c.bid},${c.ask}`),
    ),
  ],
  "two-row header with merged cells.csv": [
    lines(
      "Expiry,Strike,Calls,,Puts,",
      ",,Bid,Ask,Bid,Ask",
      TABLES.map((table) =>
        table.map(({ c, p }, i) => `${i ? "" : c.date},${c.strike},${c.bid},${c.ask},${p.bid},${p.ask}`),
      ),
    ),
    dated,
  ],
  "bracketed names.txt": [
    lines(
      "[QUOTE_UNIXTIME], [QUOTE_READTIME], [QUOTE_DATE], [UNDERLYING_LAST], [EXPIRE_DATE], [DTE], [C_DELTA], [C_IV], [C_LAST], [C_SIZE], [C_BID], [C_ASK], [STRIKE], [P_BID], [P_ASK], [P_IV], [STRIKE_DISTANCE]",
      PAIRS.map(
        ({ c, p }) =>
          `${CLOSE / 1000}, ${QUOTE_DATE} 16:00, ${QUOTE_DATE}, 4000.000000, ${c.date}, ${c.days}.040000, 0.5, , 1.0, 7 x 7, ${c.bid}, ${c.ask}, ${c.strike}.000000, ${p.bid}, ${p.ask}, 0.2, 9`,
      ),
    ),
  ],
  "strikes in thousandths.csv": [
    lines(
      "secid,date,exdate,last_date,cp_flag,strike_price,best_bid,best_offer",
      OPTIONS.map((o) => `108105,20240313,${o.y}${o.m}${o.d},20240301,${o.letter},${o.strike}000,${o.bid},${o.ask}`),
    ),
  ],
  "two snapshots in a row.csv": [
    lines(
      "underlying_symbol,quote_date,root,expiration,strike,option_type,close,bid_1545,ask_1545,underlying_bid_1545,bid_eod,ask_eod,underlying_bid_eod,underlying_ask_eod",
      OPTIONS.map(
        (o) => `^SPX,${QUOTE_DATE},SPXW,${o.date},${o.strike},${o.letter},0,1,2,3900,${o.bid},${o.ask},3999,4001`,
      ),
    ),
  ],
  "symbols and last trades.csv": [
    lines(
      ",contractSymbol,lastTradeDate,strike,lastPrice,bid,ask,impliedVolatility,inTheMoney",
      OPTIONS.map(
        (o, i) =>
          `${i},${o.occ},2024-03-${i % 3 ? "13 20:10" : "01 15:00"}:00+00:00,${o.strike}.0,5,${o.bid},${o.ask},1e-05,False`,
      ),
    ),
  ],
  "a broker's descriptions.csv": [
    lines(
      "Financial Instrument,Bid,Ask,Last",
      OPTIONS.map((o) => `SPX (SPXW) ${o.month}${o.d}'24 ${o.strike} ${o.type.toUpperCase()},${o.bid},${o.ask},C12.5`),
    ),
    dated,
  ],
  "a broker's fields.csv": [
    lines(
      "symbol,lastTradeDateOrContractMonth,strike,right,tradingClass,bid,ask,undPrice,impliedVol",
      OPTIONS.map((o) => `SPX,${o.y}${o.m}${o.d},${o.strike},${o.letter},SPXW,${o.bid},${o.ask},4000,nan`),
    ),
    dated,
  ],
  "a table per expiry.csv": [
    lines(
      "Option quotes for XYZ on 3/13/24 19:55:08",
      "",
      "UNDERLYING",
      "LAST,Net Chng,BID,ASK,Volume",
      "4000,+.45,3999,4001,12",
      TABLES.map((table) => [
        "",
        `${table[0].c.d} ${table[0].c.month.toUpperCase()} 24  (${table[0].c.days})  100`,
        "BID,BX,ASK,Strike,BID,BX,ASK",
        table.map(({ c, p }) => `${c.bid},C,${c.ask},${c.strike},${p.bid},P,${p.ask}`),
      ]),
    ),
    { exercise: "european" },
  ],
  "calls above puts.csv": [
    lines(
      "As of 2024-03-13",
      TABLES.map((table) =>
        ["c", "p"].map((side) => [
          `${table[0][side].type}s expiring ${table[0].c.date}`,
          "Strike,Bid,Ask",
          table.map((pair) => `${pair[side].strike},${pair[side].bid},${pair[side].ask}`),
        ]),
      ),
    ),
  ],
  "group rows and no year.csv": [
    lines(
      "Exp. Date,Last,Bid,Ask,Strike,Last,Bid,Ask",
      TABLES.map((table) => [
        `"${table[0].c.month} ${table[0].c.d}, 2024",,,,,,,`,
        table.map(({ c, p }) => `${c.month} ${c.d},--,${c.bid},${c.ask},${c.strike},--,${p.bid},${p.ask}`),
      ]),
    ),
    dated,
  ],
  "a header with a name too many.csv": [
    lines(
      "Strike,Days,Bid,Ask,Volume,Ratio,IV,Type,Last Trade",
      OPTIONS.map((o) => `${grouped(o.strike)},${o.days},${o.bid},${o.ask},3,${percent(o.vol)}%,${o.type},03/13/24`),
    ),
  ],
  "row names without a header.csv": [
    lines(
      "strike,days,type,bid,ask",
      OPTIONS.map((o, i) => `${i + 1},${o.strike},${o.days},${o.letter},${o.bid},${o.ask}`),
    ),
  ],
  "calls that nothing names.csv": [
    lines(
      "Strike;Bid;Ask;Expiry",
      CALLS.map((o) => `${o.strike};${o.bid};${o.ask};${o.days}`.replaceAll(".", ",")),
    ),
    carried,
  ],
  "single prices in spaced columns.txt": [
    lines(
      "K     T      call    put",
      PAIRS.map(({ c, p }) => ` ${c.strike}  ${c.maturity}  ${c.mid}   ${p.mid}`),
    ),
  ],
  "tidy vols.csv": [
    lines(
      "forward,strike,days,vol",
      CALLS.map((o) => `${forwardAt(o.maturity).toFixed(5)},${o.strike},${o.days},${o.vol}`),
    ),
  ],
  "vols in percent with rates.csv": [
    lines(
      "Spot,Rate (%),Dividend yield (%),Maturity (years),Strike,Implied Vol (%)",
      CALLS.map((o) => `4000,4,1.5,${o.maturity.toFixed(9)},${o.strike},${percent(o.vol)}`),
    ),
  ],
  "matrix by tenor.csv": [
    lines(
      `Maturity,${STRIKES}`,
      EXPIRIES.map(({ days }) => `${days}D,${volRow(days)}`),
    ),
    carried,
  ],
  "matrix by date with forwards.csv": [
    lines(
      `Expiry,Forward,${STRIKES}`,
      EXPIRIES.map(({ date, days }) => `${date},${forwardAt(days / 365).toFixed(5)},${volRow(days)}`),
    ),
    dated,
  ],
  "matrix with strikes down.csv": [
    lines(
      `,${EXPIRIES.map(({ days }) => (days / 365).toFixed(9))}`,
      STRIKES.map((K) => `${K},${EXPIRIES.map(({ days }) => trueVol(K, days / 365).toFixed(7))}`),
    ),
    carried,
  ],
  "matrix by moneyness.csv": [
    lines(
      "Spot: 4000",
      "Rate: 4%",
      "Dividend yield: 1.5%",
      `Days,${STRIKES.map((K) => `${K / 40}%`)}`,
      EXPIRIES.map(({ days }) => `${days},${volRow(days).map((vol) => `${vol}%`)}`),
    ),
  ],
  "matrix by unlabelled ratios.csv": [
    lines(
      `,${STRIKES.map((K) => K / 4000)}`,
      EXPIRIES.map(({ days }) => `${days}d,${volRow(days)}`),
    ),
    carried,
  ],
  "matrix.xlsx": [
    workbook({ Vols: [["Tenor", ...STRIKES], ...EXPIRIES.map(({ days }) => [`${days}D`, ...volRow(days)])] }),
    carried,
  ],
  "a sheet per expiry.xlsx": [
    workbook(
      keyed(
        TABLES,
        ([{ c }]) => `SPX ${c.d}${c.month}24 expiry`,
        (table) => [
          ["Strike", "Call Bid", "Call Ask", "Put Bid", "Put Ask"],
          ...table.map(({ c, p }) => [c.strike, c.bid, c.ask, p.bid, p.ask]),
        ],
      ),
    ),
    dated,
  ],
  "symbols in nested JSON.json": [
    json({
      timestamp: "2024-03-14 03:17:42",
      data: {
        options: OPTIONS.map((o) => ({ option: o.occ, bid: o.bid, ask: o.ask, iv: 0 })),
        symbol: "^SPX",
        current_price: 4000,
        bid: 0,
        last_trade_time: "2024-03-13T16:15:04",
      },
    }),
  ],
  "lists of calls and puts.json": [
    json({
      optionChain: {
        result: [
          {
            underlyingSymbol: "^SPX",
            expirationDates: EXPIRIES.map(({ date }) => unix(date)),
            strikes: STRIKES,
            quote: { symbol: "^SPX", bid: 3999, ask: 4001, regularMarketPrice: 4000, regularMarketTime: CLOSE / 1000 },
            options: TABLES.map((table) => ({
              expirationDate: unix(table[0].c.date),
              ...keyed(
                ["c", "p"],
                (side) => `${table[0][side].type}s`,
                (side) => table.map(({ [side]: { strike, bid, ask } }) => ({ strike, bid, ask })),
              ),
            })),
          },
        ],
      },
    }),
  ],
  "maps by expiry and strike.json": [
    json({
      symbol: "$SPX",
      underlyingPrice: 4000,
      volatility: 29,
      interestRate: 4.1,
      ...keyed(
        ["c", "p"],
        (side) => `${PAIRS[0][side].type}ExpDateMap`,
        (side) =>
          keyed(
            TABLES,
            ([{ c }]) => `${c.date}:${c.days}`,
            (table) =>
              keyed(
                table,
                ({ c }) => `${c.strike}.0`,
                ({ [side]: o }) => [
                  {
                    bid: o.bid,
                    ask: o.ask,
                    volatility: -999,
                    quoteTimeInLong: CLOSE,
                    deliverables: [{ symbol: "$SPX" }],
                  },
                ],
              ),
          ),
      ),
    }),
  ],
  "objects inside each quote.json": [
    json({
      results: OPTIONS.map((o) => ({
        day: { close: 3, last_updated: 1e6 * (CLOSE - 864e6) },
        details: {
          contract_type: o.type,
          exercise_style: "european",
          expiration_date: o.date,
          strike_price: o.strike,
          ticker: `O:${o.occ}`,
        },
        last_quote: { bid: o.bid, ask: o.ask, last_updated: 1e6 * CLOSE },
        underlying_asset: { price: 4000, ticker: "I:SPX" },
      })),
    }),
  ],
  "a call and a put in each object.json": [
    json({
      records: {
        timestamp: "13-Mar-2024 16:00:00",
        underlyingValue: 4000,
        data: PAIRS.map(({ c, p }) => ({
          strikePrice: c.strike,
          expiryDate: `${c.d}-${c.month}-2024`,
          CE: { bidprice: c.bid, askPrice: c.ask },
          PE: { bidprice: p.bid, askPrice: p.ask },
        })),
      },
    }),
  ],
  "group rows in JSON.json": [
    json({
      data: {
        lastTrade: "LAST TRADE: $4,000.00 (AS OF MAR 13, 2024)",
        table: {
          headers: { expiryDate: "Exp. Date", c_Bid: "Bid", c_Ask: "Ask", strike: "Strike" },
          rows: TABLES.flatMap((table) => [
            {
              expirygroup: `${table[0].c.month} ${table[0].c.d}, 2024`,
              expiryDate: null,
              c_Bid: null,
              c_Ask: null,
              strike: null,
              p_Bid: null,
              p_Ask: null,
            },
            ...table.map(({ c, p }) => ({
              expirygroup: "",
              expiryDate: `${c.month} ${c.d}`,
              c_Bid: `${c.bid}`,
              c_Ask: `${c.ask}`,
              strike: `${c.strike}.00`,
              p_Bid: `${p.bid}`,
              p_Ask: `${p.ask}`,
            })),
          ]),
        },
      },
    }),
  ],
  "by columns.json": [
    json(keyed(["strike", "days", "type", "bid", "ask"], String, (name) => ({ ...OPTIONS.map((o) => o[name]) }))),
  ],
  "a matrix with its axes.json": [
    json({
      spot: 4000,
      rate: 0.04,
      dividendYield: 0.015,
      strikes: STRIKES,
      days: EXPIRIES.map(({ days }) => days),
      vols: EXPIRIES.map(({ days }) => volRow(days)),
    }),
  ],
  "a quote a line.jsonl": [
    lines(
      OPTIONS.map(({ strike, days, type, bid, ask }) =>
        JSON.stringify({ strike, days, type, bid, ask }).replace("}", ',"iv":NaN}'),
      ),
    ),
  ],
};
