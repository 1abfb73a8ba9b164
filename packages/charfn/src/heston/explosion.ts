import { checkNumber } from "@heston/core";
import { checkHestonParameters, type HestonParameters } from "./parameters";

const MAX_STEPS = 400;
/** After this many steps, every second one bisects, so that a stalled secant cannot hold up the search. */
const SECANT_STEPS = 8;
const FARTHEST = 1e100;
const NEAREST = 1e-17;

/** The maturity, in years, from which E[Sᵖ] is infinite; Infinity if it never is. */
export function explosionTime(parameters: HestonParameters, p: number): number {
  const checked = checkHestonParameters(parameters);
  checkNumber("p", p);
  return (p >= 0 && p <= 1) || hasNoVariance(checked) ? Infinity : 1 / explosionRate(checked, p);
}

function hasNoVariance({ v0, kappa, theta }: HestonParameters): boolean {
  return v0 === 0 && kappa * theta === 0;
}

/** 1/T*, for p outside [0, 1] (Andersen and Piterbarg, 2007, proposition 3.1). */
function explosionRate({ kappa, sigma, rho }: HestonParameters, p: number): number {
  const b = rho * sigma * p - kappa;
  // b² − σ²p(p − 1), expanded so that nothing cancels at ρ = ±1.
  const D = kappa * kappa + sigma * p * (sigma - 2 * kappa * rho - sigma * (1 - rho) * (1 + rho) * p);
  const g = Math.sqrt(Math.abs(D));
  // atan2(g, b), which Math.atan2 takes twice as long over.
  if (D < 0) return g / (2 * (Math.atan(g / b) + (g / b < 0 ? Math.PI : 0)));
  if (b <= 0) return 0;
  return D === 0 ? b / 2 : g / Math.log1p((2 * g * (b + g)) / (sigma * p * sigma * (p - 1)));
}

/** The p on one side of [0, 1] whose moment explodes at T. It errs inwards, by `precision` of its distance at most. */
export function hestonCriticalMoment(
  parameters: HestonParameters,
  side: 1 | -1,
  T: number,
  precision: number = 1e-15,
): number {
  if (parameters.sigma === 0 || T === 0 || hasNoVariance(parameters)) return side * Infinity;
  const pole = side > 0 ? 1 : 0;
  let inside = 0;
  let outside = Infinity;
  let lastX = 0;
  let lastExcess = -1;
  let x = firstGuess(parameters, side, T);
  for (let step = 0; step < MAX_STEPS; step++) {
    const excess = T * explosionRate(parameters, pole + side * x) - 1;
    if (excess < 0) inside = x;
    else outside = x;
    if (inside >= outside * (1 - precision) || outside < NEAREST) break;
    // Beyond 1 the rate grows about as fast as x or faster, so a small shortfall in one is small in the other.
    if (excess < 0 && excess > -precision && x > 1) break;
    if (inside > FARTHEST) return side * Infinity;
    let next = x - (excess * (x - lastX)) / (excess - lastExcess);
    // Aim just inside; or, near the pole, just across, so that the root is soon held from both sides.
    next *= excess < 0 && next < 2 ? 1 + 0.4 * precision : 1 - 0.4 * precision;
    if (!(next > inside && next < outside) || (step >= SECANT_STEPS && step % 2 === 0)) {
      next = outside === Infinity ? inside * (2 + inside) : inside === 0 ? outside / 64 : Math.sqrt(inside * outside);
    }
    lastX = x;
    lastExcess = excess;
    x = next;
  }
  return pole + side * inside;
}

/** The distance from [0, 1] at which −D = (2φ/T)², with a guess for the angle φ = atan2(g, b) at the explosion. */
function firstGuess({ kappa, sigma, rho }: HestonParameters, side: 1 | -1, T: number): number {
  const shortAngle = Math.PI / 2 - 1.1 * side * rho;
  const g = (2 * (shortAngle + ((Math.PI - shortAngle) * kappa * T) / (kappa * T + 5))) / T;
  const A = (1 - rho) * (1 + rho) + 1e-3;
  const B = side * (sigma / 2 - kappa * rho);
  const distance = (B + Math.sqrt(B * B + A * (kappa * kappa + g * g))) / (A * sigma) - (side > 0 ? 1 : 0);
  return Math.min(Math.max(distance, 0.01), FARTHEST);
}
