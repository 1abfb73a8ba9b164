import { cpSync } from "node:fs";
import { bundle } from "@heston/build/bundle";

// dist/ must work with nothing beside it, so every dependency is bundled. Each command is a chunk of its own.
await bundle({
  entry: ["src/heston.ts", "src/job-worker.ts", "src/mc-worker.ts"],
  format: ["esm"],
  splitting: true,
  noExternal: [/^(?!pg$|@valkey\/|msgpackr-extract$)/],
  // BullMQ's other back ends, and a native add-on that it can do without.
  external: ["pg", "@valkey/valkey-glide", "msgpackr-extract"],
  removeNodeProtocol: false,
  // Bundled CommonJS requires Node's own modules.
  banner: {
    js: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);',
  },
});

cpSync("node_modules/@heston/explorer/dist", "dist/explorer", { recursive: true });
