// The average of ln S is a weighted sum of its increments, each weighted by the share of the average still to come:
// Kim, Kim, Kim and Wee (2016) for fixings, and Kim and Wee (2014) for a continuous average.
import type { AffineParts, Model } from "@heston/charfn";
import { scale } from "@heston/complex";
import { type AsianOption, checkContractKind, forwardPrice, HestonError, type Market } from "@heston/core";
import type { Law } from "../law/law";
import { lawOfLegs } from "../law/model-law";
import { underlyingOf } from "../law/underlying";
import { continuousAverageLaw } from "./continuous-average";
import { optionOnExponential, partsFor } from "./path-option";

const MAX_FIXINGS = 20_000;

/**
 * The price of an option on a geometric average, continuous or at up to 20,000 fixings, in a Heston, Bates,
 * piecewise, double Heston, Black–Scholes or Lévy model.
 */
export function geometricAsianPrice(model: Model, market: Market, option: AsianOption): number {
  checkContractKind(option, ["asian"]);
  const { type, strike, maturity, fixings } = option;
  if (option.average !== "geometric") {
    throw new HestonError("unsupported", "An arithmetic average has no formula; use monteCarloPrice from @heston/mc.");
  }
  if (fixings.length > MAX_FIXINGS) {
    throw new HestonError(
      "limit-exceeded",
      `There are ${fixings.length} fixings, but the limit is ${MAX_FIXINGS}; use "continuous".`,
    );
  }
  const { discount } = underlyingOf(model, market, maturity);
  const parts = partsFor(model, "geometric Asians");
  const logForward = (time: number): number => Math.log(forwardPrice(market, time));
  if (fixings === "continuous" && maturity > 0) {
    const law = continuousAverageLaw(parts, maturity);
    return discount * optionOnExponential(law, timeAverage(logForward, knots(market, maturity)), type, strike);
  }
  const times = fixings === "continuous" ? [0] : Array.from(fixings);
  const meanLogForward = times.reduce((sum, time) => sum + logForward(time), 0) / times.length;
  return discount * optionOnExponential(discreteAverageLaw(parts, times), meanLogForward, type, strike);
}

function discreteAverageLaw(parts: AffineParts, times: number[]): Law {
  const n = times.length;
  return lawOfLegs(parts, (u) => times.map((until, j) => ({ until, logReturn: scale(u, (n - j) / n) })), times[n - 1]);
}

/** The times up to `maturity` between which the log of the forward is linear. */
function knots({ rate, dividendYield }: Market, maturity: number): number[] {
  const nodes = [rate, dividendYield].flatMap((curve) =>
    typeof curve === "object" ? Array.from(curve.maturities) : [],
  );
  return [0, ...nodes.filter((time) => time < maturity).sort((a, b) => a - b), maturity];
}

function timeAverage(f: (time: number) => number, times: number[]): number {
  let sum = 0;
  for (let j = 1; j < times.length; j++) sum += ((f(times[j - 1]) + f(times[j])) / 2) * (times[j] - times[j - 1]);
  return sum / times[times.length - 1];
}
