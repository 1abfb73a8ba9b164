import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

// Tests run on the sources, so that an edit needs no build.
const alias = readdirSync(path("../../packages")).map((name) => ({
  find: new RegExp(`^@heston/${name}$`),
  replacement: path(`../../packages/${name}/src/index.ts`),
}));

const project = (name, suffix, { setupFiles = [], ...test } = {}) => ({
  resolve: { alias },
  test: {
    name,
    include: [`{packages,apps,tooling}/*/test/**/*${suffix}`],
    setupFiles: [path("seed-properties.js"), ...setupFiles],
    // Nothing keeps state between calls, and a fresh process for each file would double the time.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    ...test,
  },
});

export default {
  test: {
    maxWorkers: "100%",
    projects: [
      project("unit", ".test.ts", { exclude: ["**/*.system.test.ts"] }),
      project("no-wasm", ".both.test.ts", { setupFiles: [path("forbid-wasm.js")] }),
      project("system", ".system.test.ts", { isolate: true, testTimeout: 400_000, hookTimeout: 400_000 }),
    ],
  },
};
