// The market of world.ts, in the shapes that terminals, data vendors and people's own scripts give it.
import { CALLS, EXPIRIES, forwardAt, lines, MARKET, OPTIONS, PAIRS, QUOTE_DATE, STRIKES, TABLES } from "./world";

const dated = { quoteDate: QUOTE_DATE };
const volsOf = (table) => table.map(({ c }) => c.vol);
const byStrike = (label) => STRIKES.map((strike, i) => `${label(strike)},${TABLES.map((table) => table[i].c.vol)}`);
const caption = ({ d, month, days, maturity }) =>
  `${d}-${month}-24 (${days}d); CSize 100; R 4.00; IFwd ${forwardAt(maturity).toFixed(4)}`;
const cutShort = (o) => `SPXW ${+o.m}/${o.d}/24 ${o.letter}${o.strike}`.slice(0, 17);
const monthLetter = ({ m, type }) => String.fromCharCode(64 + Number(m) + (type === "put" ? 12 : 0));
const lettered = (o, exchange, slip) =>
  `24 ${o.month} ${o.strike}.00 (SPXW24${o.d}${monthLetter(o)}${o.strike}${exchange}),${o.bid - slip},${o.ask},0`;

export const EXPORT_SAMPLES = {
  "descriptions cut short, under captions with days to run.csv": [
    lines(
      "Calls,,,,,Puts,,,,",
      "Ticker,Strike,Bid,Ask,IVM,Ticker,Strike,Bid,Ask,IVM",
      TABLES.map((table) => [
        `${caption(table[0].c)},,,,,,,,,`,
        table.map(({ c, p }) => [c, p].map((o) => `${cutShort(o)},${o.strike},${o.bid},${o.ask},20.5`).join()),
      ]),
    ),
  ],
  "month letters and a row for each exchange.csv": [
    lines(
      "SPX (S&P 500 INDEX),4000.00,+7.5,",
      "Mar 13 2024 @ 16:20 ET,",
      "Calls,Bid,Ask,Vol,Puts,Bid,Ask,Vol,",
      PAIRS.map(({ c, p }) => ["", "-E"].map((code, i) => `${lettered(c, code, i)},${lettered(p, code, i)},`)),
    ),
  ],
  "expiries without a year.csv": [
    lines(
      "Exp. Date,Bid,Ask,Strike,Bid,Ask",
      PAIRS.map(({ c, p }) => `${c.month} ${c.d},${c.bid},${c.ask},${c.strike},${p.bid},${p.ask}`),
    ),
    dated,
  ],
  "expiries under Calls and Puts.csv": [
    lines(
      "Calls,Bid,Ask,Root,Strike,Puts,Bid,Ask",
      PAIRS.map(({ c, p }) => `${c.date},${c.bid},${c.ask},NDXP,${c.strike},${p.date},${p.bid},${p.ask}`),
    ),
    dated,
  ],
  "roots that share out the strikes.csv": [
    lines(
      "underlying_symbol,quote_date,root,expiration,strike,option_type,bid,ask",
      OPTIONS.map(
        (o) =>
          `^SPX,${QUOTE_DATE},${o.strike < 4000 ? "SPZ" : "SXY"},${o.date},${o.strike},${o.letter},${o.bid},${o.ask}`,
      ),
    ),
  ],
  "symbols in thousandths on two dates.csv": [
    lines(
      "date,symbol,exdate,cp_flag,strike_price,best_bid,best_offer,ticker",
      ["12MAR2024", "13MAR2024"].map((date) =>
        OPTIONS.map(
          (o) =>
            `${date},SPXW 24${o.m}${o.d}${o.letter}${o.strike}000,${o.d}${o.month}2024,${o.letter},${o.strike}000,${o.bid},${o.ask},SPX`,
        ),
      ),
    ),
    dated,
  ],
  "descriptions with an exchange.csv": [
    lines(
      "Financial Instrument,Bid,Ask",
      OPTIONS.map((o) => `SPX (SPXW) ${o.month}${o.d}'24 ${o.strike} ${o.type} @SMART,${o.bid},${o.ask}`),
    ),
    dated,
  ],
  "volumes under Bid vol.csv": [
    lines(
      "Days,Strike,Bid vol,Ask vol,Daily settlem. price",
      CALLS.map((o) => `${o.days},${o.strike},20,30,${o.mid}`),
    ),
    MARKET,
  ],
  "vols under Bid and Ask.csv": [
    lines(
      "Texp,Strike,Bid,Ask,Fwd",
      CALLS.map((o) => `${o.maturity},${o.strike},${o.vol - 0.002},${o.vol + 0.002},${forwardAt(o.maturity)}`),
    ),
    { rate: MARKET.rate },
  ],
  "types as signs.csv": [
    lines(
      "Time to maturity (T),Strike price (K),cp,market_price",
      OPTIONS.map((o) => `${o.maturity},${o.strike},${o.type === "call" ? 1 : -1},${o.mid}`),
    ),
  ],
  "log-moneyness.csv": [
    lines(
      "T,k,iv",
      CALLS.map((o) => `${o.maturity},${Math.log(o.strike / forwardAt(o.maturity))},${o.vol}`),
    ),
    MARKET,
  ],
  "ratios under Strike.csv": [
    lines(
      "Days,Strike,Vol",
      CALLS.map((o) => `${o.days},${o.strike / 4000},${o.vol}`),
    ),
    MARKET,
  ],
  "matrix with percentages under Strike.csv": [
    lines(
      `Days/Strike,${STRIKES.map((strike) => strike / 40)}`,
      TABLES.map((table) => `${table[0].c.days},${volsOf(table)}`),
    ),
    MARKET,
  ],
  "matrix with a row of strikes.csv": [
    lines(
      `Exp Date,ImpFwd,${STRIKES.map((strike) => `${strike / 40}%`)}`,
      `,,${STRIKES}`,
      TABLES.map((table) => `${table[0].c.date},${forwardAt(table[0].c.maturity)},${volsOf(table)}`),
    ),
    dated,
  ],
  "matrix after a row number and a date.csv": [
    lines(
      `,Date,Tenor,${STRIKES}`,
      TABLES.map((table, i) => `${i},${QUOTE_DATE},${table[0].c.days}D,${volsOf(table)}`),
    ),
    MARKET,
  ],
  "matrix with both strikes and moneyness.csv": [
    lines(
      `Strike,Moneyness,${EXPIRIES.map(({ days }) => `IV_${days}d`)}`,
      byStrike((strike) => `${strike},${strike / 40}%`),
    ),
    MARKET,
  ],
  "numbers beside their text.json": [
    JSON.stringify(
      OPTIONS.map(({ occ, bid, ask }) => ({
        contractSymbol: occ,
        bid: { raw: bid, fmt: bid.toFixed(2) },
        ask: { raw: ask, fmt: ask.toFixed(2) },
      })),
    ),
    dated,
  ],
  "snapshots by symbol.json": [
    JSON.stringify({
      snapshots: Object.fromEntries(
        OPTIONS.map((o) => [o.occ, { latestQuote: { bp: o.bid, ap: o.ask, t: `${QUOTE_DATE}T20:00:00Z` } }]),
      ),
    }),
  ],
};
