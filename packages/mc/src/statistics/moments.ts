/** The means of a few quantities over `count` samples, and the sums of the products of their deviations. */
export interface Moments {
  readonly count: number;
  readonly means: number[];
  /** The lower triangle, row by row. */
  readonly products: number[];
}

/** The sum of products for quantities `row` ≥ `column`. */
export function product({ products }: Moments, row: number, column: number): number {
  return products[(row * (row + 1)) / 2 + column];
}

/** The moments of the first `count` entries of each column. */
export function momentsOf(columns: readonly Float64Array[], count: number): Moments {
  const means = columns.map((column) => {
    // Summing deviations from one sample makes the mean of a constant exact.
    let sum = 0;
    for (let i = 0; i < count; i++) sum += column[i] - column[0];
    return column[0] + sum / count + 0;
  });
  const products: number[] = [];
  for (let row = 0; row < columns.length; row++) {
    for (let column = 0; column <= row; column++) {
      const [a, b, meanA, meanB] = [columns[row], columns[column], means[row], means[column]];
      let sum = 0;
      for (let i = 0; i < count; i++) sum += (a[i] - meanA) * (b[i] - meanB);
      products.push(sum);
    }
  }
  return { count, means, products };
}

/** The moments of two samples together (Chan, Golub and LeVeque 1983). */
export function mergeMoments(a: Moments | undefined, b: Moments): Moments {
  if (!a) return b;
  const count = a.count + b.count;
  const gaps = b.means.map((mean, k) => mean - a.means[k]);
  const products: number[] = [];
  for (let row = 0, k = 0; row < gaps.length; row++) {
    for (let column = 0; column <= row; column++, k++) {
      products.push(a.products[k] + b.products[k] + gaps[row] * gaps[column] * ((a.count * b.count) / count));
    }
  }
  return { count, means: a.means.map((mean, k) => mean + gaps[k] * (b.count / count)), products };
}
