import type { OptionType } from "@heston/core";
import type { Cell } from "../file/sheet";

/** What a column can mean. Those of `LEG_ROLES` may belong to the call or the put of a row that holds both. */
export type Role = keyof typeof HEADERS;

/** The columns that the `columns` setting can name. */
export type ColumnName =
  | "strike"
  | "moneyness"
  | "delta"
  | "expiry"
  | "days"
  | "years"
  | "type"
  | "symbol"
  | "quoteDate"
  | "underlying"
  | "root"
  | "exercise"
  | "spot"
  | "forward"
  | "rate"
  | "dividendYield"
  | "discount"
  | "bid"
  | "ask"
  | "price"
  | "vol"
  | "bidVol"
  | "askVol"
  | `${OptionType}${"Bid" | "Ask" | "Price" | "Vol"}`;

/** Every `ColumnName`. */
export const COLUMN_NAMES = /* @__PURE__ */ (
  "strike moneyness delta expiry days years type symbol quoteDate underlying root exercise spot forward rate " +
  "dividendYield discount bid ask price vol bidVol askVol callBid callAsk callPrice callVol putBid putAsk putPrice putVol"
).split(" ") as ColumnName[];

/** A reading of a header. Among columns with one role, the lowest rank wins. */
export interface Meaning {
  role: Role;
  rank: number;
  side?: OptionType;
}

const IV = "(iv|ivol|imp(l|lied)?vol(atility|atilities|s|t)?|vol(atility|a|s)?|sigma)";
const EXPIRY = "(exp(ir(y|ation|e|es|ies)?)?|mat(urity|urities)?)";
const UNDERLYING = "(underlying(asset)?|undl?|ul|stock|stk|index|asset|share)";
const ASK = "(ask|offer)";

