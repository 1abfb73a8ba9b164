import { type Complex, type ComplexArray, complex, complexArray } from "@heston/complex";

/** A getter for a working array of at least `count` points, kept between calls: allocating one costs more than a batch. */
export function scratchArray(): (count: number) => ComplexArray {
  let array: ComplexArray | undefined;
  return (count) => {
    if (array === undefined || array.re.length < count) array = complexArray(2 * count);
    return array;
  };
}

/** target ← target + factor·term, for the first `count` points. */
export function addInto(target: ComplexArray, term: ComplexArray, count: number, factor: number = 1): void {
  for (let j = 0; j < count; j++) {
    target.re[j] += factor * term.re[j];
    target.im[j] += factor * term.im[j];
  }
}

export function at({ re, im }: ComplexArray, j: number): Complex {
  return complex(re[j], im[j]);
}

export function put(out: ComplexArray, j: number, { re, im }: Complex): void {
  out.re[j] = re;
  out.im[j] = im;
}
