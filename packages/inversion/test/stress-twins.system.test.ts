// The stress tests again on the kernels' twins, which are too slow for every run.
import "../../../tooling/build/forbid-wasm.js";
import "./stress.test";
