// A sensitivity is the price's integral with one more factor in each term.
import { type Complex, type ComplexArray, complex, complexArray, div, expm1, mul } from "@heston/complex";
import { FACTORS } from "./layout";
import type { Integrand, Quadrature } from "./quadrature";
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
export function loadFactors(sensitivities: Sensitivities, { count, corridor, integrand }: Quadrature): void {
  if (pool.length !== sensitivities.count || pool[0].re.length < count) {
    pool = Array.from({ length: sensitivities.count }, () => complexArray(Math.max(count, 256)));
  }
  const { memory } = workspace(2 * sensitivities.count * count);
  sensitivities.factors(viewsOf(0, count).nodes, count, pool);
  const ratios = corridor.kind === "controlled" ? controlRatios(integrand, count) : undefined;
  for (let index = 0; index < pool.length; index++) {
    const { re, im } = pool[index];
    if (ratios && !(index === 0 && sensitivities.startsWithDelta)) {
      for (const [j, ratio] of ratios.entries()) ({ re: re[j], im: im[j] } = mul(complex(re[j], im[j]), ratio));
    }
    const start = factorStart(index, count);
    for (let j = 0; j < count; j++) {
      memory[start + j] = re[j];
      memory[start + count + j] = im[j];
    }
  }
}

/** φ/(φ − 1) at each node: what turns terms that hold φ − 1 back into terms that hold φ. */
function controlRatios({ model, T }: Integrand, count: number): Complex[] {
  const psi = complexArray(count);
  model.logCharacteristicBatch(viewsOf(0, count).nodes, count, T, psi);
  return Array.from(psi.re, (re, j) => (re < -700 ? complex(0) : div(complex(-1), expm1(complex(-re, -psi.im[j])))));
}
