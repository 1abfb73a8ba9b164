import { tabulatedQuantile } from "../random/quantile-table";
import { nextUniform } from "../random/xoshiro";
import { type Arithmetic, BATCH } from "./batch";
import { qeTwin } from "./qe-twin";

/** The kernel in TypeScript: its reference in tests, and its stand-in where WebAssembly is forbidden. */
export const TWIN: Arithmetic = {
  fillUniforms(state, out) {
    for (let i = 0; i < BATCH; i++) out[i] = nextUniform(state, i & 3);
  },
  toNormals(uniforms, out) {
    for (let i = 0; i < BATCH; i++) out[i] = tabulatedQuantile(uniforms[i]);
  },
  qe: qeTwin,
  settle({ x, correction, independent }, drift, z) {
    for (let i = 0; i < BATCH; i++) x[i] += Math.log(correction[i]) / 2 + drift + Math.sqrt(independent[i]) * z[i];
    correction.fill(1);
    independent.fill(0);
  },
  exponentials(x, scale, out) {
    for (let i = 0; i < BATCH; i++) out[i] = scale * Math.exp(x[i]);
  },
  logarithms(x, out) {
    for (let i = 0; i < BATCH; i++) out[i] = Math.log(x[i]);
  },
};
