// Moves equations through the kernel two at a time, or through its twin.
import { abs, add, type Complex, complex, mul, scale, sqrt, sub } from "@heston/complex";
import { address, lazyKernel } from "@heston/simd";
import { wasm } from "../generated/rough";
import { type Integrals, march } from "./march";
import { factorial, type Mesh, POINTS, RATIO } from "./mesh";

/** D^α H = 1 − βH + QH², with what it takes to solve it. A nearby equation can share `limit` and `panels`. */
export interface Equation {
  readonly beta: Complex;
  readonly Q: Complex;
  /** |d|, where d² = β² − 4Q. */
  readonly stiffness: number;
  /** (β + d)/2. */
  readonly limit: Complex;
  readonly panels: number;
}

/** The first panel ends by this x·|d|. One that the cap leaves too long is then too short to matter. */
const FIRST_PANEL = 0.7;
const MAX_PANELS = 16;

// The layout of assembly/rough.ts, in doubles.
const RESULTS = 12;
const POSITIONS = 20;
const BLOCKS = POSITIONS + 2 * POINTS;
const BLOCK = (POINTS + 2) * POINTS;

const kernel = /* @__PURE__ */ lazyKernel<{ march(base: number, panels: number): void }>(wasm);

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

/** Each equation's integrals. */
export function solveAll(mesh: Mesh, equations: readonly Equation[]): Integrals[] {
  const simd = kernel();
  if (!simd) return equations.map(({ panels, beta, Q, limit }) => march(mesh, panels, beta, Q, limit));
  const memory = simd.reserve(BLOCKS + 2 * MAX_PANELS * BLOCK);
  load(
    memory,
    mesh,
    equations.reduce((most, { panels }) => Math.max(most, panels), 0),
  );
  const results: Integrals[] = [];
  for (let j = 0; j < equations.length; j = results.length) {
    // Only equations of one mesh share a run, so that no result depends on its neighbour.
    const lanes = equations[j + 1]?.panels === equations[j].panels ? 2 : 1;
    for (let lane = 0; lane < 2; lane++) {
      const { beta, Q, limit } = equations[j + (lane % lanes)];
      [beta, Q, limit].forEach(({ re, im }, n) => {
        memory[4 * n + lane] = re;
        memory[4 * n + 2 + lane] = im;
      });
    }
    simd.exports.march(address(0), equations[j].panels);
    for (let at = RESULTS; at < RESULTS + lanes; at++) {
      results.push({ V: complex(memory[at], memory[at + 2]), W: complex(memory[at + 4], memory[at + 6]) });
    }
  }
  return results;
}

function load(memory: Float64Array, mesh: Mesh, panels: number): void {
  const gamma = factorial(mesh.alpha);
  for (let i = 0; i < 2 * POINTS; i++) memory[POSITIONS + i] = mesh.position(i < POINTS, i % POINTS) / gamma;
  for (let distance = 0; distance < panels; distance++) {
    memory.set(mesh.block(distance, 0), BLOCKS + 2 * distance * BLOCK);
    memory.set(mesh.block(distance + 1, 1), BLOCKS + (2 * distance + 1) * BLOCK);
  }
}
