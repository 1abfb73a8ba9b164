import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { bundle } from "@heston/build/bundle";

// dist/ must work with nothing beside it, so every dependency is bundled. Each command is a chunk of its own.
await bundle({
  entry: ["src/heston.ts", "src/job-worker.ts", "src/mc-worker.ts"],
  format: ["esm"],
  splitting: true,
  metafile: true,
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

// The libraries in the bundle ask that their licences travel with them.
const { inputs } = JSON.parse(readFileSync("dist/metafile-esm.json", "utf8"));
rmSync("dist/metafile-esm.json");
const libraries = new Set(
  Object.keys(inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
);
const notices = [...libraries].map((folder) => {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} ${version} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : ""}`;
});
const sobolTable = readFileSync("node_modules/@heston/mc/NOTICE", "utf8");
writeFileSync("dist/THIRD-PARTY-NOTICES.txt", [sobolTable, ...notices.sort()].join("\n\n"));