/** Each role's headers, as patterns over `keyOf`, from the surest to the loosest. */
const HEADERS = {
  strike: [
    "strikes?(price|prc?|px|level)?|strkpric|exerciseprice|impl(ied)?strike|(basis|ausubungs)preis|prixdexercice|" +
      "precio(de)?ejercicio|preco(de)?exercicio|prezzo(di)?esercizio|(行权|执行)价格?|履約價",
    "k|x|basis",
  ],
  moneyness: ["(spot)?moneyness|relativestrike|ks", "(forward|fwd|log)moneyness|kf|logstrike|l(n|og)kf"],
  delta: ["delta"],
  expiry: [
    `${EXPIRY}(date(s|time)?|dt|day|group)|exdate|xprydt|lasttradedateorcontractmonth|verfall(stag|sdatum)?|(契約)?到期日`,
    `${EXPIRY}(timestamp|unix|ts)?|echeance|vencimiento|vencimento|scadenza|falligkeit|lasttradingday`,
    `tenors?|term|laufzeit|(time|t)(to|2)${EXPIRY}|tt[me]|${EXPIRY}time|${EXPIRY}?(in)?months|contractmonth`,
  ],
  days: [
    `dt[em]|(calendar|n)?days(left|(to|until|till)${EXPIRY})?|(t|tt[me]|tenor|term|(timeto)?${EXPIRY})(in)?(days|d)|tage`,
  ],
  years: [
    `(years?|yrs)(to${EXPIRY})?|yearfrac(tion)?|yte|(t|tt[me]|time|tenor|term|(timeto)?${EXPIRY})(in)?(years?|yrs?|y)|t|tau|texp`,
  ],
  type: [
    "(option|opt|contract)(type|typ|right|kind)|optntp|(callput|putcall|cp|pc)(flag|ind|indicator|type)?|callorput|iscall",
    "type|typ|right|kind|side|flag|class|option",
  ],
  symbol: [
    "(option|contract|occ|osi|local)(symbol|code|name|ticker|id)?|(financial)?instrument(name)?|instid|symbol|ticker|",
  ],
  quoteDate: [
    "biddate|quote(datetime|readtime|timestamp|unixtime|timeinlong)|snapshot(time|timestamp)|asof(time|datetime)|tsrecv|latestquotet",
    "(quote|data|trade|trading|valuation|value|pricing|business|snapshot|observation|asof)(date|day)|asof|traddt",
    "date|datetime|datum|fecha|today|quotetime|(creation)?timestamp|(lastquote)?lastupdated|updated(at)?|updatetime|(交易)?日期",
    "(download|fetch|scrape|retrieval)(date|time)|(downloaded|fetched|scraped|retrieved)(at)?|ts",
  ],
  time: ["(quote)?time"],
  traded: ["lasttraded?(date|time|datetime)?(e[sd]t)?|tradetimeinlong|time"],
  underlying: [
    `${UNDERLYING}(symbol|ticker|name)?|actsymbol|tckrsymb`,
    "ticker|symbol|sym|(currency|ccy)?pair",
    "secid",
  ],
  root: ["(option)?root(symbol)?|tradingclass"],
  exercise: ["(exercise|option)?style|exercise(type)?"],
  morning: ["amsettlement|settlementtype"],
  spot: [
    "spot(price|px|rate|level|ref)?|s0?|indexprice|estimateddeliveryprice",
    `(active)?${UNDERLYING}(last|close|mid|spot)?(price|px|value|level)?(close|last)?|undrlygpric|currentprice|标的(价格|现价|收盘价)`,
    "price|(adj(usted)?(stock)?)?close(price)?|last",
  ],
  spotBid: [`${UNDERLYING}bid`],
  spotAsk: [`${UNDERLYING}${ASK}`],
  forward: ["(imp(l|lied)?)?(forward|fwd)s?(price|px)?|futures?(price)?|f"],
  future: ["underlyingprice"],
  rate: ["(interest|riskfree|zero|domestic|rf|discount)(interest)?rate|rate|riskfree|rfr?|r|rd|ir|zins(satz)?"],
  dividendYield: ["(dividend|div)(yield|rate)|foreignrate|q"],
  discount: ["discount(factor)?|df"],
  bid: [
    "(best)?bid1?(price|px|px00)?|latestquotebp|pxbid|geld(kurs)?",
    "bidclose|buyprice1?|achat|compra|买一?价|(最後最佳)?買價",
  ],
  ask: [
    `(best)?${ASK}1?(price|px|px00)?|latestquoteap|pxask|brief(kurs)?`,
    "askclose|sellprice1?|vente|venta|卖一?价|(最後最佳)?賣價",
  ],
  price: [
    "mid(point|price|px|quote)?|(mean|market|option)price|pxmid",
    "mark(price|px)?|(daily)?settle(ment|m)?(price|pr|px)?|sttlmpric|结算价|結算價|premium|price|preis|prix|precio|",
  ],
  last: ["last(price|sale|px|traded?price|trade)?|pxlast|ltp|clos(e|ing)(price)?|clspric|letzter|最新价|收盘价|收盤價"],
  vol: [
    `(mid|mark|market|mkt|black|bs)${IV}|${IV}(mid|mark|mean)|ivm`,
    `(?!vols?$)${IV}|volatilitat|volatilite|smvvol|隐含波动率`,
    "vols?",
  ],
  bidVol: [`bid1?${IV}|${IV}bid|ivb`],
  askVol: [`${ASK}1?${IV}|${IV}${ASK}|iva`],
};

/** The roles that a call and a put have one each of. */
export const LEG_ROLES: readonly Role[] = [
  "symbol",
  "bid",
  "ask",
  "price",
  "last",
  "vol",
  "bidVol",
  "askVol",
  "traded",
];

/** A header that starts so holds what the JSON around a row says, under a role's name. */
export const INHERITED = "parent:";

const INHERITED_RANK = 50;
const MAX_HEADER_LENGTH = 80;
/** What follows a name without changing its meaning: a unit, or the snapshot that it belongs to. */
const SUFFIX = /(pct|percent|usd|eur|gbp|inr|btc|eth|eod|1545|utc|annuali[sz]ed|decimal)$/;
/** What terminals put before the name of a field: OPT_STRIKE_PX, CF_BID. */
const PREFIX = /^(option|opt(?!ion)|cf)(?!date)(?=.{3})/;
const SIDES: [OptionType, RegExp][] = [
  ["call", /^calls?|calls?$/],
  ["put", /^puts?|puts?$/],
  ["call", /^ce|ce$/],
  ["put", /^pe|pe$/],
  ["call", /^c(?=.)|(?<=.)c$|^c$/],
  ["put", /^p(?=.)|(?<=.)p$|^p$/],
];

