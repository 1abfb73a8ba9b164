import { blackGreeks, blackPrice } from "@heston/black";
import { expect, test } from "vitest";
import { lines, missingFrom, surfaceOf, workbook } from "./world";

const market = { spot: 1.1, rate: 0.05, dividendYield: 0.03 };
const TABLE = lines("Tenor,ATM,25D RR,25D BF,10D RR,10D BF", "1Y,10,-1,0.3,-2,1");
const VOLS = [0.12, 0.108, 0.1, 0.098, 0.1];

/** A delta from the Black–Scholes Greeks: less the premium if adjusted, and undiscounted if forward. */
function deltaOf({ strike, vol, maturity }, type, convention) {
  const { delta, price } = blackGreeks(vol, market, { type, strike, maturity });
  const spotDelta = convention.endsWith("adjusted") ? delta - price / market.spot : delta;
  return convention.startsWith("spot") ? spotDelta : spotDelta * Math.exp(market.dividendYield * maturity);
}

test.each(["spot", "forward", "spot-adjusted", "forward-adjusted"])(
  "strikes have the quoted %s deltas",
  async (deltaConvention) => {
    const { quotes, notes } = await surfaceOf(TABLE, { ...market, deltaConvention });
    quotes.forEach(({ vol }, i) => {
      expect(vol).toBeCloseTo(VOLS[i], 14);
    });
    const [put10, put25, atm, call25, call10] = quotes;
    expect(deltaOf(put10, "put", deltaConvention)).toBeCloseTo(-0.1, 10);
    expect(deltaOf(put25, "put", deltaConvention)).toBeCloseTo(-0.25, 10);
    expect(deltaOf(atm, "put", deltaConvention) + deltaOf(atm, "call", deltaConvention)).toBeCloseTo(0, 10);
    expect(deltaOf(call25, "call", deltaConvention)).toBeCloseTo(0.25, 10);
    expect(deltaOf(call10, "call", deltaConvention)).toBeCloseTo(0.1, 10);
    expect(notes.join()).toContain(`${deltaConvention} deltas`);
  },
);

test("the defaults are stated, and the spot is needed", async () => {
  expect((await surfaceOf(TABLE, market)).notes.join()).toMatch(
    /spot deltas up to a year.*delta-neutral.*smile strangles/,
  );
  expect((await surfaceOf(TABLE, { ...market, atmConvention: "forward" })).quotes[2].strike).toBeCloseTo(
    1.1 * Math.exp(0.02),
    12,
  );
  expect(await missingFrom(TABLE)).toEqual(["spot"]);
});

test("a market strangle is repriced by the smile, which keeps the risk reversal", async () => {
  const { quotes } = await surfaceOf("Tenor,ATM,RR25,BF25\n1Y,10,-4,0.5", { ...market, butterflyConvention: "market" });
  const legs = (await surfaceOf("Tenor,25P,25C\n1Y,10.5,10.5", market)).quotes;
  const x = quotes.map(({ strike }) => Math.log(strike));
  const [a, b] = [0, 1].map((i) => (quotes[i + 1].vol - quotes[i].vol) / (x[i + 1] - x[i]));
  const smileAt = (K) => quotes[0].vol + (Math.log(K) - x[0]) * (a + ((b - a) / (x[2] - x[0])) * (Math.log(K) - x[1]));
  const strangle = (volAt) =>
    legs.reduce(
      (sum, { strike }, i) =>
        sum + blackPrice(volAt(strike), market, { type: i ? "call" : "put", strike, maturity: 1 }),
      0,
    );
  expect(strangle(smileAt)).toBeCloseTo(
    strangle(() => 0.105),
    12,
  );
  expect(quotes[2].vol - quotes[0].vol).toBeCloseTo(-0.04, 14);
});

test.each(
  [
    workbook({
      "EURUSD vols": [
        ["", "ATM", "25D RR", "25D BF", "10D RR", "10D BF"],
        ["", "Mid", "Mid", "Mid", "Mid", "Mid"],
        ["1Y", 10, -1, 0.3, -2, 1],
      ],
    }),
    lines(
      ",ATM,,25D RR,,25D BF,,10D RR,,10D BF,",
      `Exp${",Bid,Ask".repeat(5)}`,
      "12M,9.9,10.1,-1.1,-0.9,0.2,0.4,-2.5,-1.5,0.5,1.5",
    ),
    lines("days;10 delta put;25 delta put;atm;25 delta call;10 delta call", "365;0,12;0,108;0,1;0,098;0,1"),
    lines("years,delta,iv", "1,-10,12", "1,-25,10.8", "1,25,9.8", "1,10,10"),
    lines(",1Y,2Y", "ATM,10,11", "RR25,-1,-1", "BF25,0.3,0.3", "RR10,-2,-2", "BF10,1,1"),
    JSON.stringify({ pair: "EURUSD", rows: [{ tenor: "1Y", atm: 10, rr25: -1, bf25: 0.3, rr10: -2, bf10: 1 }] }),
  ].map((contents) => ({ contents })),
)("layout %# by delta gives the same wings", async ({ contents }) => {
  const wings = ({ quotes }) =>
    quotes
      .filter(({ maturity }) => maturity === 1)
      .filter((_, i, all) => all.length === 4 || i !== 2)
      .map(({ strike, vol }) => [strike.toFixed(9), vol.toFixed(9)]);
  expect(wings(await surfaceOf(contents, market))).toEqual(wings(await surfaceOf(TABLE, market)));
});
