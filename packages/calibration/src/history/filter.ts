// The likelihood of returns alone. As in Bates (2006), Maximum likelihood estimation of latent affine processes, what
// is known of the variance is held as a gamma law with the right mean and variance. No random numbers enter, so the
// likelihood is smooth in the parameters.
import { mean } from "../statistics";
import { type Dynamics, LOG_TWO_PI, type Reading, softPositive } from "./dynamics";

/** A gamma law of the variance. */
interface Belief {
  shape: number;
  rate: number;
}

/** The density of a return, and the moments of the variance v and of the return's squared shock given it. */
interface Observation {
  logDensity: number;
  mean: number;
  variance: number;
  squaredShock: number;
}

// Near v = 0 the expansions in the period fail. These floors, the last two in units of σ²h, keep the likelihood
// finite and smooth there, also when a close repeats the last.
const LEAST_SHAPE = 0.3;
const RETURN_FLOOR = 5e-4;
const LEVEL_FLOOR = 0.02;
/** Trapezoid nodes in ln v, in standard deviations from the mode. The left tail is the long one. */
const NODES = { first: -9, spacing: 0.9, count: 16 };

/** Updates the law of the variance by each return, and carries it forward to the next close. */
export function filterReturns(returns: number[], h: number, dynamics: Dynamics): Reading {
  const { kappa, theta, sigma, rho, drift } = dynamics;
  const decay = Math.exp(-kappa * h);
  const diffusion = (sigma * sigma * (1 - rho * rho) * -Math.expm1(-2 * kappa * h)) / (2 * kappa);
  const grain = sigma * sigma * h;
  let level = theta;
  let uncertainty = (sigma * sigma * theta) / (2 * kappa);
  const variances = [level];
  const terms = returns.map((logReturn) => {
    const shape = LEAST_SHAPE + softPositive((level * level) / uncertainty - LEAST_SHAPE, 0.1);
    const surprise = logReturn - (drift - level / 2) * h;
    const seen = observe({ shape, rate: shape / level }, surprise / Math.sqrt(h), RETURN_FLOOR * grain);
    // Milstein's step of the variance, of whose shock the return shows the share ρ.
    const shock = rho * sigma * surprise + (rho * rho * grain * (seen.squaredShock - 1)) / 4;
    level = softPositive(theta * (1 - decay) + decay * seen.mean + shock, LEVEL_FLOOR * grain);
    uncertainty = decay * decay * seen.variance + diffusion * seen.mean;
    variances.push(level);
    return seen.logDensity - Math.log(h) / 2;
  });
  return { terms, variances };
}

/**
 * Bayes's rule for y = return/√h, which is normal with variance v. The skew that leverage builds within one period is
 * left out: real days have less of it than the model, and would pay for it with a wrong drift.
 */
function observe({ shape, rate }: Belief, y: number, floor: number): Observation {
  const [p, b] = [shape - 0.5, (y * y) / 2 + floor];
  const root = Math.sqrt(p * p + 4 * rate * b);
  const mode = (p + root) / (2 * rate);
  const deviation = 1 / Math.sqrt(Math.sqrt(root * root + 0.5));
  const du = NODES.spacing * deviation;
  const growth = Math.exp(du);
  let u = NODES.first * deviation;
  let v = mode * Math.exp(u);
  let mass = 0;
  let first = 0;
  let second = 0;
  let squares = 0;
  for (let i = 0; i < NODES.count; i++, u += du, v *= growth) {
    const density = Math.exp(p * u - rate * (v - mode) - b / v + b / mode);
    mass += density;
    first += density * (v - mode);
    second += density * (v - mode) * (v - mode);
    squares += (density * y * y) / v;
  }
  const logPeak = shape * Math.log(rate * mode) - Math.log(mode) / 2 - rate * mode - b / mode - logGamma(shape);
  return {
    logDensity: logPeak + Math.log(mass * du) - LOG_TWO_PI / 2,
    mean: mode + first / mass,
    variance: second / mass - (first / mass) ** 2,
    squaredShock: squares / mass,
  };
}

/** Stirling's series, from three further on. */
function logGamma(x: number): number {
  const z = x + 3;
  const series = (1 - (1 - 2 / (7 * z * z)) / (30 * z * z)) / (12 * z);
  return (z - 0.5) * Math.log(z) - z + LOG_TWO_PI / 2 + series - Math.log(x * (x + 1) * (x + 2));
}

/** The sample's variance and drift, with a memory of about sixty periods and no leverage. */
export function guessFromReturns(returns: number[], h: number): Dynamics {
  const theta = mean(returns.map((logReturn) => logReturn * logReturn)) / h;
  const kappa = Math.min(20, Math.max(1, 1 / (60 * h)));
  return { kappa, theta, sigma: Math.sqrt(kappa * theta), rho: 0, drift: mean(returns) / h, riskPremium: 0 };
}
