import type { Model } from "@heston/charfn";
import { checkChoice, checkContractKind, type EuropeanOption, type Market, type OptionChain } from "@heston/core";
import { checkCall, checkStrikes, PRICE_FLOOR, type PriceSettings, type Slice, sliceAt, unscale } from "./engine/slice";
import { byParity, parityTerms } from "./parity";

/** A price, and an estimate of its absolute error, both in the spot's currency. */
export interface PriceResult {
  price: number;
  errorEstimate: number;
}

/** The rule's own estimate is a likely size, not a bound. */
const SAFETY = 20;
/** A kernel may let ψ lose two digits to cancellation, which the rule cannot see. */
const LEAST_ERROR = 1e-14;

export const EUROPEAN = ["european"] as const;

/** Throws unless `chain` is valid. */
export function checkChain(chain: OptionChain): void {
  checkStrikes(chain);
  checkChoice("type", chain.type, ["call", "put", "otm"]);
}

function optionSlice(model: Model, market: Market, option: EuropeanOption, settings: PriceSettings | undefined): Slice {
  const tolerance = checkCall(model, market, settings);
  checkContractKind(option, EUROPEAN);
  return sliceAt(model, market, [option.strike], option.maturity, tolerance, PRICE_FLOOR);
}

function firstPrice(
  model: Model,
  { forward, discount, unit, logScale, value }: Slice,
  { type, strike }: EuropeanOption,
): number {
  return discount * byParity(unscale(logScale[0], unit * value[0]), parityTerms(model, type, forward), strike);
}

/** Today's price of a European option, in the spot's currency. It keeps its relative accuracy far into the wings. */
export function price(model: Model, market: Market, option: EuropeanOption, settings?: PriceSettings): number {
  return firstPrice(model, optionSlice(model, market, option, settings), option);
}

/** The same price as `price`, with an estimate of its error that errs on the high side. */
export function priceWithError(
  model: Model,
  market: Market,
  option: EuropeanOption,
  settings?: PriceSettings,
): PriceResult {
  const slice = optionSlice(model, market, option, settings);
  const value = firstPrice(model, slice, option);
  const ofIntegral = unscale(
    slice.logScale[0],
    slice.discount * slice.unit * slice.value[0] * (slice.error[0] + LEAST_ERROR),
  );
  return { price: value, errorEstimate: SAFETY * ofIntegral + 2 * Number.EPSILON * value };
}

/** Today's prices of European options of one maturity, in the order of `strikes`. Far faster than one at a time. */
export function priceChain(model: Model, market: Market, chain: OptionChain, settings?: PriceSettings): Float64Array {
  const tolerance = checkCall(model, market, settings);
  checkChain(chain);
  const { type, strikes, maturity } = chain;
  const { forward, discount, unit, order, logScale, value } = sliceAt(
    model,
    market,
    strikes,
    maturity,
    tolerance,
    PRICE_FLOOR,
  );
  const terms = parityTerms(model, type, forward);
  const prices = new Float64Array(strikes.length);
  // Neighbours share a scale, and so one exponential.
  let lastLogScale = Number.NaN;
  let scale = 0;
  for (let i = 0; i < prices.length; i++) {
    if (logScale[i] !== lastLogScale) {
      lastLogScale = logScale[i];
      scale = unit * Math.exp(lastLogScale);
    }
    const at = order ? order[i] : i;
    const timeValue = lastLogScale > -600 ? scale * value[i] : unscale(lastLogScale, unit * value[i]);
    prices[at] = discount * byParity(timeValue, terms, strikes[at]);
  }
  return prices;
}
