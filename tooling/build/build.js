#!/usr/bin/env node
// Builds a library package: ESM, CommonJS and types from src/index.ts, and from any src/*worker.ts.
import { readdirSync } from "node:fs";
import { bundle } from "./bundle.js";
import { keepConstants } from "./keep-constants.js";

const workers = readdirSync("src").filter((name) => name.endsWith("worker.ts"));
await bundle({
  entry: ["index.ts", ...workers].map((name) => `src/${name}`),
  format: ["esm", "cjs"],
  dts: process.env.HESTON_SKIP_TYPES ? false : { entry: "src/index.ts" },
  // A build without declarations leaves the last ones in place.
  clean: ["!**/*.d.{ts,cts}"],
  plugins: [keepConstants()],
  shims: workers.length > 0,
});
