// Short names for f64x2 arithmetic. Pointers are byte addresses.

/** @inline */
export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

/** @inline */
export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

/** @inline */
export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** @inline */
export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

// a·b + c, rounded twice: WebAssembly has no portable fused multiply-add.
/** @inline */
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return add(mul(a, b), c);
}

/** @inline */
export function splat(x: f64): v128 {
  return f64x2.splat(x);
}

// Entry `index` of a table, in both lanes. V8 rebuilds a vector literal from integer registers at every use, which
// takes four instructions against this one load, so hot loops keep their constants in tables.
/** @inline */
export function entry(table: usize, index: i32): v128 {
  return v128.load64_splat(table + <usize>(index << 3));
}

// `yes` in the lanes where `mask` is set, and `no` in the others.
/** @inline */
export function choose(mask: v128, yes: v128, no: v128): v128 {
  return v128.bitselect(yes, no, mask);
}

/** @inline */
export function sumLanes(x: v128): f64 {
  return f64x2.extract_lane(x, 0) + f64x2.extract_lane(x, 1);
}

// The real part of (a + ib)(c + id).
/** @inline */
export function productRe(a: v128, b: v128, c: v128, d: v128): v128 {
  return sub(mul(a, c), mul(b, d));
}

// The imaginary part of (a + ib)(c + id).
/** @inline */
export function productIm(a: v128, b: v128, c: v128, d: v128): v128 {
  return add(mul(a, d), mul(b, c));
}

// a·c + b·d: with (c, d) = (a, b), the squared modulus.
/** @inline */
export function dot(a: v128, b: v128, c: v128, d: v128): v128 {
  return add(mul(a, c), mul(b, d));
}

const PIN = memory.data(16, 16);

// x, by way of memory. V8 moves arithmetic down to its first use, even into a loop, but never past a store. So a
// value that is computed once for a loop must be pinned, or it is computed again on every pass.
/** @inline */
export function pinned(x: v128): v128 {
  v128.store(PIN, x);
  return v128.load(PIN);
}
