import type { Model } from "@heston/charfn";
import { type ComplexArray, complexArray } from "@heston/complex";
import { address, lazyKernel } from "@heston/simd";
import { wasm } from "./generated/series";

/** The function of k that every method here comes down to: Re Σ cⱼ·exp(−i·j·step·k). */
export interface Series extends ComplexArray {
  readonly step: number;
}

interface SeriesKernel {
  horner(cRe: number, cIm: number, terms: number, zRe: number, zIm: number, points: number): void;
}

const seriesKernel = /* @__PURE__ */ lazyKernel<SeriesKernel>(wasm);
const KERNEL_WIDTH = 6;

/** ψ(u − ip) at u = 0, `step`, 2·`step`… */
export function sampleExponent(model: Model, T: number, p: number, step: number, count: number): ComplexArray {
  const points = complexArray(count);
  for (let j = 0; j < count; j++) points.re[j] = j * step;
  points.im.fill(-p);
  const psi = complexArray(count);
  model.logCharacteristicBatch(points, count, T, psi);
  return psi;
}

/** The series at each k, term by term. */
export function sumAt(series: Series, ks: Float64Array): Float64Array {
  const kernel = seriesKernel();
  if (!kernel) return ks.map((k) => horner(series, k));
  const terms = series.re.length;
  const points = KERNEL_WIDTH * Math.ceil(ks.length / KERNEL_WIDTH);
  const [zRe, zIm] = [2 * terms, 2 * terms + points];
  const memory = kernel.reserve(zIm + points).fill(0, zRe, zIm + points);
  memory.set(series.re);
  memory.set(series.im, terms);
  for (let m = 0; m < ks.length; m++) {
    memory[zRe + m] = Math.cos(series.step * ks[m]);
    memory[zIm + m] = -Math.sin(series.step * ks[m]);
  }
  kernel.exports.horner(address(0), address(terms), terms, address(zRe), address(zIm), points);
  return memory.slice(zRe, zRe + ks.length);
}

/** The kernel's twin. */
export function horner(series: Series, k: number): number {
  const [x, y] = [Math.cos(series.step * k), -Math.sin(series.step * k)];
  let re = 0;
  let im = 0;
  for (let j = series.re.length - 1; j >= 0; j--) {
    const next = re * x - im * y + series.re[j];
    im = re * y + im * x + series.im[j];
    re = next;
  }
  return re;
}

/** A bound on what rounding and the model's `accuracy` do to the sum, where phases run up to step·j·`reach`. */
export function roundingError({ re, im, step }: Series, accuracy: number, reach: number): number {
  let mass = 0;
  let moment = 0;
  for (let j = 0; j < re.length; j++) {
    const size = Math.abs(re[j]) + Math.abs(im[j]);
    mass += size;
    moment += j * size;
  }
  return accuracy * mass + Number.EPSILON * (16 * mass + (1 + step * reach) * moment);
}
