import type { Piece } from "./dynamics";
import { lagrange } from "./lagrange";
import type { SpotAxis } from "./spot-axis";
import { FACTOR_ROW, SPOT_ROW, type Workspace } from "./workspace";

/** The cell Péclet number |drift|·h/v, at the typical variance, above which a central difference is not trusted. */
const MAX_PECLET = 4;

/**
 * Writes the three-point stencils of ½(∂xx − ∂x) and ∂x. They are exact on 1, x and eˣ, so put–call parity holds on
 * the grid and diffusion has positive weights however wide a cell is. The end nodes get none: their values are set.
 */
export function setSpotStencils({ spotTable }: Workspace, x: Float64Array): void {
  for (let i = 1; i < x.length - 1; i++) {
    const down = x[i - 1] - x[i];
    const up = x[i + 1] - x[i];
    const [fall, rise] = [Math.expm1(down), Math.expm1(up)];
    const [bendDown, bendUp] = [bend(down), bend(up)];
    const determinant = up * bendDown - down * bendUp;
    const row = SPOT_ROW * i;
    spotTable[row] = rise / (2 * determinant);
    spotTable[row + 1] = -fall / (2 * determinant);
    spotTable[row + 4] = -bendUp / determinant;
    spotTable[row + 5] = bendDown / determinant;
  }
}

/** eʰ − 1 − h, without cancellation. */
function bend(h: number): number {
  return Math.abs(h) < 1e-4 ? (h * h * (1 + (h / 3) * (1 + h / 4))) / 2 : Math.expm1(h) - h;
}

/**
 * Writes the stencil of drift·∂x. It is central, apart from two places where that would oscillate, which get
 * the diffusion that makes it one-sided: beside a barrier that the drift leads away from, and in cells so wide that
 * the drift swamps the typical variance.
 */
export function setSpotDrift(space: Workspace, axis: SpotAxis, drift: number, typicalVariance: number): void {
  const { spotTable, spotCount } = space;
  const beside = drift > 0 ? (axis.lowerIsBarrier ? 1 : -1) : axis.upperIsBarrier ? spotCount - 2 : -1;
  const downwind = drift > 0 ? 0 : 1;
  for (let i = 1; i < spotCount - 1; i++) {
    const row = SPOT_ROW * i;
    const oneSided = (-drift * spotTable[row + 4 + downwind]) / spotTable[row + downwind];
    const added = i === beside ? oneSided : Math.max(0, oneSided - MAX_PECLET * typicalVariance);
    spotTable[row + 2] = drift * spotTable[row + 4] + added * spotTable[row];
    spotTable[row + 3] = drift * spotTable[row + 5] + added * spotTable[row + 1];
  }
}

/**
 * Writes the stencils of ½σ²v·∂vv + κ(θ − v)·∂v and of ρσv·∂v. The drift leans upwind on four points, which damps
 * the sawtooth that a central difference lets through when σ is small. At v = 0 the PDE itself holds, with a
 * one-sided drift and no boundary condition, whether or not Feller's condition does. Any other end keeps only the drift.
 */
export function setVarianceStencils(space: Workspace, v: Float64Array, { kappa, theta, sigma, rho }: Piece): void {
  const { varianceTable: table, line } = space;
  const top = v.length - 1;
  table.fill(0).set(v);
  space.lean = rho < 0 ? -1 : 1;
  for (let j = 0; j <= top; j++) {
    const add = (first: number, weights: number[], factor: number): void => {
      for (let k = 0; k < weights.length; k++) {
        const offset = first + k - j;
        if (offset !== 0) table[(offset < 0 ? offset + 3 : offset + 2) * line + j] += factor * weights[k];
      }
    };
    const drift = kappa * (theta - v[j]);
    const first = Math.max(0, drift > 0 ? j - 1 : j - 2);
    const last = Math.min(top, drift > 0 ? j + 2 : j + 1);
    add(first, lagrange(v, first, last - first + 1, v[j]).slope, drift);
    if (j === 0 || j === top) continue;
    const { slope, curvature } = lagrange(v, j - 1, 3, v[j]);
    add(j - 1, curvature, (sigma * sigma * v[j]) / 2);
    // The mixed derivative takes only the two corners along which spot and variance move together. With a strong
    // correlation that is several times more accurate than taking all four, and rings less.
    table[5 * line + j] = 2 * rho * sigma * v[j] * slope[1 - space.lean];
    table[6 * line + j] = 2 * rho * sigma * v[j] * slope[1 + space.lean];
  }
}

/** Factors the five-banded I − weight·A₂ into `varianceFactors`, which serve every spot. */
export function factorVariance({ varianceTable: table, varianceFactors: f, line }: Workspace, weight: number): void {
  for (let j = 0, row = 0; j < line; j++, row += FACTOR_ROW) {
    const below2 = weight * table[line + j];
    let below = weight * table[2 * line + j];
    let above = weight * table[3 * line + j];
    const above2 = weight * table[4 * line + j];
    let diagonal = 1 + below2 + below + above + above2;
    if (j > 1) {
      below += below2 * f[row - 2 * FACTOR_ROW + 3];
      diagonal -= below2 * f[row - 2 * FACTOR_ROW + 4];
    }
    if (j > 0) {
      diagonal -= below * f[row - FACTOR_ROW + 3];
      above += below * f[row - FACTOR_ROW + 4];
    }
    const pivot = 1 / diagonal;
    f[row] = below2 * pivot;
    f[row + 1] = below * pivot;
    f[row + 2] = pivot;
    f[row + 3] = above * pivot;
    f[row + 4] = above2 * pivot;
  }
}
