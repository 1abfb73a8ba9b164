import { HestonError } from "@heston/core";
import { integrateOn, type Nodes } from "./nodes";

const MAX_PANELS = 20_000;
const RESOLVED = 1e-7;

/** Integrates over an interval. All calls to one such function draw on one budget of work. */
export type PanelIntegrator = (a: number, b: number) => number;

/** Halves each panel until its halves agree with the whole to the absolute `tolerance` (Gander and Gautschi, 2000). */
export function adaptiveIntegrator(nodes: Nodes, f: (u: number) => number, tolerance: number): PanelIntegrator {
  let panels = 0;
  let total = 0;
  const measured = (u: number): number => {
    const value = f(u);
    total += Math.abs(value);
    return value;
  };
  return (from, to) => {
    let sum = 0;
    const pending = [{ a: from, b: to, whole: integrateOn(nodes, f, from, to) }];
    for (let panel = pending.pop(); panel; panel = pending.pop()) {
      const { a, b, whole } = panel;
      const middle = (a + b) / 2;
      total = 0;
      const [left, right] = [integrateOn(nodes, measured, a, middle), integrateOn(nodes, measured, middle, b)];
      const mass = (total * (b - a)) / (2 * nodes.points.length);
      if (++panels > MAX_PANELS || !Number.isFinite(left + right)) throw notConverged(middle);
      // On a faint ripple that neither rule resolves, the two can agree by chance, but not to several digits.
      if (mass <= tolerance || Math.abs(left + right - whole) <= Math.min(tolerance, RESOLVED * mass))
        sum += left + right;
      else pending.push({ a: middle, b, whole: right }, { a, b: middle, whole: left });
    }
    return sum;
  };
}

export function notConverged(u: number): HestonError {
  return new HestonError(
    "not-converged",
    `The integral had not converged at u = ${u.toPrecision(3)}; loosen the tolerance, or use price, whose contour bends.`,
  );
}
