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

/**
 * Moves `space.values` back in time by `dt`, with the values at the two ends of the spot axis changing by
 * `edgeChanges`. Each stage solves (I − θ·dt·A₁)(I − θ·dt·A₂)·change = rhs, which is the usual scheme with the old
 * values taken out of both sides. Jumps are explicit, like the mixed derivative A₀.
 */
export function adiStep(
  space: Workspace,
  sweeps: Sweeps,
  { scheme, theta }: Method,
  dt: number,
  edgeChanges: readonly [number, number],
): void {
  const { values, rhs, change, multipliers, line } = space;
  const hasJumps = space.jumpMatrix.length > 0;
  const solve = (): void => {
    sweeps.solveSpot(change, rhs, theta * dt);
    sweeps.solveVariance(change);
  };
  sweeps.factorSpot(theta * dt);
  factorVariance(space, theta * dt);

  sweeps.applyOperator(rhs, multipliers, dt, values, dt, dt);
  if (hasJumps) sweeps.addJumps(rhs, values, dt);
  for (let j = 0; j < line; j++) {
    rhs[j] += edgeChanges[0];
    rhs[rhs.length - line + j] += edgeChanges[1];
  }
  solve();

  if (scheme !== "douglas") {
    // Craig–Sneyd is the modified scheme at θ = ½.
    const restarts = scheme === "hundsdorfer-verwer";
    sweeps.applyOperator(rhs, rhs, 1, change, dt / 2, restarts ? dt / 2 : (1 / 2 - theta) * dt);
    if (hasJumps) sweeps.addJumps(rhs, change, dt / 2);
    if (restarts) {
      sweeps.addScaled(values, change, 1);
      sweeps.addScaled(rhs, change, -1);
    }
    solve();
  }
  sweeps.addScaled(values, change, 1);
}
