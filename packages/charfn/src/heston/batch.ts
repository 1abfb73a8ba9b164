// Moves batches of points through the kernel, and gives the twin those that it declines.
import { type Complex, type ComplexArray, complex } from "@heston/complex";
import { address, lazyKernel } from "@heston/simd";
import { wasm } from "../generated/heston";
import { hestonDerivatives, hestonLogCharacteristic } from "./coefficients";
import type { HestonParameters } from "./parameters";

type Entry = (
  base: number,
  count: number,
  v0: number,
  kappa: number,
  theta: number,
  sigma: number,
  rho: number,
  T: number,
) => void;

const kernel = /* @__PURE__ */ lazyKernel<{ logCharacteristic: Entry; derivatives: Entry }>(wasm);

// The layout of assembly/heston.ts.
const CHUNK = 256;
const ROW = 264;
const ROWS = 38;
const PSI = 2 * ROW;
const DERIVATIVES = 4 * ROW;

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
  const memory = simd.reserve(ROWS * ROW);
  const { re, im } = out;
  for (let from = 0; from < count; from += CHUNK) {
    const size = Math.min(CHUNK, count - from);
    load(memory, points, from, size);
    simd.exports.logCharacteristic(address(0), size, v0, kappa, theta, sigma, rho, T);
    for (let j = 0; j < size; j++) {
      const real = memory[PSI + j];
      if (Number.isNaN(real)) put(out, from + j, hestonLogCharacteristic(parameters, at(points, from + j), T));
      else {
        re[from + j] = real;
        im[from + j] = memory[PSI + ROW + j];
      }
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
  const memory = simd.reserve(ROWS * ROW);
  for (let from = 0; from < count; from += CHUNK) {
    const size = Math.min(CHUNK, count - from);
    load(memory, points, from, size);
    simd.exports.derivatives(address(0), size, v0, kappa, theta, sigma, rho, T);
    for (let n = 0; n < out.length; n++) {
      const target = out[n];
      if (!target) continue;
      const { re, im } = target;
      const row = DERIVATIVES + 2 * n * ROW;
      for (let j = 0; j < size; j++) {
        re[from + j] = memory[row + j];
        im[from + j] = memory[row + ROW + j];
      }
    }
    for (let j = 0; j < size; j++) if (Number.isNaN(memory[PSI + j])) byTwin(from + j);
  }
}

function load(memory: Float64Array, { re, im }: ComplexArray, from: number, size: number): void {
  for (let j = 0; j < size; j++) {
    memory[j] = re[from + j];
    memory[ROW + j] = im[from + j];
  }
}

function at(points: ComplexArray, j: number): Complex {
  return complex(points.re[j], points.im[j]);
}

function put(out: ComplexArray, j: number, { re, im }: Complex): void {
  out.re[j] = re;
  out.im[j] = im;
}
