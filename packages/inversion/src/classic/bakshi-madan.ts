// Bakshi and Madan (2000), "Spanning and derivative-security valuation".
import { type Model, type OrnsteinUhlenbeckParameters, ornsteinUhlenbeckJointCharacteristic } from "@heston/charfn";
import { type Complex, complex, exp, mul, scale } from "@heston/complex";
import { checkContractKind, checkNumber, type EuropeanOption, HestonError, type Market } from "@heston/core";
import { underlyingOf } from "../law/underlying";
import { checkQuadrature, type Integration, type QuadratureSettings } from "../quadrature/fourier-integral";
import { fromCall, priceByFormula } from "./european";
import { twoProbabilities } from "./heston";

/** f(u) = E[exp(−∫r dt)·exp(iu·ln S)] at `maturity` years, for −1 ≤ Im u ≤ 0. */
export type StatePriceFunction = (u: Complex, maturity: number) => Complex;

/** Settings of `bakshiMadanPrice`. */
export interface BakshiMadanSettings extends QuadratureSettings {
  /** A stochastic short rate, independent of the model, that is added to the market's own rate. */
  shortRate?: OrnsteinUhlenbeckParameters;
}

/** A European price by Bakshi and Madan's formula, which allows a stochastic `shortRate`. */
export function bakshiMadanPrice(
  model: Model,
  market: Market,
  option: EuropeanOption,
  settings: BakshiMadanSettings = {},
): number {
  checkContractKind(option, ["european"]);
  const { forward, discount } = underlyingOf(model, market, option.maturity);
  const checked = checkQuadrature(settings, ["shortRate"], { model, maturity: option.maturity, powers: [0, 1] });
  const { shortRate, ...others } = settings;
  // With a known rate the formula is Heston's.
  if (shortRate === undefined) return priceByFormula(twoProbabilities, model, market, option, others);
  if (model.displacement) {
    throw new HestonError("unsupported", "A displaced model describes a forward, so it cannot take a shortRate.");
  }
  // The rate both discounts the payoff and drives the stock, so its integral enters at u + i.
  const f: StatePriceFunction = (u, T) => {
    const psi = model.logCharacteristic(u, T);
    const stock = exp(complex(psi.re - u.im * Math.log(forward), psi.im + u.re * Math.log(forward)));
    const rate = ornsteinUhlenbeckJointCharacteristic(shortRate, complex(0), complex(u.re, u.im + 1), T);
    return scale(mul(stock, rate), discount);
  };
  return spanningPrice(f, option, checked);
}

/** A European price by Bakshi and Madan's formula from any state-price function, which stands for model and market. */
export function statePriceOption(
  statePrice: StatePriceFunction,
  option: EuropeanOption,
  settings: QuadratureSettings = {},
): number {
  if (typeof statePrice !== "function") {
    throw new HestonError("invalid-argument", "statePrice must be a function of u and the maturity.");
  }
  checkContractKind(option, ["european"]);
  return spanningPrice(statePrice, option, checkQuadrature(settings, []));
}

function spanningPrice(statePrice: StatePriceFunction, option: EuropeanOption, checked: Integration): number {
  const f = (u: number, p: number): Complex => statePrice(complex(u, -p), option.maturity);
  const bond = checkNumber("The bond price, statePrice at u = 0,", f(0, 0)?.re, { above: 0 });
  const G = checkNumber("The prepaid forward, statePrice at u = −i,", f(0, 1).re, { above: 0 });
  const logForward = Math.log(G / bond);
  const k = Math.log(option.strike) - logForward;
  // f₁ = f(u − i)/G and f₂ = f(u)/bond are characteristic functions, and the call is G·Π₁ − K·bond·Π₂.
  const centred = (u: number, p: number): Complex =>
    scale(mul(f(u, p), exp(complex(0, -u * logForward))), 1 / (p === 0 ? bond : G));
  const call = option.maturity === 0 ? Math.max(-Math.expm1(k), 0) : twoProbabilities(centred, k, checked);
  return G * fromCall(call, option.type, k, checked);
}