let patterns: { role: Role; rank: number; pattern: RegExp }[] | undefined;

/** A header in lower case without accents, spaces or punctuation, so that its spellings are one. */
export function keyOf(header: Cell): string {
  return String(header)
    .slice(0, MAX_HEADER_LENGTH)
    .normalize("NFKD")
    .toLowerCase()
    .replaceAll("σ", "sigma")
    .replace(/[^\p{L}\d]/gu, "");
}

/** Everything that a header may mean. The column's cells decide between them. */
export function meaningsOf(header: Cell): Meaning[] {
  if (typeof header === "number") return [];
  if (header.startsWith(INHERITED)) {
    const role = header.slice(INHERITED.length);
    return Object.hasOwn(HEADERS, role) ? [{ role: role as Role, rank: INHERITED_RANK }] : [];
  }
  // Data-frame libraries number a repeated name: "Bid.1", "Bid...7", "bid_x". APIs pair "bid.raw" with its text.
  const name = header.trim().replace(/(\.+\d{1,2}|_[xy12]|\.raw)$/, "");
  // People add a formula's letter: "Strike price (K)".
  const lettered = /^(.{3,80})\(\s*[\p{L}][0₀]?\s*\)$/u.exec(name)?.[1];
  const written = sidedMeanings(keyOf(name));
  const whole = written.length === 0 && lettered ? sidedMeanings(keyOf(lettered)) : written;
  const path = /^([a-z_]\w+)\.(\w+\.)*(\w+)$/i.exec(name);
  if (whole.length > 0 || !path || /^(und|prev)/i.test(path[1])) return whole;
  // A field of a nested object, such as "greeks.mid_iv" or "call.quote.bid".
  const side = sideOf(path[1]);
  return sidedMeanings(keyOf(path[3])).map((meaning) => ({ side, ...meaning, rank: meaning.rank + 0.5 }));
}

/** Call or put, in the spellings of a type column. */
export function sideOf(cell: Cell | undefined): OptionType | undefined {
  const key = keyOf(cell ?? "");
  return /^(c|ce|calls?(options?)?|认购|看涨|買權)$/.test(key)
    ? "call"
    : /^(p|pe|puts?(options?)?|认沽|看跌|賣權)$/.test(key)
      ? "put"
      : undefined;
}

function sidedMeanings(key: string): Meaning[] {
  if (key === "") return [];
  const direct = plainMeanings(key);
  if (direct.length > 0) return direct;
  const unprefixed = PREFIX.test(key) ? plainMeanings(key.replace(PREFIX, "")) : [];
  if (unprefixed.length > 0) return unprefixed.map((meaning) => ({ ...meaning, rank: meaning.rank + 0.5 }));
  for (const [side, marker] of SIDES) {
    const rest = key.replace(SUFFIX, "").replace(marker, "");
    if (rest === key.replace(SUFFIX, "")) continue;
    const meanings = plainMeanings(rest).filter(
      ({ role }) => LEG_ROLES.includes(role) || /^(strike|expiry)/.test(rest),
    );
    if (meanings.length > 0) return meanings.map((meaning) => ({ ...meaning, side }));
  }
  return [];
}

function plainMeanings(key: string): Meaning[] {
  patterns ??= Object.entries(HEADERS).flatMap(([role, spellings]) =>
    spellings.map((spelling, rank) => ({ role: role as Role, rank, pattern: new RegExp(`^(?:${spelling})$`) })),
  );
  const bare = key.replace(SUFFIX, "") || key;
  // Of two snapshots in one row, the closing one goes first.
  const later = key.endsWith("1545") ? 0.25 : 0;
  return patterns.filter(({ pattern }) => pattern.test(bare)).map(({ role, rank }) => ({ role, rank: rank + later }));
}
