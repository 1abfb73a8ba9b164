import { gaussLegendreRule, priceChain } from "@heston/inversion";
import fc from "fast-check";

export const A = { v0: 0.06, kappa: 2, theta: 0.04, sigma: 0.3, rho: -0.7 };
export const ANDERSEN = { v0: 0.04, kappa: 0.5, theta: 0.04, sigma: 1, rho: -0.9 };

const size = fc.integer({ min: -157, max: 20 }).map((x) => 10 ** (x / 10));
export const anyParameters = fc.record({ v0: size, kappa: size, theta: size, sigma: size, rho: fc.constant(-0.5) });

export const evenly = (n, maturity) => Array.from({ length: n }, (_, j) => maturity * ((j + 1) / n));

/** (2/T)·∫ (out-of-the-money price)/K² dK on a forward of 1, as the Cboe computes the VIX squared. */
export function logContract(model, maturity) {
  const scale = Math.sqrt(maturity) / 10;
  const price = (k) =>
    priceChain(model, { spot: 1 }, { type: "otm", strikes: [Math.exp(k)], maturity })[0] * Math.exp(-k);
  const bothSides = (t) => scale * Math.cosh(t) * (price(scale * Math.sinh(t)) + price(-scale * Math.sinh(t)));
  return (2 / maturity) * gaussLegendreRule({ points: 80, upper: 7 }).integrate(bothSides);
}
