// Every European method on the oracle's market rows, one price at a time: the table of docs/choosing-a-method.md.
import { heston, type Model } from "@heston/charfn";
import { type EuropeanOption, HestonError, type Market } from "@heston/core";
import { carrMadanFft, carrMadanTimeValueFft, chourdakisFrft, fangOosterleeCos } from "@heston/fourier";
import {
  bakshiMadanPrice,
  gaussLaguerreRule,
  hestonOneIntegralPrice,
  hestonProbabilitiesPrice,
  lewisPayoffPrice,
  lewisPrice,
  price,
} from "@heston/inversion";
import { referenceRows } from "@heston/reference";
import { bestTime, duration, report } from "../measure";

type Method = (model: Model, market: Market, option: EuropeanOption) => number;

const atOneStrike =
  (method: typeof fangOosterleeCos): Method =>
  (model, market, { type, strike, maturity }) =>
    method(model, market, { type, strikes: [strike], maturity }).prices[0];
const quadrature = gaussLaguerreRule({ points: 32 });

const METHODS: Record<string, Method> = {
  price,
  lewisPayoffPrice: (model, market, { type, strike, maturity }) =>
    lewisPayoffPrice(model, market, { payoff: type, strike, maturity }),
  lewisPrice,
  hestonProbabilitiesPrice,
  hestonOneIntegralPrice,
  "hestonOneIntegralPrice, Laguerre-32": (model, market, option) =>
    hestonOneIntegralPrice(model, market, option, { quadrature }),
  bakshiMadanPrice,
  carrMadanFft: atOneStrike(carrMadanFft),
  carrMadanTimeValueFft: atOneStrike(carrMadanTimeValueFft),
  chourdakisFrft: atOneStrike(chourdakisFrft),
  fangOosterleeCos: atOneStrike(fangOosterleeCos),
};

/** The price, or NaN where the method refuses. */
function attempt(method: Method, ...args: Parameters<Method>): number {
  try {
    return method(...args);
  } catch (error) {
    if (error instanceof HestonError && error.code === "not-converged") return Number.NaN;
    throw error;
  }
}

/** The same model, which reports each evaluation of its characteristic function. */
function counting(model: Model, onEvaluated: (count: number) => void): Model {
  const counted: Partial<Model> = {
    logMoment(...args) {
      onEvaluated(1);
      return model.logMoment(...args);
    },
    logCharacteristic(...args) {
      onEvaluated(1);
      return model.logCharacteristic(...args);
    },
    logCharacteristicBatch(...args) {
      onEvaluated(args[1]);
      model.logCharacteristicBatch(...args);
    },
  };
  return Object.assign(Object.create(model), counted);
}

const rows = referenceRows("prices-market");
const workloads = Object.entries(METHODS).map(([name, method]) => {
  const all = (): number[] =>
    rows.map(({ parameters, market, option }) => attempt(method, heston(parameters), market, option));
  return { name, method, seconds: bestTime(all, 0.3) / rows.length, prices: all() };
});
// Counting comes after all timing, because a second kind of model slows the calls that have seen it.
for (const { name, method, seconds, prices } of workloads) {
  const errors = rows.map((row, i) => Math.abs(prices[i] - row.price) / row.market.spot).filter((error) => error >= 0);
  const counts = rows.map(({ parameters, market, option }) => {
    let evaluations = 0;
    attempt(
      method,
      counting(heston(parameters), (count) => {
        evaluations += count;
      }),
      market,
      option,
    );
    return evaluations;
  });
  const median = counts.sort((a, b) => a - b)[counts.length >> 1];
  report({
    workload: `One price by \`${name}\``,
    ours: duration(seconds),
    notes: `Worst error over spot ${Math.max(...errors).toExponential(0)}; ${median} evaluations of φ; ${rows.length - errors.length} refused`,
  });
}
