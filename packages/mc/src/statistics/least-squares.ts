/** A regressor is dropped if those before it explain all but this share of it. */
const DEPENDENT = 1e-12;

/**
 * Solves G·β = b by Cholesky's method, for a Gram matrix given by its entries with row ≥ column. A regressor that
 * adds nothing gets a zero coefficient, and is not counted in the rank.
 */
export function solveNormalEquations(
  gram: (row: number, column: number) => number,
  b: ArrayLike<number>,
): { solution: number[]; rank: number } {
  const L: number[][] = [];
  const solution = Array.from(b);
  const divide = (x: number, k: number): number => (L[k][k] > 0 ? x / L[k][k] : 0);
  for (let row = 0; row < b.length; row++) {
    L.push([]);
    for (let column = 0; column <= row; column++) {
      let rest = gram(row, column);
      for (let k = 0; k < column; k++) rest -= L[row][k] * L[column][k];
      if (column < row) L[row].push(divide(rest, column));
      else L[row].push(rest > DEPENDENT * gram(row, row) ? Math.sqrt(rest) : 0);
    }
    for (let k = 0; k < row; k++) solution[row] -= L[row][k] * solution[k];
    solution[row] = divide(solution[row], row);
  }
  for (let row = b.length - 1; row >= 0; row--) {
    for (let k = row + 1; k < b.length; k++) solution[row] -= L[k][row] * solution[k];
    solution[row] = divide(solution[row], row);
  }
  return { solution, rank: L.filter((row, k) => row[k] > 0).length };
}
