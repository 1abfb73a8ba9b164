// The sweeps of an ADI step. src/sweeps.ts describes the arrays, and src/sweeps-twin.ts is the readable twin.
// A field holds one line of variances for each spot, so a vector holds two variances. `line` is its size in bytes.
import { add, div, dot, entry, mul, mulAdd, splat, sub } from "@heston/simd/assembly/lanes";

const SPOT_ROW_BYTES: usize = 48;
const FACTOR_ROW_BYTES: usize = 40;

// `lean` is ±8 bytes: the step in variance that the mixed derivative pairs with a step up in spot.
export function applyOperator(
  out: usize,
  base: usize,
  baseWeight: f64,
  u: usize,
  mixedWeight: f64,
  axialWeight: f64,
  spotTable: usize,
  varianceTable: usize,
  lean: isize,
  spots: usize,
  line: usize,
): void {
  const axial = splat(axialWeight);
  const keep = splat(baseWeight);
  const size = spots * line;
  // Two passes, each with its weights in registers, are faster than one that runs out of them.
  for (let j: usize = 0; j < line; j += 16) {
    const below2 = mul(axial, v128.load(varianceTable + line + j));
    const below = mul(axial, v128.load(varianceTable + 2 * line + j));
    const above = mul(axial, v128.load(varianceTable + 3 * line + j));
    const above2 = mul(axial, v128.load(varianceTable + 4 * line + j));
    for (let n = j; n < size; n += line) {
      const at = u + n - 16;
      const centre = v128.load(at, 16);
      const near = dot(below, above, sub(v128.load(at, 8), centre), sub(v128.load(at, 24), centre));
      const far = dot(below2, above2, sub(v128.load(at), centre), sub(v128.load(at, 32), centre));
      v128.store(out + n, mulAdd(keep, v128.load(base + n), add(near, far)));
    }
  }
  for (let j: usize = 0; j < line; j += 16) {
    const v = mul(axial, v128.load(varianceTable + j));
    const lowerMixed = mul(splat(mixedWeight), v128.load(varianceTable + 5 * line + j));
    const upperMixed = mul(splat(mixedWeight), v128.load(varianceTable + 6 * line + j));
    let centre = v128.load(u + j);
    let lower = sub(v128.load(u + j - line), centre);
    let behind = v128.load(u + j - lean - line);
    let ahead = v128.load(u + j + lean);
    for (let n = j, row = spotTable; n < size; n += line, row += SPOT_ROW_BYTES) {
      const next = v128.load(u + n + line);
      const nextBehind = v128.load(u + n - lean);
      const nextAhead = v128.load(u + n + lean + line);
      const upper = sub(next, centre);
      const diffusion = dot(entry(row, 0), entry(row, 1), lower, upper);
      const drift = dot(entry(row, 2), entry(row, 3), lower, upper);
      const lowerCorner = mul(entry(row, 4), sub(sub(behind, nextBehind), lower));
      const upperCorner = mul(entry(row, 5), sub(sub(nextAhead, ahead), upper));
      const sum = add(dot(v, axial, diffusion, drift), dot(lowerMixed, upperMixed, lowerCorner, upperCorner));
      v128.store(out + n, add(v128.load(out + n), sum));
      lower = sub(centre, next);
      centre = next;
      behind = nextBehind;
      ahead = nextAhead;
    }
  }
}

export function factorSpot(
  weight: f64,
  pivots: usize,
  uppers: usize,
  spotTable: usize,
  variances: usize,
  spots: usize,
  line: usize,
): void {
  const w = splat(weight);
  const one = splat(1.0);
  for (let start: usize = 0, row = spotTable; start < spots * line; start += line, row += SPOT_ROW_BYTES) {
    const diffuseLower = mul(w, entry(row, 0));
    const diffuseUpper = mul(w, entry(row, 1));
    const driftLower = mul(w, entry(row, 2));
    const driftUpper = mul(w, entry(row, 3));
    for (let j: usize = 0; j < line; j += 16) {
      const v = v128.load(variances + j);
      const lower = mulAdd(v, diffuseLower, driftLower);
      const upper = mulAdd(v, diffuseUpper, driftUpper);
      const pivot = div(one, mulAdd(lower, sub(one, v128.load(uppers + start + j - line)), add(one, upper)));
      v128.store(pivots + start + j, pivot);
      v128.store(uppers + start + j, mul(upper, pivot));
    }
  }
}

