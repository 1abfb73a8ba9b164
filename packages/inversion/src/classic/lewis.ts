// Lewis (2001), "A simple option formula for general jump-diffusion and other exponential Lévy processes".
import type { Model } from "@heston/charfn";
import { complex } from "@heston/complex";
import type { EuropeanOption, Market } from "@heston/core";
import { fourierIntegral, type QuadratureSettings } from "../quadrature/fourier-integral";
import { type CallFormula, priceByFormula } from "./european";

const lewis: CallFormula = (phi, k, settings) => {
  const integral = fourierIntegral(
    { k, phi: (u) => phi(u, 0.5), weight: (u) => complex(1 / (u * u + 0.25)) },
    settings,
  );
  const coveredCall = Math.exp(k / 2) * integral;
  return 1 - coveredCall;
};

/** A European price in any model by Lewis's formula: the forward less a covered call, from one integral along u − i/2. */
export function lewisPrice(
  model: Model,
  market: Market,
  option: EuropeanOption,
  settings: QuadratureSettings = {},
): number {
  return priceByFormula(lewis, model, market, option, settings);
}
