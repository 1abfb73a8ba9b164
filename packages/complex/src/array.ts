/** Many complex numbers, with the parts in separate arrays as SIMD kernels want them. */
export interface ComplexArray {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** `length` complex zeros. */
export function complexArray(length: number): ComplexArray {
  return { re: new Float64Array(length), im: new Float64Array(length) };
}
