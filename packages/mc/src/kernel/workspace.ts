import { lazyKernel } from "@heston/simd";
import { wasm } from "../generated/paths";
import { quantileTable } from "../random/quantile-table";
import { type Accumulators, type Arithmetic, BATCH } from "./batch";
import { TWIN } from "./twin";

interface Exports {
  fillUniforms(state: number, out: number): void;
  toNormals(table: number, uniforms: number, out: number): void;
  qe(constants: number, table: number, variance: number, u: number, ...accumulators: number[]): void;
  settle(x: number, drift: number, correction: number, independent: number, z: number): void;
  exponentials(x: number, scale: number, out: number): void;
  logarithms(x: number, out: number): void;
}

/** The arrays of the batch being simulated, in the kernel's memory. Nothing in them outlives a batch. */
export interface Workspace extends Accumulators, Arithmetic {
  /** One array for each variance factor. */
  readonly variances: readonly Float64Array[];
  readonly u: Float64Array;
  readonly z: Float64Array;
  readonly spot: Float64Array;
  /** Free for any one call to use. */
  readonly scratch: Float64Array;
  /** The generators that drive the paths, and those that fill in what happens between steps. */
  readonly pathGenerators: Int32Array;
  readonly bridgeGenerators: Int32Array;
}

const ARRAYS = 12;
const kernel = /* @__PURE__ */ lazyKernel<Exports>(wasm);
let shared: Workspace | undefined;

/** This thread's workspace. */
export function workspace(): Workspace {
  shared ??= createWorkspace();
  return shared;
}

function createWorkspace(): Workspace {
  const table = quantileTable();
  const length = ARRAYS * BATCH + table.length;
  const memory = kernel()?.reserve(length) ?? new Float64Array(length);
  const array = (k: number): Float64Array => memory.subarray(k * BATCH, (k + 1) * BATCH);
  memory.set(table, ARRAYS * BATCH);
  const exports = kernel()?.exports;
  const generators = new Int32Array(memory.buffer, array(11).byteOffset, 32);
  return {
    x: array(0),
    correction: array(1),
    independent: array(2),
    integrated: array(3),
    variances: [array(4), array(5)],
    u: array(6),
    z: array(7),
    spot: array(8),
    scratch: array(9),
    pathGenerators: generators.subarray(0, 16),
    bridgeGenerators: generators.subarray(16),
    ...(exports ? bind(exports, array(ARRAYS).byteOffset, array(10)) : TWIN),
  };
}

function bind(simd: Exports, table: number, loaded: Float64Array): Arithmetic {
  const c = loaded.byteOffset;
  return {
    fillUniforms: (state, out) => simd.fillUniforms(state.byteOffset, out.byteOffset),
    toNormals: (uniforms, out) => simd.toNormals(table, uniforms.byteOffset, out.byteOffset),
    qe(constants, variance, u, { x, correction, independent, integrated }) {
      loaded.set(constants);
      const v = variance.byteOffset;
      simd.qe(
        c,
        table,
        v,
        u.byteOffset,
        x.byteOffset,
        correction.byteOffset,
        independent.byteOffset,
        integrated.byteOffset,
      );
    },
    settle: ({ x, correction, independent }, drift, z) =>
      simd.settle(x.byteOffset, drift, correction.byteOffset, independent.byteOffset, z.byteOffset),
    exponentials: (x, scale, out) => simd.exponentials(x.byteOffset, scale, out.byteOffset),
    logarithms: (x, out) => simd.logarithms(x.byteOffset, out.byteOffset),
  };
}
