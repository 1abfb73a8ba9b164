// Greeks by differences, for the methods that give only a price.
import { aged, nextEvent } from "./ageing";
import type { ContractGreeks } from "./result";
import { initialVolatility, type Pricing, shiftMarket, shiftVolatility } from "./scenario";

type Pricer = (pricing: Pricing) => number;

/** Each bump's share of the scale on which the price bends. Differences are of second order, so err by its square. */
const SHARE = 3e-3;
/** The vol that sizes the bumps of a model with none of its own, or next to none. */
const LEAST_VOL = 0.05;

/** The five Greeks of a price that is smooth and nearly exact. */
export function bumpGreeks(pricer: Pricer, pricing: Pricing, price: number): ContractGreeks {
  const { model, market, contract } = pricing;
  const vol = initialVolatility(model);
  const scale = Math.max(vol ?? 0, LEAST_VOL);
  const spot = SHARE * Math.min(scale * Math.sqrt(Math.max(contract.maturity, 1e-4)), 1);
  const [down, up] = [-spot, spot].map((shift) => pricer({ ...pricing, market: shiftMarket(market, { spot: shift }) }));
  const dS = spot * market.spot;
  const atVol = (shift: number): number => pricer({ ...pricing, model: shiftVolatility(model, shift) });
  const atTime = (elapsed: number): number => pricer({ ...pricing, contract: aged(pricing, elapsed) });
  const ds = SHARE * scale;
  return {
    delta: (up - down) / (2 * dS),
    gamma: (up - 2 * price + down) / (dS * dS),
    theta:
      contract.maturity > 0
        ? forwardDifference(atTime, Math.min(SHARE * contract.maturity, nextEvent(contract) / 4))
        : 0,
    rho: bumpRho(pricer, pricing, spot / Math.max(contract.maturity, 0.01)),
    vega: vol === undefined ? 0 : vol > ds ? (atVol(ds) - atVol(-ds)) / (2 * ds) : forwardDifference(atVol, ds),
  };
}

export function bumpRho(pricer: Pricer, pricing: Pricing, step: number): number {
  const [down, up] = [-step, step].map((rate) => pricer({ ...pricing, market: shiftMarket(pricing.market, { rate }) }));
  return (up - down) / (2 * step);
}

/** A move of the rate that stands clear of a grid's error and of sampling noise: 0.2% of the forward, or less. */
export function coarseRateStep(maturity: number): number {
  return 0.002 / Math.max(maturity, 1);
}

function forwardDifference(f: (x: number) => number, h: number): number {
  return (4 * f(h) - f(2 * h) - 3 * f(0)) / (2 * h);
}
