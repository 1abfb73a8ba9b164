// The law of the variance, dv = κ(θ − v)dt + σ√v dW: a scaled non-central chi-square (Cox, Ingersoll and Ross, 1985).
import { checkNumber, HestonError } from "@heston/core";
import { chiSquareDistribution, chiSquareLogDensity } from "./chi-square";

/** A square-root process that starts at `v0`. Heston's parameters will do, and then `v0` and `theta` are variances. */
export interface CirParameters {
  readonly v0: number;
  readonly kappa: number;
  readonly theta: number;
  readonly sigma: number;
}

const NOT_NEGATIVE = { min: 0 };

/** E[v] after `time` years. */
export function cirMean(parameters: CirParameters, time: number): number {
  const { surviving, inflow } = transition(parameters, time);
  return surviving + inflow;
}

/** The variance of v after `time` years. */
export function cirVariance(parameters: CirParameters, time: number): number {
  const { surviving, inflow, c } = transition(parameters, time);
  return 2 * c * (2 * surviving + inflow);
}

/** The density of v at `value` after `time` years. At zero it is Infinity when Feller's condition fails. */
export function cirDensity(parameters: CirParameters, value: number, time: number): number {
  return Math.exp(cirLogDensity(parameters, value, time));
}

/**
 * The logarithm of `cirDensity`, which stays finite where the density underflows, as a likelihood needs. It is
 * −Infinity below zero. With κθ = 0 it leaves out the mass that is absorbed at zero.
 */
export function cirLogDensity(parameters: CirParameters, value: number, time: number): number {
  const { surviving, inflow, c } = transition(parameters, time);
  checkNumber("value", value);
  if (isCertain(c, surviving + inflow)) {
    throw new HestonError(
      "invalid-argument",
      `With sigma ${parameters.sigma} and time ${time} the process is not random and has no density; make both positive.`,
    );
  }
  return value < 0 || value / c === Infinity
    ? -Infinity
    : chiSquareLogDensity(value / c, inflow / c, surviving / c) - Math.log(c);
}

/** The probability that v is at most `value` after `time` years. */
export function cirDistribution(parameters: CirParameters, value: number, time: number): number {
  const { surviving, inflow, c } = transition(parameters, time);
  if (checkNumber("value", value) < 0) return 0;
  if (isCertain(c, surviving + inflow)) return value >= surviving + inflow ? 1 : 0;
  return chiSquareDistribution(value / c, inflow / c, surviving / c);
}

/** Throws unless each of the four is a finite number that is not negative. */
export function checkCirParameters(parameters: CirParameters): void {
  checkNumber("v0", parameters?.v0, NOT_NEGATIVE);
  checkNumber("kappa", parameters.kappa, NOT_NEGATIVE);
  checkNumber("theta", parameters.theta, NOT_NEGATIVE);
  checkNumber("sigma", parameters.sigma, NOT_NEGATIVE);
}

/** v = c·χ², with inflow/c degrees of freedom and non-centrality surviving/c. */
function transition(parameters: CirParameters, time: number): { surviving: number; inflow: number; c: number } {
  checkCirParameters(parameters);
  checkNumber("time", time, NOT_NEGATIVE);
  const { v0, kappa, theta, sigma } = parameters;
  const reverted = -Math.expm1(-kappa * time);
  const c = (sigma * sigma * (reverted > 0 ? reverted / kappa : time)) / 4;
  return { surviving: v0 * Math.exp(-kappa * time), inflow: theta * reverted, c };
}

function isCertain(c: number, size: number): boolean {
  return c <= 1e-300 * Math.max(size, 1);
}
