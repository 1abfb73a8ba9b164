// Moves batches of points through the kernel, and gives the twin those that it declines.
import { type Complex, type ComplexArray, complex } from "@heston/complex";
import { lazyKernel } from "@heston/simd";
import { wasm } from "../generated/heston";
import { hestonDerivatives, hestonLogCharacteristic } from "./coefficients";
import type { HestonParameters } from "./parameters";

type Entry = (count: number, v0: number, kappa: number, theta: number, sigma: number, rho: number, T: number) => number;

const kernel = /* @__PURE__ */ lazyKernel<{ logCharacteristic: Entry; derivatives: Entry }>(wasm);

// The layout of assembly/heston-records.ts.
const CHUNK = 256;
const ROW = 264;
const ROWS = 16;
const SCRATCH = ROWS * ROW + 36 * CHUNK;
const PSI = 2;
const DERIVATIVES = 4;

/** Up to this many points, a loop copies faster than `set`. */
const FEW = 8;
/** Views of each row's first so many entries. Copying through them is several times faster than a loop. */
const views: Float64Array[][] = /* @__PURE__ */ new Array(CHUNK + 1);

/** ψ at the first `count` points, into `out`. */
export function hestonBatch(
  parameters: HestonParameters,
  points: ComplexArray,
  count: number,
  T: number,
  out: ComplexArray,
): void {
  const { v0, kappa, theta, sigma, rho } = parameters;
  const simd = sigma > 1e-50 ? kernel() : null;
  if (!simd) {
    for (let j = 0; j < count; j++) put(out, j, hestonLogCharacteristic(parameters, at(points, j), T));
    return;
  }
  const memory = simd.reserve(SCRATCH);
  for (let from = 0; from < count; from += CHUNK) {
    const size = Math.min(CHUNK, count - from);
    load(memory, points, from, size);
    const declined = simd.exports.logCharacteristic(size, v0, kappa, theta, sigma, rho, T);
    unload(memory, PSI, size, out, from);
    for (let j = from; declined && j < from + size; j++) {
      if (Number.isNaN(out.re[j])) put(out, j, hestonLogCharacteristic(parameters, at(points, j), T));
    }
  }
}

/** The derivatives of ψ in v0, κ, θ, σ, ρ and T at the first `count` points, into those of `out` that are given. */
export function hestonDerivativesBatch(
  parameters: HestonParameters,
  points: ComplexArray,
  count: number,
  T: number,
  out: readonly (ComplexArray | undefined)[],
): void {
  const { v0, kappa, theta, sigma, rho } = parameters;
  const byTwin = (j: number): void => {
    hestonDerivatives(parameters, at(points, j), T).forEach((value, n) => {
      if (out[n]) put(out[n], j, value);
    });
  };
  const simd = sigma > 1e-4 * (1 + kappa) ? kernel() : null;
  if (!simd) {
    for (let j = 0; j < count; j++) byTwin(j);
    return;
  }
  const memory = simd.reserve(SCRATCH);
  for (let from = 0; from < count; from += CHUNK) {
    const size = Math.min(CHUNK, count - from);
    load(memory, points, from, size);
    const declined = simd.exports.derivatives(size, v0, kappa, theta, sigma, rho, T);
    for (let n = 0; n < out.length; n++) {
      const target = out[n];
      if (target) unload(memory, DERIVATIVES + 2 * n, size, target, from);
    }
    for (let j = 0; declined && j < size; j++) if (Number.isNaN(memory[PSI * ROW + j])) byTwin(from + j);
  }
}

function load(memory: Float64Array, { re, im }: ComplexArray, from: number, size: number): void {
  if (size <= FEW) {
    for (let j = 0; j < size; j++) {
      memory[j] = re[from + j];
      memory[ROW + j] = im[from + j];
    }
    return;
  }
  memory.set(re.length === size ? re : re.subarray(from, from + size), 0);
  memory.set(im.length === size ? im : im.subarray(from, from + size), ROW);
}

function unload(memory: Float64Array, row: number, size: number, { re, im }: ComplexArray, from: number): void {
  if (size <= FEW) {
    for (let j = 0; j < size; j++) {
      re[from + j] = memory[row * ROW + j];
      im[from + j] = memory[(row + 1) * ROW + j];
    }
    return;
  }
  // The scratch memory never grows after its first use, so the views stay good.
  views[size] ??= rowViews(memory, size);
  re.set(views[size][row], from);
  im.set(views[size][row + 1], from);
}

function rowViews(memory: Float64Array, size: number): Float64Array[] {
  return Array.from({ length: ROWS }, (_, n) => memory.subarray(n * ROW, n * ROW + size));
}

function at(points: ComplexArray, j: number): Complex {
  return complex(points.re[j], points.im[j]);
}

function put(out: ComplexArray, j: number, { re, im }: Complex): void {
  out.re[j] = re;
  out.im[j] = im;
}
