import { heston } from "@heston/charfn";

export const PARAMETERS = { v0: 0.05, kappa: 1.5, theta: 0.04, sigma: 0.5, rho: -0.7 };
export const MODEL = heston(PARAMETERS);
export const MARKET = { spot: 100, rate: 0.03, dividendYield: 0.01 };

const option = { type: "call", strike: 95, maturity: 1 };
const fixings = [0.25, 0.5, 0.75, 1];
const entry = (method, payoff, contract) => ({ method, payoff, contract });

/** A contract of every kind, its best engine, and what it is worth at maturity if the spot never leaves 100. */
export const CONTRACTS = [
  entry("inversion", 5, { ...option, kind: "european" }),
  entry("inversion", 1, { ...option, kind: "digital" }),
  entry("pde", 10, { ...option, kind: "american", type: "put", strike: 110 }),
  entry("pde", 10, { ...option, kind: "bermudan", type: "put", strike: 110, exerciseTimes: [0.25, 0.5] }),
  entry("pde", 5, { ...option, kind: "barrier", barrier: 130, direction: "up", knock: "out" }),
  entry("pde", 0, { ...option, kind: "barrier", barrier: 130, direction: "up", knock: "in", fixings }),
  entry("pde", 5, { ...option, kind: "double-barrier", lowerBarrier: 70, upperBarrier: 130, knock: "out" }),
  entry("mc", 5, { ...option, kind: "asian", average: "arithmetic", fixings }),
  entry("inversion", 5, { ...option, kind: "asian", average: "geometric", fixings }),
  entry("mc", 5, { ...option, kind: "lookback" }),
  entry("inversion", 10, { kind: "forward-start", type: "call", moneyness: 0.9, start: 0.5, maturity: 1 }),
  entry("mc", 0.04, { kind: "cliquet", fixings, maturity: 1, localFloor: 0.01, localCap: 0.05 }),
  entry("mc", 1.08, {
    kind: "autocallable",
    fixings,
    maturity: 1,
    strike: 100,
    autocallBarrier: 105,
    couponBarrier: 80,
    protectionBarrier: 70,
    coupon: 0.02,
  }),
  entry("variance", -0.04, { kind: "variance-swap", strike: 0.04, maturity: 1, fixings }),
  entry("variance", -0.2, { kind: "volatility-swap", strike: 0.2, maturity: 1 }),
  entry("variance", 0.04, { kind: "variance-option", type: "put", strike: 0.04, maturity: 1 }),
  entry("variance", undefined, { kind: "vix-future", maturity: 1 }),
  entry("variance", undefined, { kind: "vix-option", type: "call", strike: 20, maturity: 1 }),
];
