// The fractional Riccati equation, for two points at a time. src/rough/march.ts is the twin and explains the method.
// A complex number takes 32 bytes: both points' real parts, then their imaginary parts.
import { one } from "@heston/simd/assembly/elementary";
import { add, div, dot, entry, mul, mulAdd, productIm, productRe, splat, sub } from "@heston/simd/assembly/lanes";

const POINTS: usize = 10;
const MAX_PANELS: usize = 16;
const RATIO = 3.0;
const MAX_STEPS = 24;
const LAST_STEP = 3.0e-6;
const COMPLEX: usize = 32;
const VECTOR: usize = POINTS * COMPLEX;
// A row of the matrix ends with its right-hand side.
const ROW: usize = VECTOR + COMPLEX;
const WEIGHTS_ROW: usize = POINTS * 8;
const BLOCK: usize = (POINTS + 2) * WEIGHTS_ROW;

const H = memory.data(<i32>VECTOR, 16);
const HISTORY = memory.data(<i32>VECTOR, 16);
const SLOPES = memory.data(<i32>VECTOR, 16);
const MATRIX = memory.data(<i32>(POINTS * ROW), 16);
const SOLVED = memory.data(<i32>(MAX_PANELS * VECTOR), 16);
const RATES = memory.data(<i32>(MAX_PANELS * VECTOR), 16);

// At `base`: β, Q, the limit, V and W.
const BETA: usize = 0;
const Q: usize = COMPLEX;
const LIMIT: usize = 2 * COMPLEX;
const V: usize = 3 * COMPLEX;
const W: usize = 4 * COMPLEX;
// At `mesh`: the points' positions in the first and the later panels, over Γ(1 + α); then for each distance in
// panels, the block from the first panel and the block from a later one.
const BLOCKS: usize = 2 * WEIGHTS_ROW;

/** @inline */
function re(at: usize): v128 {
  return v128.load(at);
}

/** @inline */
function im(at: usize): v128 {
  return v128.load(at, 16);
}

/** @inline */
function put(at: usize, real: v128, imaginary: v128): void {
  v128.store(at, real);
  v128.store(at, imaginary, 16);
}

// at ← at − (a + ib)·factor
/** @inline */
function subtractProduct(at: usize, a: v128, b: v128, factor: usize): void {
  const c = re(factor);
  const d = im(factor);
  put(at, sub(re(at), productRe(a, b, c, d)), sub(im(at), productIm(a, b, c, d)));
}

/** @inline */
function blockOf(mesh: usize, target: usize, source: usize): usize {
  return mesh + BLOCKS + (2 * (target - source) + (source > 0 ? 1 : 0)) * BLOCK;
}

// at ← at + factor·Σ weights·values
/** @inline */
function addWeighted(at: usize, factor: v128, weights: usize, values: usize): void {
  let real = splat(0.0);
  let imaginary = splat(0.0);
  for (let j: usize = 0; j < POINTS; j++) {
    const weight = entry(weights, <i32>j);
    real = mulAdd(weight, re(values + j * COMPLEX), real);
    imaginary = mulAdd(weight, im(values + j * COMPLEX), imaginary);
  }
  put(at, mulAdd(factor, real, re(at)), mulAdd(factor, imaginary, im(at)));
}

function copy(to: usize, from: usize): void {
  for (let at: usize = 0; at < VECTOR; at += 16) v128.store(to + at, v128.load(from + at));
}

function guess(base: usize, positions: usize, end: v128): void {
  const a = re(base + LIMIT);
  const b = im(base + LIMIT);
  const size = f64x2.sqrt(dot(a, b, a, b));
  for (let i: usize = 0; i < POINTS; i++) {
    const x = mul(end, entry(positions, <i32>i));
    const below = mulAdd(size, x, one());
    const factor = div(x, mul(below, below));
    put(H + i * COMPLEX, mul(factor, mulAdd(a, x, one())), f64x2.neg(mul(factor, mul(b, x))));
  }
}

// F and its slope at H, and from them Newton's system.
function linearise(base: usize, A: usize, end: v128, F: usize): void {
  for (let at: usize = 0; at < VECTOR; at += COMPLEX) {
    const qRe = productRe(re(base + Q), im(base + Q), re(H + at), im(H + at));
    const qIm = productIm(re(base + Q), im(base + Q), re(H + at), im(H + at));
    const a = sub(qRe, re(base + BETA));
    const b = sub(qIm, im(base + BETA));
    put(F + at, add(one(), productRe(a, b, re(H + at), im(H + at))), productIm(a, b, re(H + at), im(H + at)));
    put(SLOPES + at, add(a, qRe), add(b, qIm));
  }
  const minusEnd = f64x2.neg(end);
  for (let i: usize = 0; i < POINTS; i++) {
    const row = MATRIX + i * ROW;
    const at = i * COMPLEX;
    for (let j: usize = 0; j < POINTS; j++) {
      const weight = mul(minusEnd, entry(A + i * WEIGHTS_ROW, <i32>j));
      put(row + j * COMPLEX, mul(weight, re(SLOPES + j * COMPLEX)), mul(weight, im(SLOPES + j * COMPLEX)));
    }
    v128.store(row + at, add(one(), re(row + at)));
    put(row + VECTOR, sub(re(HISTORY + at), re(H + at)), sub(im(HISTORY + at), im(H + at)));
    addWeighted(row + VECTOR, end, A + i * WEIGHTS_ROW, F);
  }
}

