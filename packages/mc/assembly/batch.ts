/** The bytes in an array of 256 doubles. */
export const BATCH_BYTES: usize = 2048;

/** Adds `amount` to the two doubles at `pointer`. */
/** @inline */
export function increase(pointer: usize, amount: v128): void {
  v128.store(pointer, f64x2.add(v128.load(pointer), amount));
}
