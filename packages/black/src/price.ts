import {
  checkContractKind,
  checkMarket,
  checkNumber,
  discountFactor,
  type EuropeanOption,
  forwardPrice,
  forwardRate,
  logMoneyness,
  type Market,
} from "@heston/core";
import { normalCdf, normalPdf } from "./normal";
import { normalisedPrice } from "./normalised";

/** A Black–Scholes price and its derivatives, each per unit of its variable. */
export interface BlackGreeks {
  price: number;
  /** ∂price/∂spot. */
  delta: number;
  /** ∂²price/∂spot². */
  gamma: number;
  /** Per year of calendar time. */
  theta: number;
  /** For a parallel shift of the zero rates. */
  rho: number;
  /** ∂price/∂vol, with the vol as a fraction. */
  vega: number;
  /** ∂²price/∂spot∂vol. */
  vanna: number;
  /** ∂²price/∂vol². */
  volga: number;
}

const EUROPEAN = ["european"] as const;

export function checkEuropean(market: Market, option: EuropeanOption): void {
  checkMarket(market);
  checkContractKind(option, EUROPEAN);
}

function checkVol(vol: number): void {
  if (!(typeof vol === "number" && vol >= 0 && vol < Infinity)) checkNumber("vol", vol, { min: 0 });
}

/** The undiscounted price at total vol `s`; `omega` is 1 for a call and −1 for a put. */
export function forwardValue(omega: number, forward: number, strike: number, s: number): number {
  const timeValue = Math.min(forward, strike) * normalisedPrice(Math.abs(logMoneyness(strike, forward)), s);
  return Math.min(Math.max(omega * (forward - strike), 0) + timeValue, omega > 0 ? forward : strike);
}

/** The Black–Scholes price at `vol` (a fraction: 0.2 is 20%). It keeps its relative accuracy deep in the wings. */
export function blackPrice(vol: number, market: Market, option: EuropeanOption): number {
  checkVol(vol);
  checkEuropean(market, option);
  const { type, strike, maturity } = option;
  const value = forwardValue(
    type === "call" ? 1 : -1,
    forwardPrice(market, maturity),
    strike,
    vol * Math.sqrt(maturity),
  );
  return discountFactor(market, maturity) * value;
}

/**
 * The Black–Scholes price and Greeks at `vol` (a fraction). With no vol or no time left they are those of the
 * discounted payoff on the forward; exactly at its kink, delta is the mean of the two sides and gamma is given as 0.
 */
export function blackGreeks(vol: number, market: Market, option: EuropeanOption): BlackGreeks {
  const price = blackPrice(vol, market, option);
  const { strike, maturity: T } = option;
  const { spot } = market;
  const omega = option.type === "call" ? 1 : -1;
  const forward = forwardPrice(market, T);
  const discount = discountFactor(market, T);
  const s = vol * Math.sqrt(T);
  const k = logMoneyness(strike, forward);
  const h = k === 0 ? 0 : k / s;
  const d1 = s / 2 - h;
  const d2 = -s / 2 - h;
  const assetLeg = omega * discount * forward * normalCdf(omega * d1);
  const cashLeg = omega * discount * strike * normalCdf(omega * d2);
  const totalVega = discount * forward * normalPdf(d1);
  const vega = totalVega * Math.sqrt(T);
  const diffuses = s > 0 && totalVega > 0;
  const carry = forwardRate(market.dividendYield, T) * assetLeg - forwardRate(market.rate, T) * cashLeg;
  return {
    price,
    delta: assetLeg / spot,
    gamma: diffuses ? totalVega / spot / spot / s : 0,
    theta: diffuses ? carry - (vega * vol) / (2 * T) : carry,
    rho: T * cashLeg,
    vega,
    vanna: diffuses ? (-vega * d2) / (spot * s) : k === 0 ? vega / (2 * spot) : 0,
    volga: diffuses ? (vega * d1 * d2) / vol : 0,
  };
}
