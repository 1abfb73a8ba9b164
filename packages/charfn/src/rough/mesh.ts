// The mesh for the fractional Riccati equation. Its solution is analytic in x = t^α, and turns from growth to its limit
// at an x that is smaller the stiffer the equation. So it is a polynomial in x on a first panel, and in ln x on each
// of a run of panels that grow by one ratio. The weights then depend only on how many panels apart two points are.
import { logGamma } from "../log-gamma";

/** Collocation points in each panel. */
export const POINTS = 10;
/** The ratio of the ends of a panel, in x. */
export const RATIO = 3;

/** The tanh-sinh rule's step and reach; it is blind to the powers at both ends of each integral. */
const STEP = 1 / 8;
const NODES_A_SIDE = 25;

/** Γ(1 + x). */
export function factorial(x: number): number {
  return Math.exp(logGamma(1 + x));
}

/** The fractional integrals of one α. It works out each block of weights when it is first asked for. */
export class Mesh {
  readonly alpha: number;
  readonly #nodes: Float64Array = radauPoints(POINTS);
  readonly #blocks: Map<number, Float64Array> = new Map();

  constructor(alpha: number) {
    this.alpha = alpha;
  }

  /** x at point `i` of a panel, over x at the panel's end. */
  position(first: boolean, i: number): number {
    return first ? this.#nodes[i] : RATIO ** (this.#nodes[i] - 1);
  }

  /**
   * What the values on panel `source` add to integrals on panel `target`, if that ends at x = 1. There is a row for
   * the integral of order α at each point, and then one each for the orders 1 − α and 1 at the end.
   */
  block(target: number, source: number): Float64Array {
    const key = source === 0 ? -1 - target : target - source;
    const block = this.#blocks.get(key) ?? this.#integrate(source === 0, target - source);
    this.#blocks.set(key, block);
    return block;
  }

  #integrate(fromFirst: boolean, distance: number): Float64Array {
    const { alpha } = this;
    const block = new Float64Array((POINTS + 2) * POINTS);
    const end = RATIO ** (-distance / alpha);
    const start = fromFirst ? 0 : end * RATIO ** (-1 / alpha);
    const basisAt = (t: number): Float64Array =>
      lagrange(this.#nodes, fromFirst ? (t / end) ** alpha : 1 + (alpha * Math.log(t / end)) / Math.log(RATIO));
    let rule = tanhSinh(start, end, basisAt);
    for (let row = 0; row < POINTS + 2; row++) {
      const point = Math.min(row, POINTS - 1);
      const order = row < POINTS ? alpha : row === POINTS ? 1 - alpha : 1;
      const t = this.position(fromFirst && distance === 0, point) ** (1 / alpha);
      if (distance === 0) rule = tanhSinh(start, t, basisAt);
      const weights = block.subarray(row * POINTS, (row + 1) * POINTS);
      const scale = 1 / factorial(order);
      // On its own panel the kernel is singular, so integrate f − f(t), and add the rest exactly.
      if (distance === 0) weights[point] = scale * (t - start) ** order;
      for (const { toEnd, weight, basis } of rule) {
        const share = scale * order * weight * (distance === 0 ? toEnd : t - end + toEnd) ** (order - 1);
        for (let j = 0; j < POINTS; j++)
          weights[j] += share * (distance === 0 && j === point ? basis[j] - 1 : basis[j]);
      }
    }
    return block;
  }
}

function tanhSinh(
  start: number,
  end: number,
  basisAt: (t: number) => Float64Array,
): { toEnd: number; weight: number; basis: Float64Array }[] {
  return Array.from({ length: 2 * NODES_A_SIDE + 1 }, (_, n) => {
    const y = (n - NODES_A_SIDE) * STEP;
    const odds = Math.exp(Math.PI * Math.sinh(y));
    const toEnd = (end - start) / (1 + odds);
    return {
      toEnd,
      weight: (STEP * Math.PI * Math.cosh(y) * toEnd * odds) / (1 + odds),
      basis: basisAt(start + toEnd * odds),
    };
  });
}

function lagrange(nodes: Float64Array, at: number): Float64Array {
  const basis = new Float64Array(nodes.length).fill(1);
  for (let j = 0; j < nodes.length; j++) {
    for (let k = 0; k < nodes.length; k++) if (k !== j) basis[j] *= (at - nodes[k]) / (nodes[j] - nodes[k]);
  }
  return basis;
}

/** The roots of Pₙ − Pₙ₋₁ on (0, 1], increasing. Collocation at them damps a layer that it cannot resolve. */
function radauPoints(n: number): Float64Array {
  return Float64Array.from({ length: n }, (_, i) => {
    let z = Math.cos((2 * Math.PI * (n - 1 - i)) / (2 * n - 1));
    for (let step = 0; step < 8 && i < n - 1; step++) {
      let [previous, legendre] = [1, z];
      for (let k = 2; k <= n; k++)
        [previous, legendre] = [legendre, ((2 * k - 1) * z * legendre - (k - 1) * previous) / k];
      z -= ((1 + z) * (legendre - previous)) / (n * (legendre + previous));
    }
    return (1 + z) / 2;
  });
}
