// The likelihood of returns alone. As in Bates (2006), Maximum likelihood estimation of latent affine processes, what
// is known of the variance is held as a gamma law with the right mean and variance. No random numbers enter, so the
// likelihood is smooth in the parameters.
import { mean } from "../statistics";
import { type Dynamics, LOG_TWO_PI, type Reading, softPositive } from "./dynamics";

/** Trapezoid nodes in ln v, in standard deviations from the mode. The left tail is the long one. */
const NODES = { first: -10, spacing: 0.9, count: 17 };

/** Updates the law of each period's mean variance by its return, and carries it forward to the next period. */
export function filterReturns(returns: number[], h: number, dynamics: Dynamics): Reading {
  const { kappa, theta, sigma, rho, drift } = dynamics;
  const decay = Math.exp(-kappa * h);
  const memory = decay + (rho * sigma * h) / 2;
  const diffusion = (sigma * sigma * (1 - rho * rho) * -Math.expm1(-2 * kappa * h)) / (2 * kappa);
  let level = theta;
  let uncertainty = (sigma * sigma * theta) / (2 * kappa);
  const variances = [level];
  const terms = returns.map((logReturn) => {
    // Below a shape of 1, a close that repeats the last would be infinitely likely.
    const shape = 1 + softPositive((level * level) / uncertainty - 1, 0.1);
    const rate = shape / level;
    const surprise = logReturn - drift * h;
    // The return is normal with mean (drift − v/2)·h and variance v·h.
    const prior = integrate(shape, rate, 0);
    const posterior = integrate(shape - 0.5, rate + h / 8, (surprise * surprise) / (2 * h));
    uncertainty = memory * memory * posterior.variance + diffusion * posterior.mean;
    const expected = theta * (1 - decay) + memory * posterior.mean + rho * sigma * surprise;
    level = softPositive(expected, (sigma * sigma * h) / 2);
    variances.push(level);
    return posterior.logMass - prior.logMass - (LOG_TWO_PI + Math.log(h) + surprise) / 2;
  });
  return { terms, variances };
}

/** The mass and moments of v^(p − 1)·exp(−a·v − b/v), the generalised inverse Gaussian law. */
function integrate(p: number, a: number, b: number): { logMass: number; mean: number; variance: number } {
  const root = Math.sqrt(p * p + 4 * a * b);
  const mode = (p + root) / (2 * a);
  const deviation = 1 / Math.sqrt(root);
  const [rising, falling] = [a * mode, b / mode];
  const du = NODES.spacing * deviation;
  const growth = Math.exp(du);
  let u = NODES.first * deviation;
  let ratio = Math.exp(u);
  let mass = 0;
  let first = 0;
  let second = 0;
  for (let i = 0; i < NODES.count; i++, u += du, ratio *= growth) {
    const offset = ratio - 1;
    const density = Math.exp(p * u - rising * offset + (falling * offset) / ratio);
    mass += density;
    first += density * offset;
    second += density * offset * offset;
  }
  return {
    logMass: p * Math.log(mode) - rising - falling + Math.log(mass * du),
    mean: mode * (1 + first / mass),
    variance: mode * mode * (second / mass - (first / mass) ** 2),
  };
}

/** The sample's variance and drift, with a memory of about sixty periods and no leverage. */
export function guessFromReturns(returns: number[], h: number): Dynamics {
  const theta = mean(returns.map((logReturn) => logReturn * logReturn)) / h;
  const kappa = Math.min(20, Math.max(1, 1 / (60 * h)));
  return { kappa, theta, sigma: Math.sqrt(kappa * theta), rho: 0, drift: mean(returns) / h, riskPremium: 0 };
}
