export { abs, add, arg, type Complex, complex, conj, div, mul, neg, scale, sub } from "./arithmetic";
export { type ComplexArray, complexArray } from "./array";
export { exp, expm1, log, log1p, pow, sqrt } from "./elementary";
