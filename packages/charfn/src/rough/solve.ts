// Moves equations through the kernel two at a time, or through its twin.
import { abs, add, type Complex, complex, div, mul, scale, sqrt, sub } from "@heston/complex";
import { address, lazyKernel } from "@heston/simd";
import { wasm } from "../generated/rough";
import { type Integrals, march } from "./march";
import { factorial, type Mesh, POINTS, RATIO } from "./mesh";

/** D^α H = 1 − βH + QH², with what it takes to solve it. */
export interface Equation {
  readonly beta: Complex;
  readonly Q: Complex;
  /** |d|, where d² = β² − 4Q. */
  readonly stiffness: number;
  /** (β + d)/2. */
  readonly limit: Complex;
  readonly panels: number;
}

/** A small change to every equation: another mesh, and shifts of β and Q in the units of `bumpUnit`. */
export interface Variant {
  readonly mesh: Mesh;
  readonly beta: number;
  readonly Q: number;
}

/** The first panel ends by this x·|d|. One that the cap leaves too long is then too short to matter. */
const FIRST_PANEL = 0.7;
const MAX_PANELS = 16;

// The layout of assembly/rough.ts, in doubles.
const RESULTS = 12;
const MESHES = 20;
const BLOCKS = 2 * POINTS;
const BLOCK = (POINTS + 2) * POINTS;
const MESH = BLOCKS + 2 * MAX_PANELS * BLOCK;

const kernel = /* @__PURE__ */ lazyKernel<{ march(base: number, mesh: number, panels: number, nearby: boolean): void }>(
  wasm,
);

export function equation(beta: Complex, Q: Complex): Equation {
  const d = sqrt(sub(mul(beta, beta), scale(Q, 4)));
  const stiffness = abs(d);
  const extra = Math.ceil(Math.log(Math.max(stiffness, abs(beta)) / FIRST_PANEL) / Math.log(RATIO));
  return {
    beta,
    Q,
    stiffness,
    limit: scale(add(beta, d), 0.5),
    panels: extra > 0 ? Math.min(1 + extra, MAX_PANELS) : 1,
  };
}

/**
 * With ρ = ±1, far out, the two roots of 1 − βH + QH² nearly meet, and Newton's method fails. H is then at its limit
 * from the start, to a relative |d/β|. Engines look there to learn that a strike lies beyond the price's reach.
 */
export function settledIntegrals({ alpha }: Mesh, { beta, stiffness, limit }: Equation): Integrals | undefined {
  if (!(beta.re > 1e9 && stiffness < 1e-3 * beta.re)) return undefined;
  const H = div(complex(1), limit);
  return { V: scale(H, 1 / factorial(1 - alpha)), W: H };
}

/** The change in β over which H changes markedly. For Q it is the square of this. */
export function bumpUnit({ stiffness }: Equation): number {
  return Math.max(1, stiffness);
}

function shifted(one: Equation, variant: Variant): Equation {
  if (variant.beta === 0 && variant.Q === 0) return one;
  const unit = bumpUnit(one);
  return { ...one, beta: add(one.beta, complex(variant.beta * unit)), Q: add(one.Q, complex(variant.Q * unit * unit)) };
}

/**
 * For each equation, its integrals and then those of each variant. A variant may err by the square of its change,
 * which a central difference cancels.
 */
export function solveAll(mesh: Mesh, equations: readonly Equation[], variants: readonly Variant[] = []): Integrals[][] {
  const runs = [{ mesh, beta: 0, Q: 0 }, ...variants];
  const simd = kernel();
  if (!simd) {
    return equations.map((one) =>
      runs.map((run) => {
        const { beta, Q } = shifted(one, run);
        return march(run.mesh, one.panels, beta, Q, one.limit);
      }),
    );
  }
  const meshes = [...new Set(runs.map((run) => run.mesh))];
  const memory = simd.reserve(MESHES + meshes.length * MESH);
  const most = equations.reduce((panels, one) => Math.max(panels, one.panels), 0);
  for (const [n, one] of meshes.entries()) load(memory.subarray(MESHES + n * MESH), one, most);
  const results = equations.map((): Integrals[] => []);
  for (let j = 0, lanes = 0; j < equations.length; j += lanes) {
    const { panels } = equations[j];
    lanes = equations[j + 1]?.panels === panels ? 2 : 1;
    for (const run of runs) {
      for (let lane = 0; lane < 2; lane++) place(memory, lane, shifted(equations[j + (lane % lanes)], run));
      simd.exports.march(address(0), address(MESHES + meshes.indexOf(run.mesh) * MESH), panels, run !== runs[0]);
      for (let lane = 0, at = RESULTS; lane < lanes; lane++, at++) {
        results[j + lane].push({ V: complex(memory[at], memory[at + 2]), W: complex(memory[at + 4], memory[at + 6]) });
      }
    }
  }
  return results;
}

function place(memory: Float64Array, lane: number, { beta, Q, limit }: Equation): void {
  for (const [n, { re, im }] of [beta, Q, limit].entries()) {
    memory[4 * n + lane] = re;
    memory[4 * n + 2 + lane] = im;
  }
}

function load(memory: Float64Array, mesh: Mesh, panels: number): void {
  const gamma = factorial(mesh.alpha);
  for (let i = 0; i < 2 * POINTS; i++) memory[i] = mesh.position(i < POINTS, i % POINTS) / gamma;
  for (let distance = 0; distance < panels; distance++) {
    memory.set(mesh.block(distance, 0), BLOCKS + 2 * distance * BLOCK);
    memory.set(mesh.block(distance + 1, 1), BLOCKS + (2 * distance + 1) * BLOCK);
  }
}
