// Gaussian nodes, by Newton's method on the three-term recurrences.

/** A rule as Σ weights[j]·f(points[j]). */
export interface Nodes {
  readonly points: readonly number[];
  readonly weights: readonly number[];
}

const NEWTON_STEPS = 8;

/** Gauss–Legendre on [−1, 1]. */
export function legendreNodes(n: number): Nodes {
  const slope = (x: number): number => {
    const [value, previous] = legendre(n, x);
    return (n * (previous - x * value)) / (1 - x * x);
  };
  const points = Array.from({ length: n }, (_, j) =>
    newton(-Math.cos((Math.PI * (j + 0.75)) / (n + 0.5)), (x) => legendre(n, x)[0] / slope(x)),
  );
  return { points, weights: points.map((x) => 2 / ((1 - x * x) * slope(x) ** 2)) };
}

/** Gauss–Lobatto on [−1, 1]: the ends and the roots of P′ₙ₋₁, which are together those of xPₙ₋₁ − Pₙ₋₂. */
export function lobattoNodes(n: number): Nodes {
  const points = Array.from({ length: n }, (_, j) =>
    newton(-Math.cos((Math.PI * j) / (n - 1)), (x) => {
      const [value, previous] = legendre(n - 1, x);
      return (x * value - previous) / (n * value);
    }),
  );
  return { points, weights: points.map((x) => 2 / (n * (n - 1) * legendre(n - 1, x)[0] ** 2)) };
}

/** Gauss–Laguerre on [0, ∞), with eˣ folded into the weights. */
export function laguerreNodes(n: number): Nodes {
  const slope = (x: number): number => {
    const [value, previous] = dampedLaguerre(n, x);
    return (n * (value - previous)) / x;
  };
  const points = Array.from({ length: n }, (_, j) => {
    // Tricomi's estimate of the root.
    const area = (Math.PI * (4 * (n - j) - 1)) / (4 * n + 2);
    const tau = newton(Math.cbrt(6 * area), (t) => (t - Math.sin(t) - area) / (1 - Math.cos(t)));
    return newton((4 * n + 2) * Math.cos(tau / 2) ** 2, (x) => dampedLaguerre(n, x)[0] / slope(x));
  });
  return { points, weights: points.map((x) => 1 / (x * slope(x) ** 2)) };
}

/** ∫ f from `a` to `b`, by nodes on [−1, 1]. */
export function integrateOn({ points, weights }: Nodes, f: (u: number) => number, a: number, b: number): number {
  const half = (b - a) / 2;
  let sum = 0;
  for (let j = 0; j < points.length; j++) sum += weights[j] * f(a + half * (1 + points[j]));
  return half * sum;
}

function newton(start: number, correction: (x: number) => number): number {
  let x = start;
  for (let step = 0; step < NEWTON_STEPS; step++) x -= correction(x);
  return x;
}

/** Pₙ(x) and Pₙ₋₁(x). */
function legendre(n: number, x: number): [number, number] {
  let [value, previous] = [1, 0];
  for (let j = 0; j < n; j++) [value, previous] = [((2 * j + 1) * x * value - j * previous) / (j + 1), value];
  return [value, previous];
}

/** Lₙ(x) and Lₙ₋₁(x), times e^(−x/2) so that they do not overflow. */
function dampedLaguerre(n: number, x: number): [number, number] {
  let [value, previous] = [Math.exp(-x / 2), 0];
  for (let j = 0; j < n; j++) [value, previous] = [((2 * j + 1 - x) * value - j * previous) / (j + 1), value];
  return [value, previous];
}