// Leaves the solution in the right-hand side.
function eliminate(): void {
  const last = MATRIX + POINTS * ROW;
  for (let pivot = MATRIX, k: usize = 0; k < VECTOR; pivot += ROW, k += COMPLEX) {
    const inverse = div(one(), dot(re(pivot + k), im(pivot + k), re(pivot + k), im(pivot + k)));
    const a = mul(inverse, re(pivot + k));
    const b = f64x2.neg(mul(inverse, im(pivot + k)));
    for (let at = pivot + k + COMPLEX; at < pivot + ROW; at += COMPLEX) {
      put(at, productRe(a, b, re(at), im(at)), productIm(a, b, re(at), im(at)));
    }
    for (let row = pivot + ROW; row < last; row += ROW) {
      const c = re(row + k);
      const d = im(row + k);
      for (let j = k + COMPLEX; j < ROW; j += COMPLEX) subtractProduct(row + j, c, d, pivot + j);
    }
  }
  for (let k = POINTS - 1; k > 0; k--) {
    const known = MATRIX + k * ROW + VECTOR;
    for (let row = MATRIX; row < MATRIX + k * ROW; row += ROW) {
      subtractProduct(row + VECTOR, re(known), im(known), row + k * COMPLEX);
    }
  }
}

// Returns a mask of the lanes that did not converge.
function solvePanel(base: usize, A: usize, end: v128, F: usize, steps: i32): v128 {
  let open = splat(0.0);
  for (let step = 0; step < steps; step++) {
    linearise(base, A, end, F);
    eliminate();
    let change = splat(0.0);
    let size = splat(0.0);
    for (let i: usize = 0; i < POINTS; i++) {
      const at = i * COMPLEX;
      const a = re(MATRIX + i * ROW + VECTOR);
      const b = im(MATRIX + i * ROW + VECTOR);
      put(H + at, add(re(H + at), a), add(im(H + at), b));
      subtractProduct(F + at, f64x2.neg(a), f64x2.neg(b), SLOPES + at);
      change = add(change, dot(a, b, a, b));
      size = add(size, dot(re(H + at), im(H + at), re(H + at), im(H + at)));
    }
    open = f64x2.gt(change, mul(size, splat(LAST_STEP * LAST_STEP)));
    if (!v128.any_true(open)) break;
  }
  return open;
}

// An equation that is `nearby` the last one that was not takes a single step from that one's solution.
export function march(base: usize, mesh: usize, panels: usize, nearby: bool): void {
  const zero = splat(0.0);
  let end = one();
  for (let panel: usize = 1; panel < panels; panel++) end = div(end, splat(RATIO));
  let failed = zero;
  put(base + V, zero, zero);
  put(base + W, zero, zero);
  for (let panel: usize = 0; panel < panels; panel++) {
    for (let i: usize = 0; i < POINTS; i++) {
      put(HISTORY + i * COMPLEX, zero, zero);
      for (let source: usize = 0; source < panel; source++) {
        addWeighted(
          HISTORY + i * COMPLEX,
          end,
          blockOf(mesh, panel, source) + i * WEIGHTS_ROW,
          RATES + source * VECTOR,
        );
      }
    }
    const solved = SOLVED + panel * VECTOR;
    if (nearby) copy(H, solved);
    else guess(base, mesh + (panel > 0 ? WEIGHTS_ROW : 0), end);
    const open = solvePanel(base, blockOf(mesh, panel, panel), end, RATES + panel * VECTOR, nearby ? 1 : MAX_STEPS);
    if (!nearby) {
      failed = v128.or(failed, open);
      copy(solved, H);
    }
    const finals = blockOf(mesh, panels - 1, panel) + POINTS * WEIGHTS_ROW;
    addWeighted(base + V, one(), finals, H);
    addWeighted(base + W, one(), finals + WEIGHTS_ROW, H);
    end = mul(end, splat(RATIO));
  }
  // An all-ones mask is a NaN.
  put(base + V, v128.or(re(base + V), failed), im(base + V));
}
