import type { Model } from "@heston/charfn";
import type { ComplexArray } from "@heston/complex";
import { lazyKernel } from "@heston/simd";
import { wasm } from "../generated/sums";
import { FACTORS, PSI, ROW, type Sums, Z } from "./layout";
import { sumsTwin } from "./sums-twin";

interface Views {
  readonly nodes: ComplexArray;
  readonly psi: ComplexArray;
}

/** The engine's scratch memory and its arithmetic. Nothing in it outlives a call. */
export interface Workspace {
  readonly sums: Sums;
  readonly memory: Float64Array;
  /** Views of the first so many nodes and of ψ at them, kept because making a view costs as much as a node. */
  readonly views: Views[];
}

const KEPT_VIEWS = 256;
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
  current = { sums, memory, views: new Array(KEPT_VIEWS) };
  return current;
}

/** The nodes from index `from` up to `to`, and ψ at them. */
export function viewsOf(from: number, to: number): Views {
  const { memory, views } = workspace();
  if (from > 0 || to >= KEPT_VIEWS) return makeViews(memory, from, to);
  views[to] ??= makeViews(memory, 0, to);
  return views[to];
}

function makeViews(memory: Float64Array, from: number, to: number): Views {
  const row = (start: number): Float64Array => memory.subarray(start + from, start + to);
  return { nodes: { re: row(Z), im: row(Z + ROW) }, psi: { re: row(PSI), im: row(PSI + ROW) } };
}

/** Has the model write ψ at the nodes from index `from` up to `to`. */
export function evaluate(model: Model, T: number, from: number, to: number): void {
  const { nodes, psi } = viewsOf(from, to);
  model.logCharacteristicBatch(nodes, to - from, T, psi);
}
