// Heston (1993), "A closed-form solution for options with stochastic volatility".
import type { Model } from "@heston/charfn";
import { scale, sub } from "@heston/complex";
import type { EuropeanOption, Market } from "@heston/core";
import { fourierIntegral, type QuadratureSettings } from "../quadrature/fourier-integral";
import { type CallFormula, priceByFormula } from "./european";
import { gilPelaez, overIU } from "./gil-pelaez";

export const twoProbabilities: CallFormula = (phi, k, settings) => {
  const P1 = gilPelaez((u) => phi(u, 1), k, settings);
  const P2 = gilPelaez((u) => phi(u, 0), k, settings);
  return P1 - Math.exp(k) * P2;
};

const oneIntegral: CallFormula = (phi, k, settings) => {
  const K = Math.exp(k);
  const integral = fourierIntegral(
    {
      k,
      phi: (u) => scale(sub(phi(u, 1), scale(phi(u, 0), K)), 1 / (1 + K)),
      weight: overIU,
      share: Math.min(1, K) / (1 + K),
    },
    settings,
  );
  return (1 - K) / 2 + (1 + K) * integral;
};

/**
 * A European price in any model by Heston's formula: the call is discount·(F·P₁ − K·P₂), where P₁ and P₂ are the
 * chances of exercise under the stock and money-market measures. `digitalPrice` gives each of them alone.
 */
export function hestonProbabilitiesPrice(
  model: Model,
  market: Market,
  option: EuropeanOption,
  settings: QuadratureSettings = {},
): number {
  return priceByFormula(twoProbabilities, model, market, option, settings);
}

/** Heston's formula with P₁ and P₂ under one integral sign, written with one function: f₁(u) = f₂(u − i). */
export function hestonOneIntegralPrice(
  model: Model,
  market: Market,
  option: EuropeanOption,
  settings: QuadratureSettings = {},
): number {
  return priceByFormula(oneIntegral, model, market, option, settings);
}
