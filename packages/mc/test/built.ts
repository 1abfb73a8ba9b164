import { createRequire } from "node:module";

// Long simulations use the built package, loaded by Node itself: the test runner's transform slows hot loops severalfold.
export const { monteCarloPrice } = createRequire(import.meta.url)("../dist/index.cjs");