export function solveSpot(
  out: usize,
  rhs: usize,
  weight: f64,
  pivots: usize,
  uppers: usize,
  spotTable: usize,
  variances: usize,
  spots: usize,
  line: usize,
): void {
  const size = spots * line;
  for (let start: usize = 0, row = spotTable; start < size; start += line, row += SPOT_ROW_BYTES) {
    const diffuseLower = mul(splat(weight), entry(row, 0));
    const driftLower = mul(splat(weight), entry(row, 2));
    for (let j: usize = 0; j < line; j += 16) {
      const n = start + j;
      const lower = mulAdd(v128.load(variances + j), diffuseLower, driftLower);
      v128.store(out + n, mul(mulAdd(lower, v128.load(out + n - line), v128.load(rhs + n)), v128.load(pivots + n)));
    }
  }
  for (let n = <isize>(size - line) - 16; n >= 0; n -= 16) {
    const at = out + <usize>n;
    v128.store(at, mulAdd(v128.load(uppers + <usize>n), v128.load(at + line), v128.load(at)));
  }
}

// The recurrence runs along a line, so a vector takes one value from each of two lines, and the sweep goes through
// `transposed`, which has two rows of zeros before and after it.
export function solveVariance(field: usize, factors: usize, transposed: usize, spots: usize, line: usize): void {
  const width = ((spots + 1) & ~1) << 3;
  const count = line >> 3;
  for (let j: usize = 0; j < count; j++) {
    const row = factors + j * FACTOR_ROW_BYTES;
    const below2 = entry(row, 0);
    const below = entry(row, 1);
    const pivot = entry(row, 2);
    const first = transposed + j * width;
    for (let at = first, source = field + (j << 3); at < first + width; at += 16, source += 2 * line) {
      const value = v128.load_lane<u64>(source + line, v128.load64_zero(source), 1);
      const known = mulAdd(below2, v128.load(at), mul(below, v128.load(at + width)));
      v128.store(at + 2 * width, mulAdd(pivot, value, known));
    }
  }
  for (let j = count; j-- > 0; ) {
    const row = factors + j * FACTOR_ROW_BYTES;
    const above = entry(row, 3);
    const above2 = entry(row, 4);
    const first = transposed + (j + 2) * width;
    for (let at = first, target = field + (j << 3); at < first + width; at += 16, target += 2 * line) {
      const value = add(v128.load(at), mulAdd(above, v128.load(at + width), mul(above2, v128.load(at + 2 * width))));
      v128.store(at, value);
      v128.store_lane<u64>(target, value, 0);
      v128.store_lane<u64>(target + line, value, 1);
    }
  }
}

export function addScaled(out: usize, u: usize, weight: f64, size: usize): void {
  const w = splat(weight);
  for (let n: usize = 0; n < size; n += 16) v128.store(out + n, mulAdd(w, v128.load(u + n), v128.load(out + n)));
}

export function addJumps(out: usize, u: usize, weight: f64, matrix: usize, spots: usize, line: usize): void {
  for (let i: usize = 0; i < spots; i++) {
    const target = out + i * line;
    // Four lines at a time, which saves three quarters of the stores; rows of the matrix are padded to suit.
    const row = matrix + i * (((spots + 3) & ~3) << 3);
    for (let k: usize = 0; k < spots; k += 4) {
      const at = row + (k << 3);
      if (!v128.any_true(v128.or(v128.load(at), v128.load(at, 16)))) continue;
      const w0 = mul(splat(weight), entry(at, 0));
      const w1 = mul(splat(weight), entry(at, 1));
      const w2 = mul(splat(weight), entry(at, 2));
      const w3 = mul(splat(weight), entry(at, 3));
      for (let j: usize = 0, source = u + k * line; j < line; j += 16, source += 16) {
        const first = mulAdd(w0, v128.load(source), mul(w1, v128.load(source + line)));
        const second = mulAdd(w2, v128.load(source + 2 * line), mul(w3, v128.load(source + 3 * line)));
        v128.store(target + j, add(v128.load(target + j), add(first, second)));
      }
    }
  }
}

export function exercise(u: usize, multipliers: usize, obstacle: usize, step: f64, spots: usize, line: usize): void {
  const dt = splat(step);
  const perStep = splat(1.0 / step);
  for (let i: usize = 0; i < spots; i++) {
    const floor = entry(obstacle, <i32>i);
    for (let n = i * line, end = n + line; n < end; n += 16) {
      const held = sub(v128.load(u + n), mul(dt, v128.load(multipliers + n)));
      const value = f64x2.pmax(held, floor);
      v128.store(u + n, value);
      v128.store(multipliers + n, mul(sub(value, held), perStep));
    }
  }
}
