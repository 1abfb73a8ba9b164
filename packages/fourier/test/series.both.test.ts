import { expect, test } from "vitest";
import { horner, sumAt } from "../src/series";

test.each([0, 1, 6, 13])("the kernel, its twin and the plain sum agree at %d points", (count) => {
  const re = Float64Array.from({ length: 50 }, (_, j) => Math.sin(j) / (1 + j));
  const series = { re, im: re.map((_, j) => Math.cos(3 * j) / (2 + j)), step: 0.7 };
  const ks = Float64Array.from({ length: count }, (_, m) => m / 3 - 1);
  const sums = sumAt(series, ks);
  expect(sums).toHaveLength(count);
  ks.forEach((k, m) => {
    const plain = re.reduce((sum, c, j) => sum + c * Math.cos(0.7 * j * k) + series.im[j] * Math.sin(0.7 * j * k), 0);
    expect(sums[m]).toBe(horner(series, k));
    expect(sums[m]).toBeCloseTo(plain, 13);
  });
});
