import type { ComplexArray } from "@heston/complex";
import { lazyKernel } from "@heston/simd";
import { wasm } from "../generated/sums";
import { CAPACITY, FACTORS, PSI, ROW, type Sums, Z } from "./layout";
import { sumsTwin } from "./sums-twin";

/** The engine's scratch memory and its arithmetic. Nothing in it outlives a call. */
export interface Workspace {
  readonly sums: Sums;
  readonly memory: Float64Array;
  /** Views of the nodes and of ψ at them, for a model to read and fill. */
  readonly nodes: ComplexArray;
  readonly psi: ComplexArray;
}

const kernel = /* @__PURE__ */ lazyKernel<Sums>(wasm);
let current: Workspace | undefined;

/** The workspace, with room for `factorLength` doubles of factors. Growth keeps its contents but not its views. */
export function workspace(factorLength: number = 0): Workspace {
  const length = FACTORS + factorLength;
  if (current !== undefined && current.memory.length >= length) return current;
  const simd = kernel();
  const memory = simd ? simd.reserve(length + ROW) : new Float64Array(length + ROW);
  if (!simd && current) memory.set(current.memory);
  const sums = simd ? simd.exports : sumsTwin(memory);
  current = { sums, memory, nodes: complexView(memory, Z), psi: complexView(memory, PSI) };
  return current;
}

/** The complex array that starts at index `start` of the scratch memory, up to `length` long. */
export function complexView(memory: Float64Array, start: number, length: number = CAPACITY): ComplexArray {
  return { re: memory.subarray(start, start + length), im: memory.subarray(start + ROW, start + ROW + length) };
}
