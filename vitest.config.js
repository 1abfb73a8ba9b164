export { default } from "./tooling/build/vitest.config.js";
