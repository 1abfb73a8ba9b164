// A sensitivity is the price's integral with one more factor in each term.
import { add, type ComplexArray, complex, complexArray, exp, mul } from "@heston/complex";
import { FACTORS, PSI, ROW } from "./layout";
import type { Quadrature } from "./quadrature";
import { viewsOf, workspace } from "./workspace";

/** The sensitivities that a caller wants. */
export interface Sensitivities {
  readonly count: number;
  /** Whether the first is ∂/∂F, the only one to which the residue and the control contribute. */
  readonly startsWithDelta: boolean;
  /** Writes each one's factor at the first `count` nodes. */
  factors(nodes: ComplexArray, count: number, out: ComplexArray[]): void;
}

let pool: ComplexArray[] = [];

/** Where factor `index` starts in the workspace. */
export function factorStart(index: number, count: number): number {
  return FACTORS + 2 * index * count;
}

/** Evaluates the factors on the rule's nodes, and packs them into the workspace. */
export function loadFactors(sensitivities: Sensitivities, { count, corridor }: Quadrature): void {
  if (pool.length !== sensitivities.count || pool[0].re.length < count) {
    pool = Array.from({ length: sensitivities.count }, () => complexArray(Math.max(count, 256)));
  }
  const { memory } = workspace(2 * sensitivities.count * count);
  sensitivities.factors(viewsOf(0, count).nodes, count, pool);
  for (let index = 0; index < pool.length; index++) {
    const { re, im } = pool[index];
    if (corridor.kind === "controlled" && !(index === 0 && sensitivities.startsWithDelta))
      undoControl(memory, count, pool[index]);
    const start = factorStart(index, count);
    for (let j = 0; j < count; j++) {
      memory[start + j] = re[j];
      memory[start + count + j] = im[j];
    }
  }
}

/** Multiplies by φ/(φ − 1), since the terms hold φ − 1. */
function undoControl(memory: Float64Array, count: number, { re, im }: ComplexArray): void {
  for (let j = 0; j < count; j++) {
    const ratio = add(complex(1), exp(complex(-memory[PSI + j], -memory[PSI + ROW + j])));
    ({ re: re[j], im: im[j] } = mul(complex(re[j], im[j]), ratio));
  }
}
