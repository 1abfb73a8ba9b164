import { add, type Complex, complex, exp, mul, scale, sub } from "@heston/complex";
import { checkNumber } from "@heston/core";
import { checkArguments } from "./joint";

/** dx = κ(θ − x)dt + σ dW from x(0) = `x0`: Vasicek's (1977) short rate. */
export interface OrnsteinUhlenbeckParameters {
  readonly x0: number;
  readonly kappa: number;
  readonly theta: number;
  readonly sigma: number;
}

const SERIES_TERMS = 26;

/** E[exp(i·u1·x(T) + i·u2·∫x dt)] after `maturity` years. With u1 = 0 and u2 = i it is the price of a bond. */
export function ornsteinUhlenbeckJointCharacteristic(
  parameters: OrnsteinUhlenbeckParameters,
  u1: Complex,
  u2: Complex,
  maturity: number,
): Complex {
  const x0 = checkNumber("x0", parameters?.x0);
  const theta = checkNumber("theta", parameters.theta);
  const kappa = checkNumber("kappa", parameters.kappa, { min: 0 });
  const sigma2 = checkNumber("sigma", parameters.sigma, { min: 0 }) ** 2;
  checkArguments(u1, u2, maturity);
  const T = maturity;

  const e = Math.exp(-kappa * T);
  const b = kappa * T > 0 ? -Math.expm1(-kappa * T) / kappa : T;
  const m1 = theta + (x0 - theta) * e;
  const m2 = theta * T + (x0 - theta) * b;
  const V11 = (sigma2 * b * (1 + e)) / 2;
  const V12 = (sigma2 * b * b) / 2;
  const V22 = sigma2 * (kappa * T > 1 ? (T - b - (kappa * b * b) / 2) / kappa ** 2 : T ** 3 * slowReversion(kappa * T));

  const mean = add(scale(u1, m1), scale(u2, m2));
  const variance = add(mul(u1, add(scale(u1, V11), scale(u2, 2 * V12))), scale(mul(u2, u2), V22));
  return exp(sub(complex(-mean.im, mean.re), scale(variance, 0.5)));
}

/** V₂₂/(σ²T³) as a series in x = κT, since the closed form cancels to third order. */
function slowReversion(x: number): number {
  let sum = 0;
  let term = 1 / 6;
  for (let n = 3; n < SERIES_TERMS; n++) {
    sum += (2 ** (n - 1) - 2) * term;
    term *= -x / (n + 1);
  }
  return sum;
}
