import { type AffineParts, type Model, pathLogCharacteristic } from "@heston/charfn";
import { type Complex, complex } from "@heston/complex";
import {
  checkContract,
  checkKeys,
  checkMarket,
  checkNumber,
  forwardPrice,
  HestonError,
  type Market,
  type RealisedVarianceTerms,
} from "@heston/core";
import { expectedPath, expectedVariation, levyRates, partsOf } from "./parts";
import { meanRoot } from "./positive-law";
import { annualise, realisedLaw } from "./realised";

/** ψ(u) = iu·mean − u²·variance/2 + O(u³), and at this u each part holds its one moment to the last digit. */
const TINY_FREQUENCY = 1e-30;
const MAX_POINTS = 1_000_000;

/**
 * The fair strike of a variance swap: the expected realised variance, annualised (0.04 is a vol of 20%). It is exact
 * for continuous sampling and at `fixings`, and counts what has `accrued`. A swap's contract will do for `terms`.
 */
export function fairVariance(model: Model, market: Market, terms: RealisedVarianceTerms): number {
  const parts = partsOf(model);
  checkTerms(market, terms);
  const { fixings, maturity, returns = "log" } = terms;
  if (fixings === undefined) return annualise(terms, expectedVariation(parts, maturity));
  checkNumber("fixings.length", fixings.length, { max: MAX_POINTS });
  const squared = returns === "log" ? squaredLogReturn(parts) : squaredSimpleReturn(parts);
  let [sum, from] = [0, 0];
  for (const to of fixings) {
    sum += squared(from, to, Math.log(forwardPrice(market, to) / forwardPrice(market, from)));
    from = to;
  }
  return annualise(terms, sum);
}

/**
 * The fair strike of a continuously sampled volatility swap: the expected realised vol, as a fraction. It is exact,
 * not the convexity approximation, and counts what has `accrued`.
 */
export function fairVolatility(model: Model, market: Market, terms: RealisedVarianceTerms): number {
  partsOf(model);
  checkTerms(market, terms);
  const { mean, Y } = realisedLaw(model, terms);
  return Math.sqrt(mean) * (Y ? meanRoot(Y) : 1);
}

/** The expected instantaneous variance at each of `times` (years), jumps included. Its average is `fairVariance`. */
export function forwardVarianceCurve(model: Model, times: ArrayLike<number>): Float64Array {
  const parts = partsOf(model);
  const { variance } = levyRates(parts);
  const length = checkNumber("times.length", times?.length, { min: 0, max: MAX_POINTS, integer: true });
  return Float64Array.from({ length }, (_, j) => {
    const time = checkNumber(`times[${j}]`, times[j], { min: 0 });
    return parts.factors.reduce((sum, factor) => sum + expectedPath(factor, factor.v0, 0, time).value, variance);
  });
}

/** The expected square of the return between two times, over which the log of the forward grows by `carry`. */
type SquaredReturn = (from: number, to: number, carry: number) => number;

/** Broadie and Jain (2008), with the moments read from the return's characteristic function. */
function squaredLogReturn(parts: AffineParts): SquaredReturn {
  const levy = levyRates(parts);
  return (from, to, carry) => {
    const psi = returnExponent({ factors: parts.factors }, from, to, complex(TINY_FREQUENCY));
    const mean = carry + psi.im / TINY_FREQUENCY + levy.mean * (to - from);
    return mean * mean - (2 * psi.re) / TINY_FREQUENCY ** 2 + levy.variance * (to - from);
  };
}

/** Zhu and Lian (2011). */
function squaredSimpleReturn(parts: AffineParts): SquaredReturn {
  return (from, to, carry) => {
    const variance = Math.expm1(returnExponent(parts, from, to, complex(0, -2)).re);
    if (variance < Infinity) return Math.expm1(carry) ** 2 + Math.exp(2 * carry) * variance;
    throw new HestonError(
      "invalid-argument",
      `The squared simple return from ${from} to ${to} years has an infinite mean in this model; use log returns.`,
    );
  };
}

function returnExponent(parts: AffineParts, from: number, to: number, u: Complex): Complex {
  return pathLogCharacteristic(parts, [{ until: from }, { until: to, logReturn: u }]);
}

function checkTerms(market: Market, terms: RealisedVarianceTerms): void {
  checkMarket(market);
  // A whole contract may be a wider record, as in every engine. In bare terms an extra field is a misspelling.
  if ((terms as { kind?: string } | undefined)?.kind === undefined) {
    checkKeys("terms", terms, ["maturity", "fixings", "returns", "accrued", "type", "strike"]);
  }
  checkContract({ ...terms, kind: "variance-swap", strike: 0 });
}
