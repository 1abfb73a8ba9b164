// The likelihood of returns and an implied vol together, after Aït-Sahalia and Kimmel (2007), Maximum likelihood
// estimation of stochastic volatility models, but with the exact law of the variance.
import { cirLogDensity } from "@heston/charfn";
import { clamp, mean } from "../statistics";
import { type Dynamics, LOG_TWO_PI, type Reading, softPositive } from "./dynamics";

/** Log returns, and the squared vol at each close. Times are in years. */
export interface ProxyHistory {
  returns: number[];
  squares: number[];
  /** The time between closes. */
  step: number;
  /** The time ahead that each vol averages over. */
  window: number;
}

/**
 * Where Feller's condition fails the density is infinite at v = 0, and the likelihood would run off to put one close
 * there. Blurring zero by this share of the mean variance, less than an index's last digit, keeps it finite.
 */
const BLUR = 2e-4;

/** Reads the variance off the proxy, and takes its exact transition density times that of the return given it. */
export function readProxy({ returns, squares, step: h, window }: ProxyHistory, dynamics: Dynamics): Reading {
  const { kappa, theta, sigma, rho, drift } = dynamics;
  const { a, b } = proxyLine(dynamics, window);
  const blur = window > 0 ? BLUR * mean(squares) : 0;
  const variances = squares.map((square) => softPositive((square - a) / b, blur));
  const terms = returns.map((logReturn, t) => {
    const [v0, v1] = [variances[t], variances[t + 1]];
    const jacobian = 1 / (b * (1 + (blur / (2 * v1)) ** 2));
    // Given both ends, ∫v dt is close to its mean, and the return is then normal (Broadie and Kaya, 2006).
    const integral = (h * (v0 + v1 + Math.sqrt(v0 * v1))) / 3 + (sigma * h) ** 2 / 24;
    const expected = drift * h - integral / 2 + (rho / sigma) * (v1 - v0 - kappa * (theta * h - integral));
    const variance = (1 - rho * rho) * integral;
    const ofReturn = -(LOG_TWO_PI + Math.log(variance / jacobian ** 2) + (logReturn - expected) ** 2 / variance) / 2;
    return cirLogDensity({ v0, kappa, theta, sigma }, v1, h) + ofReturn;
  });
  return { terms, variances };
}

/** vol² = a + b·v is the risk-neutral mean variance over the window, where κ* = κ + λ and κ*θ* = κθ. */
function proxyLine({ kappa, theta, riskPremium }: Dynamics, window: number): { a: number; b: number } {
  const z = (kappa + riskPremium) * window;
  const lag = Math.abs(z) < 1e-4 ? 1 / 2 - z / 6 + (z * z) / 24 : (z + Math.expm1(-z)) / (z * z);
  return { a: kappa * theta * window * lag, b: 1 - z * lag };
}

/** Moment estimates, from the regression of each squared vol on the last. */
export function guessFromProxy({ returns, squares, step: h, window }: ProxyHistory): Dynamics {
  const level = mean(squares);
  const before = squares.slice(0, -1).map((square) => square - level);
  const changes = returns.map((_, t) => squares[t + 1] - squares[t]);
  const moment = (p: number[], q: number[]): number => mean(p.map((value, t) => value * q[t]));
  const reversion = clamp(-moment(before, changes) / moment(before, before) / h || 0, 0.2, 50);
  // The proxy cannot fall below a ≈ κθ·window/2, and a start must leave it room.
  const lowest = squares.reduce((least, square) => Math.min(least, square));
  return {
    kappa: Math.min(reversion, (1.5 * lowest) / (level * window)),
    theta: level,
    sigma: Math.sqrt(moment(changes, changes) / (level * h)),
    rho: clamp(moment(returns, changes) / Math.sqrt(moment(returns, returns) * moment(changes, changes)), -0.9, 0.9),
    drift: mean(returns) / h,
    riskPremium: 0,
  };
}
