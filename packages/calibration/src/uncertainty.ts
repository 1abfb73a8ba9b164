import { correlationsOf, inverseOnSubspace, RIDGE } from "./optimiser/covariance";
import { largestDiagonal, zeroMatrix } from "./optimiser/linear";
import { activeNormals } from "./optimiser/region";
import type { CalibrationResult, ParameterFit } from "./result";
import type { Solution } from "./search";
import type { Slice } from "./surface/slices";

/** A variance within this factor of what the ridge alone would give comes from a direction that no quote sees. */
const BLIND = 1e-3;

/**
 * The covariance of least squares, s²(JᵀWJ)⁻¹, among the parameters that are free at the minimum, with s² the
 * weighted mean square error over the degrees of freedom.
 */
export function uncertainty(
  solution: Solution,
  slices: Slice[],
): Pick<CalibrationResult, "parameters" | "correlations"> {
  const { point, space } = solution;
  const { x, curvature } = point;
  const { lower, upper } = space.region;
  const normals = activeNormals(space.region, x);
  const inverse = inverseOnSubspace(curvature, normals);
  const degreesOfFreedom = countWeighty(slices) - (x.length - normals.length);
  const slopes = space.slopesAt(x);
  const values = space.valuesAt(x);
  const blind = BLIND / (RIDGE * (largestDiagonal(curvature) || 1));

  const parameters = space.parameters.map(({ name }, i): ParameterFit => {
    const j = space.free.indexOf(i);
    const status = j < 0 ? "fixed" : x[j] <= lower[j] ? "lower-bound" : x[j] >= upper[j] ? "upper-bound" : "free";
    if (status !== "free") return { name, value: values[i], standardError: 0, status };
    const determined = degreesOfFreedom > 0 && Math.abs(inverse[j][j]) < blind;
    const variance = (Math.abs(inverse[j][j]) * point.meanSquare) / degreesOfFreedom;
    return { name, value: values[i], standardError: determined ? slopes[j] * Math.sqrt(variance) : Infinity, status };
  });

  const covariance = zeroMatrix(parameters.length);
  space.free.forEach((a, j) => {
    space.free.forEach((b, k) => {
      if (parameters[a].status === "free" && parameters[b].status === "free") covariance[a][b] = inverse[j][k];
    });
  });
  return { parameters, correlations: correlationsOf(covariance) };
}

function countWeighty(slices: Slice[]): number {
  let count = 0;
  for (const { weights } of slices) for (const weight of weights) if (weight > 0) count++;
  return count;
}
