import { type HestonModel, heston, toRiskNeutral } from "@heston/charfn";
import { checkKeys, checkNumber, HestonError } from "@heston/core";
import type { ParameterFit } from "../result";
import { clamp } from "../statistics";
import type { Dynamics, Reading } from "./dynamics";
import { filterReturns, guessFromReturns } from "./filter";
import { maximiseLikelihood } from "./likelihood";
import { guessFromProxy, readProxy } from "./proxy";
import { checkHistory, type History, historyWarnings } from "./series";

/** How a history is spaced, and what its vols mean. */
export interface EstimateSettings {
  /** Closes in a year: 252 (the default) for trading days, 365 for every day, 52 for weeks. */
  periodsPerYear?: number;
  /** The years ahead that each implied vol covers: 30/365 (the default) for the VIX, or 0 for instantaneous vols. */
  volWindow?: number;
}

/** Real-world parameters from a history. */
export interface EstimateResult {
  /** The real-world model. Its v0 is the variance at the last close. */
  model: HestonModel;
  /** μ in dS/S = μ·dt + √v dW, per year. */
  drift: number;
  /** `"proxy"` if the history has vols, and `"filter"` if it has closes alone. */
  method: "proxy" | "filter";
  /** `kappa`, `theta`, `sigma`, `rho`, `drift`, and with implied vols `riskPremium`, the λ of `toRiskNeutral`. */
  parameters: ParameterFit[];
  /** The correlations between the estimates in `parameters`. */
  correlations: number[][];
  /** The model that the implied vols price with. Missing without them, or if κ + λ is not positive. */
  riskNeutral?: HestonModel;
  /** The instantaneous variance at each close, given the history up to it. */
  variances: number[];
  logLikelihood: number;
  /** How many returns there are. */
  observations: number;
  converged: boolean;
  warnings: string[];
}

/** A parameter's bounds, and its coordinate for the optimiser: in units of `unit`, or its logarithm if there is none. */
interface Axis {
  name: keyof Dynamics;
  min: number;
  max: number;
  unit?: number;
}

/**
 * Estimates Heston's real-world parameters by maximum likelihood, from evenly spaced closes (the oldest first) with an
 * implied vol such as the VIX, or from closes alone.
 */
export function estimate(history: History, settings: EstimateSettings = {}): EstimateResult {
  checkKeys("settings", settings, ["periodsPerYear", "volWindow"]);
  const step = 1 / checkNumber("periodsPerYear", settings.periodsPerYear ?? 252, { min: 4, max: 1e6 });
  const window = checkNumber("volWindow", settings.volWindow ?? 30 / 365, { min: 0, max: 2 });
  const { returns, squares } = checkHistory(history, step);
  const proxy = squares && { returns, squares, step, window };
  const read = (dynamics: Dynamics): Reading =>
    proxy ? readProxy(proxy, dynamics) : filterReturns(returns, step, dynamics);
  const guess = proxy ? guessFromProxy(proxy) : guessFromReturns(returns, step);

  const axes = axesFor(step, proxy ? window : 0);
  const coordinate = ({ unit }: Axis, value: number): number => (unit ? value / unit : Math.log(value));
  const dynamicsAt = (x: number[]): Dynamics => ({
    ...guess,
    ...Object.fromEntries(axes.map(({ name, unit }, j) => [name, unit ? x[j] * unit : Math.exp(x[j])])),
  });
  const [lower, upper] = (["min", "max"] as const).map((end) => axes.map((axis) => coordinate(axis, axis[end])));
  const start = axes.map((axis) => coordinate(axis, clamp(guess[axis.name], axis.min, axis.max)));
  const best = maximiseLikelihood((x) => read(dynamicsAt(x)).terms, start, { lower, upper, constraints: [] });
  if (!best)
    throw new HestonError("not-converged", "This history has no finite likelihood; check it for wrong values.");

  const dynamics = dynamicsAt(best.x);
  const { kappa, theta, sigma, rho, drift, riskPremium } = dynamics;
  const { variances } = read(dynamics);
  const model = heston({ v0: variances[returns.length], kappa, theta, sigma, rho });
  const parameters = axes.map(({ name, unit }, j): ParameterFit => {
    const status = best.x[j] <= lower[j] ? "lower-bound" : best.x[j] >= upper[j] ? "upper-bound" : "free";
    const standardError = status === "free" ? best.standardErrors[j] * (unit ?? dynamics[name]) : 0;
    return { name, value: dynamics[name], standardError, status };
  });
  const priced = proxy !== undefined && window > 0;
  return {
    model,
    drift,
    method: proxy ? "proxy" : "filter",
    parameters,
    correlations: best.correlations,
    ...(priced && kappa + riskPremium > 0 && { riskNeutral: heston(toRiskNeutral(model.parameters, riskPremium)) }),
    variances,
    logLikelihood: best.logLikelihood,
    observations: returns.length,
    converged: best.converged,
    warnings: historyWarnings({
      dynamics,
      parameters,
      converged: best.converged,
      returns,
      variances,
      step,
      filtered: !proxy,
    }),
  };
}

function axesFor(step: number, window: number): Axis[] {
  const axes: Axis[] = [
    // Reversion that is over within a period leaves no trace in the history.
    { name: "kappa", min: 0.01, max: Math.min(1e4, 2 / step) },
    { name: "theta", min: 1e-8, max: 100 },
    { name: "sigma", min: 1e-4, max: 100 },
    { name: "rho", min: -0.995, max: 0.995, unit: 0.3 },
    { name: "drift", min: -100, max: 100, unit: 0.3 },
  ];
  return window > 0
    ? [...axes, { name: "riskPremium", min: -10 / window, max: 10 / window, unit: 0.5 / window }]
    : axes;
}
