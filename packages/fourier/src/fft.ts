import FFT from "fft.js";
import type { Series } from "./series";

/** `size` log-strikes, `spacing` apart from `start`. The size is a power of two. */
export interface Grid {
  readonly start: number;
  readonly spacing: number;
  readonly size: number;
}

/** The series on a grid whose spacing is 2π/(size·step), by one FFT. */
export function sumByFft(series: Series, { start, size }: Grid): Float64Array {
  const out = new Float64Array(2 * size);
  new FFT(size).transform(
    out,
    rotated(series, size, (j) => -j * series.step * start),
  );
  const sums = new Float64Array(size);
  for (let m = 0; m < size; m++) sums[m] = out[2 * m];
  return sums;
}

/** The series on a grid of any spacing, by Bailey and Swarztrauber's (1991) fractional FFT: a convolution of chirps. */
export function sumByFractionalFft(series: Series, { start, spacing, size }: Grid): Float64Array {
  const fft = new FFT(2 * size);
  const chirpAngle = (j: number): number => (series.step * spacing * j * j) / 2;
  const z = new Float64Array(4 * size);
  for (let j = 0; j < size; j++) {
    const mirror = (2 * size - j) % (2 * size);
    z[2 * j] = z[2 * mirror] = Math.cos(chirpAngle(j));
    z[2 * j + 1] = z[2 * mirror + 1] = Math.sin(chirpAngle(j));
  }
  const y = rotated(series, 2 * size, (j) => -j * series.step * start - chirpAngle(j));
  const [Y, Z] = [new Float64Array(4 * size), new Float64Array(4 * size)];
  fft.transform(Y, y);
  fft.transform(Z, z);
  for (let j = 0; j < 4 * size; j += 2) {
    const re = Y[j] * Z[j] - Y[j + 1] * Z[j + 1];
    Y[j + 1] = Y[j] * Z[j + 1] + Y[j + 1] * Z[j];
    Y[j] = re;
  }
  fft.inverseTransform(y, Y);
  const sums = new Float64Array(size);
  for (let m = 0; m < size; m++) sums[m] = y[2 * m] * z[2 * m] + y[2 * m + 1] * z[2 * m + 1];
  return sums;
}

/** The least power of two that is at least `count`. */
export function powerOfTwo(count: number): number {
  return 2 ** Math.ceil(Math.log2(count));
}

/** cⱼ·exp(i·angle(j)), interleaved as fft.js wants them, and padded with zeros to `size`. */
function rotated({ re, im }: Series, size: number, angle: (j: number) => number): Float64Array {
  const data = new Float64Array(2 * size);
  for (let j = 0; j < re.length; j++) {
    const [cos, sin] = [Math.cos(angle(j)), Math.sin(angle(j))];
    data[2 * j] = re[j] * cos - im[j] * sin;
    data[2 * j + 1] = re[j] * sin + im[j] * cos;
  }
  return data;
}
