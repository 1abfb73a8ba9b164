// A user's program, which the packaging test compiles and runs against the packed tarballs.
import { blackPrice, impliedVol } from "@heston/black";
import { calibrate } from "@heston/calibration";
import { heston } from "@heston/charfn";
import type { AsianOption, EuropeanOption, Market } from "@heston/core";
import { greeks, price, smile } from "@heston/inversion";
import { monteCarloPrice, monteCarloPriceParallel } from "@heston/mc";
import { pdePrice } from "@heston/pde";
import { buildSurface, readChain } from "@heston/quotes";

export async function main(): Promise<Record<string, number | boolean>> {
  const model = heston({ v0: 0.06, kappa: 2, theta: 0.04, sigma: 0.3, rho: -0.7 });
  const market: Market = { spot: 100 };
  const option: EuropeanOption = { type: "call", strike: 100, maturity: 1 };
  const strikes = [80, 90, 100, 110, 120];
  const rows = [73, 365, 730].flatMap((days) => {
    const vols = smile(model, market, { strikes, maturity: days / 365 });
    return strikes.map((strike, i) => `100,${strike},${days},${vols[i]}`);
  });
  const chain = await readChain(new TextEncoder().encode(["forward,strike,days,vol", ...rows].join("\n")));
  const settings = { paths: 200_000, steps: 8, seed: 1 };
  const parallel = await monteCarloPriceParallel(model, market, option, { ...settings, workers: 2 });
  return {
    price: price(model, market, option),
    vol: impliedVol(blackPrice(0.2, market, option), market, option),
    pde: pdePrice(model, market, option).price,
    rho: calibrate(buildSurface(chain)).model.parameters.rho,
    risesWithVariance: greeks(model, market, option).parameters.v0 > 0,
    workersAgree: parallel.price === monteCarloPrice(model, market, option, settings).price,
  };
}

export function typeErrors(): void {
  const model = heston({ v0: 0.06, kappa: 2, theta: 0.04, sigma: 0.3, rho: -0.7 });
  // @ts-expect-error: the default engine cannot price an American option.
  price(model, { spot: 100 }, { kind: "american", type: "put", strike: 100, maturity: 1 });
  const asian: AsianOption = { kind: "asian", type: "put", strike: 1, maturity: 1, average: "geometric", fixings: [1] };
  // @ts-expect-error: nor can the PDE engine price an Asian one.
  pdePrice(model, { spot: 1 }, asian);
}
