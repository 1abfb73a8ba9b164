/** Weights on `nodes[first]`, `nodes[first + 1]`, … that give a polynomial's value and derivatives at a point. */
export interface Stencil {
  first: number;
  value: number[];
  slope: number[];
  curvature: number[];
}

/** The stencil at `point` of the polynomial through `count` nodes from `first`. */
export function lagrange(nodes: ArrayLike<number>, first: number, count: number, point: number): Stencil {
  const stencil: Stencil = { first, value: [], slope: [], curvature: [] };
  for (let k = first; k < first + count; k++) {
    let value = 1;
    let slope = 0;
    let curvature = 0;
    for (let other = first; other < first + count; other++) {
      if (other === k) continue;
      const scale = 1 / (nodes[k] - nodes[other]);
      const distance = point - nodes[other];
      curvature = (curvature * distance + 2 * slope) * scale;
      slope = (slope * distance + value) * scale;
      value *= distance * scale;
    }
    stencil.value.push(value);
    stencil.slope.push(slope);
    stencil.curvature.push(curvature);
  }
  return stencil;
}

/** The stencil through the `count` increasing nodes around `point`. */
export function lagrangeAround(nodes: ArrayLike<number>, count: number, point: number): Stencil {
  const used = Math.min(count, nodes.length);
  const first = cellOf(nodes, point) + 1 - Math.floor(used / 2);
  return lagrange(nodes, Math.max(0, Math.min(first, nodes.length - used)), used, point);
}

/** The index of the lower node of the cell that holds `point`, or of the nearest cell. */
export function cellOf(nodes: ArrayLike<number>, point: number): number {
  let low = 0;
  let high = nodes.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (nodes[middle] <= point) low = middle;
    else high = middle;
  }
  return low;
}

/** Σ weights[k]·values[first + k·stride]. */
export function weigh(weights: number[], values: ArrayLike<number>, first: number, stride: number = 1): number {
  let sum = 0;
  for (let k = 0; k < weights.length; k++) sum += weights[k] * values[first + k * stride];
  return sum;
}
