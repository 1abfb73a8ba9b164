/** A place where nodes crowd: within about `width` of `centre` they are evenly spaced, and beyond it they thin out. */
export interface Focus {
  centre: number;
  width: number;
  weight: number;
}

const MAX_ITERATIONS = 100;

/** ξ(x) = Σ weight·asinh((x − centre)/width), the coordinate in which nodes are evenly spaced. */
export function stretch(foci: readonly Focus[], x: number): number {
  let xi = 0;
  for (const { centre, width, weight } of foci) xi += weight * Math.asinh((x - centre) / width);
  return xi;
}

function density(foci: readonly Focus[], x: number): number {
  let slope = 0;
  for (const { centre, width, weight } of foci) slope += weight / Math.sqrt(width * width + (x - centre) ** 2);
  return slope;
}

/** The x at which ξ(x) = `xi`, by Newton's method from `guess`, kept inside the bracket that it has found. */
export function unstretch(foci: readonly Focus[], xi: number, guess: number): number {
  let [low, high, x] = [-Infinity, Infinity, guess];
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const miss = stretch(foci, x) - xi;
    const next = x - miss / density(foci, x);
    if (Math.abs(miss) < 1e-6) return next;
    if (miss > 0) high = x;
    else low = x;
    x = next > low && next < high ? next : (low + high) / 2;
  }
  return x;
}
