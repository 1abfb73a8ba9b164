/** A small dense matrix, by rows. */
export type Matrix = number[][];

export function zeros(length: number): number[] {
  return new Array<number>(length).fill(0);
}

export function zeroMatrix(size: number): Matrix {
  return Array.from({ length: size }, () => zeros(size));
}

export function unitVector(length: number, index: number, value: number = 1): number[] {
  const vector = zeros(length);
  vector[index] = value;
  return vector;
}

export function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function difference(a: readonly number[], b: readonly number[]): number[] {
  return a.map((entry, i) => entry - b[i]);
}

export function multiply(matrix: Matrix, vector: readonly number[]): number[] {
  return matrix.map((row) => dot(row, vector));
}

export function addToDiagonal(matrix: Matrix, amount: number): Matrix {
  return matrix.map((row, i) => row.map((entry, j) => (i === j ? entry + amount : entry)));
}

export function addMatrices(a: Matrix, b: Matrix, factor: number = 1): Matrix {
  return a.map((row, i) => row.map((entry, j) => entry + factor * b[i][j]));
}

/** Whether elimination without exchanges meets only positive pivots. */
export function isPositiveDefinite(matrix: Matrix): boolean {
  const rows = matrix.map((row) => [...row]);
  return rows.every((pivot, k) => {
    clearBelow(rows, k);
    return pivot[k] > 0;
  });
}

export function largestDiagonal(matrix: Matrix): number {
  return matrix.reduce((largest, row, i) => Math.max(largest, row[i]), 0);
}

/**
 * Solves H·x − Aᵀλ = b with A·x = 0, where the rows of A are `normals`: the stationary point of ½xᵀHx − bᵀx on a
 * subspace, and its Lagrange multipliers. Undefined if the system is singular.
 */
export function solveOnSubspace(
  hessian: Matrix,
  normals: Matrix,
  b: readonly number[],
): { x: number[]; multipliers: number[] } | undefined {
  // Rows of one size keep the pivoting meaningful.
  const size = largestDiagonal(hessian) || 1;
  const rows = hessian.map((row, i) => [...row, ...normals.map((normal) => -size * normal[i]), b[i]]);
  for (const normal of normals) rows.push([...normal.map((entry) => size * entry), ...zeros(normals.length + 1)]);
  const solution = eliminate(rows);
  return solution && { x: solution.slice(0, b.length), multipliers: solution.slice(b.length).map((m) => m * size) };
}

/** Gaussian elimination with partial pivoting, in place, on rows that end with their right-hand side. */
function eliminate(rows: Matrix): number[] | undefined {
  const n = rows.length;
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[best][k])) best = i;
    const pivot = rows[best];
    rows[best] = rows[k];
    rows[k] = pivot;
    clearBelow(rows, k);
  }
  const x = zeros(n);
  for (let i = n - 1; i >= 0; i--) {
    let sum = rows[i][n];
    for (let j = i + 1; j < n; j++) sum -= rows[i][j] * x[j];
    x[i] = sum / rows[i][i];
  }
  return x.every(Number.isFinite) ? x : undefined;
}

function clearBelow(rows: Matrix, k: number): void {
  const pivot = rows[k];
  for (let i = k + 1; i < rows.length; i++) {
    const row = rows[i];
    const factor = row[k] / pivot[k];
    if (factor !== 0) for (let j = k + 1; j < row.length; j++) row[j] -= factor * pivot[j];
  }
}
