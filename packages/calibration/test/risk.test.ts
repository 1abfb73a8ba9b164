import { blackGreeks } from "@heston/black";
import { heston } from "@heston/charfn";
import { price } from "@heston/inversion";
import { expect, test } from "vitest";
import { calibrate, quoteRisk } from "../src/index";
import { expectFailure, MARKET, noisySurface, surfaceOf, TRUTH } from "./support";

const surface = noisySurface(5, 0.006);
const pricer = (model) => price(model, MARKET, { type: "put", strike: 85, maturity: 1.5 });

function bumpAndRefit(settings, isBumped) {
  const bump = 5e-5;
  const valueAt = (shift) => {
    const moved = ({ vol, bidVol, askVol }) => ({ vol: vol + shift, bidVol: bidVol + shift, askVol: askVol + shift });
    const quotes = surface.quotes.map((quote, i) => (isBumped(quote, i) ? { ...quote, ...moved(quote) } : quote));
    return pricer(calibrate({ market: MARKET, quotes }, settings).model);
  };
  return (valueAt(bump) - valueAt(-bump)) / (2 * bump);
}

test.each([
  {},
  { errors: "price" },
  { errors: "relative-price", weights: "spread" },
  { weights: "vega" },
  { loss: "cauchy", lossScale: 0.01 },
  { feller: true },
  { fixed: { kappa: 1 }, bounds: { rho: { min: -0.5 } } },
  { previous: heston({ ...TRUTH, kappa: 3 }), pull: 0.005 },
  { minMaturity: 0.2 },
  { model: "bates", fixed: { jumpIntensity: 0.3, jumpLogStdDev: 0.1 } },
])("the risk is that of bumping and refitting, with %j", (chosen) => {
  const settings = { ...chosen, tolerance: 1e-15 };
  const risk = quoteRisk(calibrate(surface, settings), pricer);
  const expectClose = (actual, isBumped) =>
    expect(Math.abs(actual - bumpAndRefit(settings, isBumped))).toBeLessThan(1e-4 * risk.parallel);
  for (const { index, sensitivity } of risk.quotes.filter((_, i) => i % 9 === 1)) {
    expectClose(sensitivity, (_, i) => i === index);
  }
  expectClose(risk.expiries.at(-1).sensitivity, ({ maturity }) => maturity === 2);
  expectClose(risk.parallel, () => true);
});

test("with as many quotes as parameters, a quoted option's risk is its Black vega, all on its own quote", () => {
  const { quotes } = surfaceOf(heston(TRUTH), { maturities: [1], strikes: 3 });
  const fit = calibrate({ market: MARKET, quotes }, { fixed: { kappa: 2, theta: 0.04 } });
  const option = { type: "call", strike: quotes[1].strike, maturity: 1 };
  const risk = quoteRisk(fit, (model) => price(model, MARKET, option));
  const { vega, price: quoted } = blackGreeks(quotes[1].vol, MARKET, option);
  expect(risk.quotes.map(({ sensitivity }) => sensitivity)).toEqual([0, vega, 0].map((v) => expect.closeTo(v, 4)));
  expect(risk.value).toBeCloseTo(quoted, 7);
});

test("doubtful fits are flagged, and bad pricers refused", () => {
  expect(quoteRisk(calibrate(surface, { maxIterations: 0 }), pricer).warnings[0]).toMatch(/did not converge/);
  expectFailure(() => quoteRisk(calibrate(surface), () => ({ price: 1 })), "invalid-argument", /pricing function/);
  expectFailure(() => quoteRisk(surface, pricer), "invalid-argument", /result of calibrate/);
});
