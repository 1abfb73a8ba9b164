import type { ContractResult, PricingMethod } from "@heston/book";
import { type Contract, discountFactor, forwardPrice, zeroRate } from "@heston/core";
import { parameterValues, type Setup } from "../flags/model";
import { count, counted, figure, percent } from "./numbers";
import { labelled } from "./table";

const METHODS: Record<PricingMethod, string> = {
  inversion: "Fourier inversion",
  variance: "the law of the variance",
  pde: "finite differences",
  mc: "Monte Carlo",
  heston: "Heston's P1 and P2",
  "heston-one-integral": "Heston's formula as one integral",
  lewis: "Lewis's formula",
  "bakshi-madan": "Bakshi and Madan's formula",
  fft: "Carr and Madan's FFT",
  "fft-time-value": "Carr and Madan's FFT of the time value",
  frft: "Chourdakis's fractional FFT",
  cos: "Fang and Oosterlee's cosine series",
};

const GREEK_UNITS = {
  delta: "per 1 of spot",
  gamma: "delta's change per 1 of spot",
  theta: "per year",
  rho: "per 1.00 of rate",
  vega: "per 1.00 of initial vol",
  vanna: "delta's change per 1.00 of initial vol",
  volga: "vega's change per 1.00 of initial vol",
};

/** What was priced, how, and the price with its error and Greeks. */
export function priceSummary(setup: Setup, contract: Contract, result: ContractResult, fairStrike?: number): string[] {
  const { model, market, quoteDate } = setup;
  const T = contract.maturity;
  const parameters = Object.entries(parameterValues(model)).map(
    ([name, values]) => `${name} ${values.map((value) => figure(value, 5)).join("/")}`,
  );
  const paid = market.dividends?.filter(({ time }) => time <= T).length;
  const forward = paid ? counted(paid, "cash dividend") : `forward ${figure(forwardPrice(market, T), 8)}`;
  const carry = `rate ${percent(zeroRate(market.rate, T), 3)}, yield ${percent(zeroRate(market.dividendYield, T), 3)}`;
  const sampling = `${count(result.paths ?? 0)} paths, ${count(result.steps ?? 0)} steps, scheme ${result.scheme}, seed ${result.seed}`;
  const context = [
    ["contract", describe(contract)],
    [
      "maturity",
      `${figure(T, 10)} ${T === 1 ? "year" : "years"} (${figure(365 * T, 6)} days${quoteDate ? ` from ${quoteDate}` : ""}, ACT/365)`,
    ],
    ["model", `${model.kind}: ${parameters.join(", ")}`],
    ["market", `spot ${figure(market.spot, 8)}, ${forward}, discount ${figure(discountFactor(market, T))}, ${carry}`],
    ["method", `${result.method} (${METHODS[result.method]}${result.method === "mc" ? `: ${sampling}` : ""})`],
  ];
  const figures = [
    priceRow(result),
    ...(result.impliedVol === undefined ? [] : [["implied vol", percent(result.impliedVol, 4)]]),
    ...(fairStrike === undefined
      ? []
      : [["fair strike", figure(fairStrike, digitsOf(result)), asVol(contract, fairStrike)]]),
    ...greekRows(result),
  ];
  return [...labelled(context), "", ...labelled(figures)];
}

function describe(contract: Contract): string {
  const { kind = "european", maturity: _, type, ...terms } = contract as Contract & { type?: string };
  const show = (value: unknown): string => {
    if (!Array.isArray(value))
      return typeof value === "object"
        ? JSON.stringify(value)
        : typeof value === "number"
          ? figure(value, 10)
          : String(value);
    const times = value.map((time) => figure(time, 4));
    return times.length <= 4 ? times.join(" ") : `${times[0]} ${times[1]} … ${times.at(-1)} (${count(times.length)})`;
  };
  const vol = "strike" in contract && asVol(contract, contract.strike ?? 0);
  const unit = vol ? ` (${vol})` : "";
  return [
    type ? `${kind} ${type}` : kind,
    ...Object.entries(terms).map(([name, value]) => `${name} ${show(value)}${name === "strike" ? unit : ""}`),
  ].join(", ");
}

/** Says what a variance is as a vol, since desks quote the one for the other. */
function asVol({ kind }: Contract, strike: number): string {
  const isVariance = kind === "variance-swap" || kind === "variance-option";
  return isVariance ? `a variance, the square of ${percent(Math.sqrt(strike), 2)}` : "";
}

/** As many digits as the error leaves meaningful, and one more. */
function digitsOf({ price, errorEstimate, standardError }: ContractResult): number {
  const error = standardError ?? errorEstimate;
  return error && price ? Math.min(Math.max(Math.ceil(Math.log10(Math.abs(price) / error)) + 2, 3), 12) : 10;
}

function priceRow(result: ContractResult): string[] {
  const { price, errorEstimate, standardError, confidenceInterval } = result;
  const show = (value: number): string => figure(value, digitsOf(result));
  if (standardError === undefined)
    return ["price", show(price), errorEstimate ? `error about ${figure(errorEstimate, 1)} or less` : ""];
  return [
    "price",
    show(price),
    `standard error ${figure(standardError, 2)}, 95% interval ${confidenceInterval?.map(show).join(" to ")}`,
  ];
}

function greekRows({ greeks, greekStandardErrors, method }: ContractResult): string[][] {
  if (!greeks) return [];
  const digits = method === "mc" ? 4 : greeks.parameters ? 8 : 5;
  const errors: Partial<Record<string, number>> = greekStandardErrors ?? {};
  const rows = Object.entries(GREEK_UNITS).flatMap(([name, unit]) => {
    const [value, error] = [greeks[name as keyof typeof GREEK_UNITS], errors[name]];
    return value === undefined
      ? []
      : [[name, figure(value, digits), error === undefined ? unit : `${unit}, standard error ${figure(error, 2)}`]];
  });
  const parameters = Object.entries(parameterValues({ parameters: greeks.parameters ?? {} }));
  return [
    ...rows,
    ...parameters.map(([name, values]) => [`d/d ${name}`, values.map((value) => figure(value, digits)).join("/"), ""]),
  ];
}
