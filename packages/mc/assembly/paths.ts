// The kernel's entry. Every array holds one number for each path of a batch; src/kernel has the twins.
export { exponentials, logarithms, settle } from "./arrays";
export { qe } from "./qe";
export { fillUniforms, toNormals } from "./random";
