import { factorVariance } from "./operator";
import type { Sweeps } from "./sweeps";
import type { Workspace } from "./workspace";

/** An alternating-direction implicit scheme. `douglas` is of first order in time, and the others of second. */
export type PdeScheme = "douglas" | "craig-sneyd" | "modified-craig-sneyd" | "hundsdorfer-verwer";

/** A scheme with its implicitness θ. */
export interface Method {
  scheme: PdeScheme;
  theta: number;
}

/** The θ of each scheme, from in 't Hout and Foulon (2010), "ADI finite difference schemes for option pricing". */
export const THETAS: Record<PdeScheme, number> = {
  douglas: 1 / 2,
  "craig-sneyd": 1 / 2,
  "modified-craig-sneyd": 1 / 3,
  "hundsdorfer-verwer": 0.7886751345948129, // ½ + √3/6
};

/** The fully implicit step that smooths a kink or a jump in the values (Rannacher, 1984). */
export const DAMPING: Method = { scheme: "douglas", theta: 1 };

/** One step back in time. */
export interface Step {
  dt: number;
  /** The rate r of the term −rU, where the PDE has one. */
  rate: number;
  /** What is added to the values at the lower and upper ends of the spot axis. */
  edgeChanges: readonly [number, number];
}

/**
 * Moves `space.values` back by one step. Each stage solves (I − θ·dt·A₁)(I − θ·dt·A₂)·change = rhs, which is the
 * usual scheme with the old values taken out of both sides. Jumps and discounting are explicit, like A₀.
 */
export function adiStep(space: Workspace, sweeps: Sweeps, { scheme, theta }: Method, step: Step): void {
  const { values, rhs, change, multipliers, line } = space;
  const { dt, rate, edgeChanges } = step;
  const addExplicitTermsAndSolve = (u: Float64Array, weight: number): void => {
    if (space.jumpMatrix.length > 0) sweeps.addJumps(rhs, u, weight);
    if (rate !== 0) sweeps.addScaled(rhs, u, -rate * weight);
    sweeps.solveSpot(change, rhs, theta * dt);
    sweeps.solveVariance(change);
  };
  sweeps.factorSpot(theta * dt);
  factorVariance(space, theta * dt);

  sweeps.applyOperator(rhs, multipliers, dt, values, dt, dt);
  for (let j = 0; j < line; j++) {
    rhs[j] += edgeChanges[0];
    rhs[rhs.length - line + j] += edgeChanges[1];
  }
  addExplicitTermsAndSolve(values, dt);

  if (scheme !== "douglas") {
    // Craig–Sneyd is the modified scheme at θ = ½.
    const restarts = scheme === "hundsdorfer-verwer";
    sweeps.applyOperator(rhs, rhs, 1, change, dt / 2, restarts ? dt / 2 : (1 / 2 - theta) * dt);
    if (restarts) {
      sweeps.addScaled(values, change, 1);
      sweeps.addScaled(rhs, change, -1);
    }
    addExplicitTermsAndSolve(change, dt / 2);
  }
  sweeps.addScaled(values, change, 1);
}
