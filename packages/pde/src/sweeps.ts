import { lazyKernel } from "@heston/simd";
import { wasm } from "./generated/sweeps";
import { twinSweeps } from "./sweeps-twin";
import { createWorkspace, type Workspace } from "./workspace";

/**
 * The loops over the whole grid. With the operator split as A = A₀ (mixed derivative) + A₁ (spot) + A₂ (variance),
 * every ADI scheme is a short sequence of these.
 */
export interface Sweeps {
  /** out = baseWeight·base + mixedWeight·A₀u + axialWeight·(A₁ + A₂)u. `out` may be `base`, but not `u`. */
  applyOperator(
    out: Float64Array,
    base: Float64Array,
    baseWeight: number,
    u: Float64Array,
    mixedWeight: number,
    axialWeight: number,
  ): void;
  /** Factors I − weight·A₁ into `pivots` and `uppers`. */
  factorSpot(weight: number): void;
  /** out = (I − weight·A₁)⁻¹ rhs, for the weight last factored. */
  solveSpot(out: Float64Array, rhs: Float64Array, weight: number): void;
  /** Solves in place with `varianceFactors`. */
  solveVariance(field: Float64Array): void;
  /** out += weight·u. */
  addScaled(out: Float64Array, u: Float64Array, weight: number): void;
  /** out += weight·(jump operator)u. */
  addJumps(out: Float64Array, u: Float64Array, weight: number): void;
  /** Ikonen and Toivanen's update of `values` and `multipliers` against `obstacle`, after a step of this length. */
  exercise(step: number): void;
}

type KernelExports = Record<keyof Sweeps, (...numbers: number[]) => void>;

const loadKernel = /* @__PURE__ */ lazyKernel<KernelExports>(wasm);

/** A zeroed workspace and the sweeps over it. They share the kernel's memory, and so last until the next call. */
export function createSweeps(
  spotCount: number,
  varianceCount: number,
  hasJumps: boolean,
): { space: Workspace; sweeps: Sweeps } {
  const kernel = loadKernel();
  const reserve = kernel ? kernel.reserve : (length: number) => new Float64Array(length);
  const space = createWorkspace(spotCount, varianceCount, hasJumps, reserve);
  return { space, sweeps: kernel ? kernelSweeps(kernel.exports, space) : twinSweeps(space) };
}

function kernelSweeps(kernel: KernelExports, space: Workspace): Sweeps {
  const at = (view: Float64Array): number => view.byteOffset;
  const spots = space.spotCount;
  const line = 8 * space.line;
  const [pivots, uppers] = [at(space.pivots), at(space.uppers)];
  const [spotTable, varianceTable] = [at(space.spotTable), at(space.varianceTable)];
  return {
    applyOperator: (out, base, keep, u, mixed, axial) => {
      const lean = 8 * space.lean;
      kernel.applyOperator(at(out), at(base), keep, at(u), mixed, axial, spotTable, varianceTable, lean, spots, line);
    },
    factorSpot: (weight) => kernel.factorSpot(weight, pivots, uppers, spotTable, varianceTable, spots, line),
    solveSpot: (out, rhs, weight) =>
      kernel.solveSpot(at(out), at(rhs), weight, pivots, uppers, spotTable, varianceTable, spots, line),
    solveVariance: (field) =>
      kernel.solveVariance(at(field), at(space.varianceFactors), at(space.transposed), spots, line),
    addScaled: (out, u, weight) => kernel.addScaled(at(out), at(u), weight, spots * line),
    addJumps: (out, u, weight) => kernel.addJumps(at(out), at(u), weight, at(space.jumpMatrix), spots, line),
    exercise: (step) => kernel.exercise(at(space.values), at(space.multipliers), at(space.obstacle), step, spots, line),
  };
}
