// The market of world.ts, in the shapes that exchanges' and brokers' feeds give it, and in other languages.
import { EXPIRIES, forwardAt, lines, MARKET, OPTIONS, PAIRS, QUOTE_DATE, STRIKES, TABLES, workbook } from "./world";

const dated = { quoteDate: QUOTE_DATE };
const CRYPTO_TIME = Date.parse(`${QUOTE_DATE}T08:00Z`);
const CLOSE_TIME = Date.parse(`${QUOTE_DATE}T20:00Z`);
const csv = (header, line, rows = OPTIONS) => lines(header, rows.map(line));
const ymd = (o) => `${o.y.slice(2)}${o.m}${o.d}`;
const dmy = (o) => `${o.d}${o.month.toUpperCase()}24`;
const monthFirst = (o) => `${o.m}/${o.d}/2024`;
const capitalised = (o) => (o.type === "call" ? "Call" : "Put");
const forwardOf = (o) => forwardAt(o.maturity);
const inCoin = (price, o) => ((price * Math.exp(MARKET.rate * o.maturity)) / forwardOf(o)).toFixed(9);

export const FEED_SAMPLES = {
  "vols with a time on each quote.json": [
    JSON.stringify({
      code: "0",
      data: OPTIONS.map((o) => ({
        askVol: `${o.vol + 0.005}`,
        bidVol: `${o.vol - 0.005}`,
        delta: "0.4",
        fwdPx: `${forwardOf(o)}`,
        instId: `ETH-USD-${ymd(o)}-${o.strike}-${o.letter}`,
        instType: "OPTION",
        markVol: `${o.vol}`,
        realVol: "0",
        ts: `${CRYPTO_TIME}`,
        uly: "ETH-USD",
        volLv: "0.2",
      })),
      msg: "",
    }),
  ],
  "a book level in each name, and a time outside.json": [
    JSON.stringify({
      retCode: 0,
      result: {
        category: "option",
        list: OPTIONS.map((o) => ({
          symbol: `ETH-${dmy(o)}-${o.strike}-${o.letter}`,
          bid1Price: `${o.bid}`,
          bid1Size: "1",
          bid1Iv: "0.1",
          ask1Price: `${o.ask}`,
          ask1Size: "2",
          ask1Iv: "0.3",
          lastPrice: "0",
          markPrice: `${o.mid * 1.01}`,
          indexPrice: "4000",
          markIv: `${o.vol}`,
          underlyingPrice: `${forwardOf(o)}`,
        })),
      },
      time: CRYPTO_TIME,
    }),
  ],
  "coin prices and microseconds.csv": [
    csv(
      "exchange,symbol,timestamp,local_timestamp,type,strike_price,expiration,open_interest,last_price,bid_price,bid_amount,bid_iv,ask_price,ask_amount,ask_iv,mark_price,mark_iv,underlying_index,underlying_price,delta",
      (o, i) =>
        `deribit,ETH-${dmy(o)}-${o.strike}-${o.letter},${CRYPTO_TIME}00${i % 10},${CRYPTO_TIME}999,${o.type},${o.strike},${Date.parse(`${o.date}T08:00Z`)}000,3,0.1,${inCoin(o.bid, o)},1,20,${inCoin(o.ask, o)},1,21,${inCoin(o.mid, o)},${100 * o.vol},SYN.ETH-${dmy(o)},${forwardOf(o)},0.5`,
    ),
  ],
  "symbols that start with the type.json": [
    JSON.stringify({
      result: OPTIONS.map((o) => ({
        symbol: `${o.letter}-ETH-${o.strike}-${o.d}${o.m}24`,
        contract_type: `${o.type}_options`,
        strike_price: `${o.strike}`,
        spot_price: "4000",
        mark_price: `${o.mid}`,
        timestamp: CRYPTO_TIME * 1000,
        quotes: { best_bid: `${o.bid}`, best_ask: `${o.ask}`, mark_iv: `${o.vol}` },
      })),
    }),
  ],
  "days to run that count today.csv": [
    csv(
      "ticker,tradeDate,expirDate,dte,strike,stockPrice,callVolume,callBidPrice,callValue,callAskPrice,putBidPrice,putValue,putAskPrice,callBidIv,callMidIv,smvVol,residualRate,delta,spotPrice",
      ({ c, p }) =>
        `SPX,${QUOTE_DATE},${c.date},${c.days + 1},${c.strike},${forwardOf(c)},3,${c.bid},${c.mid},${c.ask},${p.bid},${p.mid},${p.ask},0.2,0.2,0.2,0.001,0.5,4000`,
      PAIRS,
    ),
  ],
  "abbreviated names.csv": [
    csv(
      "ticker,stkPx,expirDate,yte,strike,cVolu,cOi,pVolu,pOi,cBidPx,cValue,cAskPx,pBidPx,pValue,pAskPx,cBidIv,cMidIv,smoothSmvVol,iRate,divRate,spot_px,trade_date",
      ({ c, p }) =>
        `SPX,${forwardOf(c)},${monthFirst(c)},${c.maturity.toFixed(5)},${c.strike},1,1,1,1,${c.bid},${c.mid},${c.ask},${p.bid},${p.mid},${p.ask},0.2,0.2,0.2,0.04,0,4000,3/13/2024`,
      PAIRS,
    ),
  ],
  "details, quotes and trades apart.json": [
    JSON.stringify({
      results: OPTIONS.map((o) => ({
        break_even_price: 1,
        day: { close: 3, last_updated: CLOSE_TIME * 1e6 - 9e13 },
        details: {
          contract_type: o.type,
          exercise_style: "european",
          expiration_date: o.date,
          strike_price: o.strike,
          ticker: `O:${o.occ}`,
        },
        implied_volatility: 0.2,
        last_quote: { ask: o.ask, bid: o.bid, last_updated: CLOSE_TIME * 1e6, midpoint: o.mid },
        last_trade: { price: 3 },
        underlying_asset: { value: 4000, ticker: "I:SPX" },
      })),
      status: "OK",
    }),
  ],
  "buying and selling prices.json": [
    JSON.stringify({
      records: {
        data: PAIRS.map(({ c, p }) => {
          const leg = (o) => ({
            strikePrice: o.strike,
            expiryDate: `${o.d}-${o.m}-2024`,
            underlying: "NIFTY",
            impliedVolatility: 20,
            lastPrice: 1,
            buyPrice1: o.bid,
            sellPrice1: o.ask,
            underlyingValue: 4000,
          });
          return { strikePrice: c.strike, expiryDates: `${c.d}-${c.month}-2024`, PE: leg(p), CE: leg(c) };
        }),
        timestamp: "13-Mar-2024 16:00:00",
        underlyingValue: 4000,
      },
    }),
  ],
  "types after strikes.csv": [
    csv(
      "Expiry,Strike,Bid,Ask",
      (o) => `${o.date},"${o.strike.toLocaleString("en-US")}.00${o.letter}",${o.bid},${o.ask}`,
    ),
    dated,
  ],
  "symbols with bars.txt": [
    csv("Symbol,Bid,Ask,Time", (o) => `$SPX|${o.y}${o.m}${o.d}|${o.strike}.00W${o.letter},${o.bid},${o.ask},03/13/24`),
    dated,
  ],
  "a matrix of calls above one of puts.csv": [
    lines(
      ["c", "p"].map((s) => [
        s === "c" ? "Calls" : "Puts",
        `Expiry,${STRIKES}`,
        TABLES.map((t) => `${t[0].c.date},${t.map((x) => x[s].mid)}`),
        "",
      ]),
    ),
    dated,
  ],
  "a sheet of calls and one of puts.xlsx": [
    workbook(
      Object.fromEntries(
        ["c", "p"].map((s) => [
          s === "c" ? "Calls" : "Puts",
          [["Expiry", ...STRIKES], ...TABLES.map((t) => [t[0].c.date, ...t.map((x) => x[s].mid)])],
        ]),
      ),
    ),
    dated,
  ],
  "simplified Chinese.txt": [
    csv(
      "交易日期,到期日,类型,行权价,买价,卖价,标的价格",
      (o) => `${QUOTE_DATE},${o.date},${o.type === "call" ? "认购" : "认沽"},${o.strike},${o.bid},${o.ask},4000`,
    ),
  ],
  "traditional Chinese.txt": [
    csv(
      "交易日期,契約,契約到期日,履約價,買賣權,收盤價,結算價,最後最佳買價,最後最佳賣價",
      (o) =>
        `2024/03/13,TXO,${o.y}${o.m}${o.d},${o.strike},${o.type === "call" ? "買權" : "賣權"},-,${o.mid},${o.bid},${o.ask}`,
    ),
  ],
  "French.csv": [
    csv("Date;Échéance;Type;Prix d'exercice;Achat;Vente", (o) =>
      `13/03/2024;${o.d}/${o.m}/2024;${capitalised(o)};${o.strike};${o.bid};${o.ask}`.replaceAll(".", ","),
    ),
  ],
  "Spanish.csv": [
    csv("Fecha;Vencimiento;Tipo;Precio de ejercicio;Compra;Venta", (o) =>
      `13/03/2024;${o.d}/${o.m}/2024;${capitalised(o)};${o.strike};${o.bid};${o.ask}`.replaceAll(".", ","),
    ),
  ],
  "a Markdown table.md": [
    lines(
      "| expiry | type | strike | bid | ask |",
      "|---|:--|--:|--:|--:|",
      OPTIONS.map((o) => `| ${o.date} | ${o.type} | ${o.strike} | ${o.bid} | ${o.ask} |`),
    ),
    dated,
  ],
  "fields with a prefix.csv": [
    csv(
      "Instrument,PUTCALLIND,STRIKE_PRC,EXPIR_DATE,CF_BID,CF_ASK,CF_CLOSE,IMP_VOLT,CF_DATE",
      (o, i) =>
        `/SPXWd${i}.U,${o.type.toUpperCase()} ,${o.strike},${o.date},${o.bid},${o.ask},${o.mid + 3},20.5,${QUOTE_DATE}`,
    ),
    dated,
  ],
  "fields with another prefix.csv": [
    csv(
      "Security,OPT_STRIKE_PX,OPT_EXPIRE_DT,OPT_PUT_CALL,PX_BID,PX_ASK,OPT_UNDL_PX,IVOL_MID",
      (o, i) => `BBG00${i},${o.strike},${monthFirst(o)},${capitalised(o)},${o.bid},${o.ask},4000,20.5`,
    ),
    dated,
  ],
  "a matrix as maps.json": [
    JSON.stringify({
      spot: 4000,
      surface: Object.fromEntries(
        TABLES.map((t) => [t[0].c.date, Object.fromEntries(t.map(({ c }) => [c.strike, c.vol]))]),
      ),
    }),
    { rate: 0.04, dividendYield: 0.015, ...dated },
  ],
  "a matrix with an index.json": [
    JSON.stringify({
      columns: STRIKES,
      index: EXPIRIES.map((e) => e.days / 365),
      data: TABLES.map((t) => t.map(({ c }) => c.vol)),
    }),
    MARKET,
  ],
  "lists for each maturity.json": [
    JSON.stringify({
      spot: 4000,
      slices: TABLES.map((t) => ({
        T: t[0].c.maturity,
        forward: forwardOf(t[0].c),
        strikes: STRIKES,
        vols: t.map(({ c }) => c.vol),
      })),
    }),
    { rate: 0.04 },
  ],
  "pairs with unknown names for their symbols.json": [
    JSON.stringify({
      OptionChainResponse: {
        OptionPair: PAIRS.map(({ c, p }) =>
          Object.fromEntries(
            [c, p].map((o) => [
              capitalised(o),
              {
                optionRootSymbol: "SPXW",
                timeStamp: CLOSE_TIME / 1000,
                displaySymbol: `SPXW ${o.month} ${o.d} '24 $${o.strike} ${capitalised(o)}`,
                optionType: o.type.toUpperCase(),
                strikePrice: o.strike,
                symbol: "SPX",
                bid: o.bid,
                ask: o.ask,
                osiKey: o.occ.replace("SPXW", "SPXW--"),
              },
            ]),
          ),
        ),
        nearPrice: 4000,
      },
    }),
  ],
  "symbols after their market.csv": [
    csv(
      "code,name,option_type,strike_time,strike_price,bid_price,ask_price,update_time",
      (o) =>
        `US.SPXW${ymd(o)}${o.letter}${o.strike}000,x,${o.type.toUpperCase()},${o.date},${o.strike},${o.bid},${o.ask},${QUOTE_DATE} 16:00:00`,
    ),
  ],
  "a matrix of call vols above one of put vols.csv": [
    lines(
      ["Call vols", "Put vols"].map((title) => [
        title,
        `Expiry,${STRIKES}`,
        TABLES.map((t) => `${t[0].c.date},${t.map(({ c }) => c.vol)}`),
      ]),
    ),
    { ...MARKET, ...dated },
  ],
};
