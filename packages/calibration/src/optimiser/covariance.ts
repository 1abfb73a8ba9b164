import { addToDiagonal, largestDiagonal, type Matrix, solveOnSubspace, unitVector, zeros } from "./linear";

/** Curvature below this share of the largest is rounding. */
export const RIDGE = 1e-14;

/** The inverse of a curvature matrix among the directions that keep to `normals`; 0 across them. */
export function inverseOnSubspace(curvature: Matrix, normals: Matrix): Matrix {
  const n = curvature.length;
  const regular = addToDiagonal(curvature, RIDGE * (largestDiagonal(curvature) || 1));
  return curvature.map((_, j) => solveOnSubspace(regular, normals, unitVector(n, j))?.x ?? zeros(n));
}

/** The correlations of a covariance matrix. A variable that does not vary is correlated with nothing. */
export function correlationsOf(covariance: Matrix): Matrix {
  return covariance.map((row, i) =>
    row.map((entry, j) => {
      if (i === j) return 1;
      const variances = covariance[i][i] * covariance[j][j];
      return variances > 0 ? Math.max(-1, Math.min(1, (entry + covariance[j][i]) / 2 / Math.sqrt(variances))) : 0;
    }),
  );
}
