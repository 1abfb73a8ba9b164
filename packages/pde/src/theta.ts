// Theta is the change as the contract's dates draw nearer, with the market and the model as they are today. The
// PDE's own ∂V/∂t moves along the rate curves and the pieces too, so it is theta only where there are none.
import type { Method } from "./adi";
import type { Mesh } from "./mesh";
import type { Problem } from "./problem";
import { solve } from "./solve";

/** Years: small enough for a one-sided difference, and large enough for its rounding error not to show. */
const NUDGE = 1e-6;

export function hasTermStructure({ market, dynamics, claim }: Problem): boolean {
  const hasCurve = typeof market.rate === "object" || typeof market.dividendYield === "object";
  return hasCurve || dynamics.pieces[0].until < claim.maturity;
}

/** Theta from a second solve with every date a little nearer. On the same `mesh`, the errors of the two cancel. */
export function nudgedTheta(problem: Problem, mesh: Mesh, method: Method, price: number): number {
  const nudge = Math.min(NUDGE, mesh.periods[mesh.periods.length - 1].end / 2);
  const nearer = (time: number): number => Math.max(time - nudge, 0);
  const periods = mesh.periods.map((period) => ({ ...period, start: nearer(period.start), end: nearer(period.end) }));
  const claim = { ...problem.claim, maturity: nearer(problem.claim.maturity) };
  const keep = { keepGrid: false, keepExerciseBoundary: false };
  return (solve({ ...problem, claim, pieceDelay: nudge }, { ...mesh, periods }, method, keep).price - price) / nudge;
}
