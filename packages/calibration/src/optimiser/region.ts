import { dot, type Matrix, multiply, solveOnSubspace, unitVector, zeros } from "./linear";

/** The half-space normal·x ≥ offset. */
export interface Constraint {
  normal: number[];
  offset: number;
}

/** Where an optimiser may go: a box, cut by half-spaces. */
export interface Region {
  lower: number[];
  upper: number[];
  constraints: Constraint[];
}

/** A point this near to a face of the region lies on it. */
const TOUCHING = 1e-9;

function faces({ lower, upper, constraints }: Region): Constraint[] {
  const n = lower.length;
  return [
    ...lower.map((bound, j) => ({ normal: unitVector(n, j), offset: bound })),
    ...upper.map((bound, j) => ({ normal: unitVector(n, j, -1), offset: -bound })),
    ...constraints,
  ];
}

export function touches({ normal, offset }: Constraint, x: number[]): boolean {
  return dot(normal, x) - offset <= TOUCHING;
}

/** Independent normals of the faces that `x` lies on. */
export function activeNormals(region: Region, x: number[]): Matrix {
  const held = x.map((value, j) => value <= region.lower[j] || value >= region.upper[j]);
  const cuts = region.constraints.filter((cut) => touches(cut, x) && cut.normal.some((a, j) => a !== 0 && !held[j]));
  return [...held.flatMap((on, j) => (on ? [unitVector(x.length, j)] : [])), ...cuts.map((cut) => cut.normal)];
}

/**
 * The point of the region, at most `reach` from `from` in each coordinate, that minimises gᵀd + ½dᵀHd for the step d.
 * This is the primal active-set method (Nocedal and Wright, Numerical Optimization, §16.5), so a step slides along a
 * bound that it meets; clamping would stop at the wrong point. H is positive definite and `from` is in the region.
 */
export function minimiseQuadratic(H: Matrix, g: number[], from: number[], region: Region, reach: number): number[] {
  const lower = region.lower.map((bound, j) => Math.max(bound, from[j] - reach));
  const upper = region.upper.map((bound, j) => Math.min(bound, from[j] + reach));
  const walls = faces({ lower, upper, constraints: region.constraints });
  const working: Constraint[] = [];
  let d = zeros(from.length);
  for (let round = 0; round < 3 * walls.length; round++) {
    const downhill = multiply(H, d).map((entry, j) => -entry - g[j]);
    const normals = working.map((wall) => wall.normal);
    const solution = solveOnSubspace(H, normals, downhill);
    if (!solution) break;
    const { x: direction, multipliers } = solution;
    const here = d.map((entry, j) => from[j] + entry);
    const candidates = walls.filter((wall) => !working.includes(wall));
    const { length, wall } = firstWall(candidates, here, direction);
    d = d.map((entry, j) => entry + length * direction[j]);
    if (wall) {
      working.push(wall);
    } else {
      const least = Math.min(...multipliers);
      if (least >= 0) break;
      working.splice(multipliers.indexOf(least), 1);
    }
  }
  return d.map((entry, j) => snap(from[j] + entry, lower[j], upper[j]));
}

function firstWall(walls: Constraint[], x: number[], direction: number[]): { length: number; wall?: Constraint } {
  let nearest: { length: number; wall?: Constraint } = { length: 1 };
  for (const wall of walls) {
    const approach = -dot(wall.normal, direction);
    if (approach <= 1e-13) continue;
    const length = Math.max(0, dot(wall.normal, x) - wall.offset) / approach;
    if (length < nearest.length) nearest = { length, wall };
  }
  return nearest;
}

function snap(value: number, lower: number, upper: number): number {
  if (value <= lower + TOUCHING) return lower;
  return value >= upper - TOUCHING ? upper : value;
}
