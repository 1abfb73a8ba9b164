// pnpm build, then pnpm --filter @heston/examples generate: writes examples/synthetic-chain.csv anew.
import { renameSync, writeFileSync } from "node:fs";
import { bundle } from "@heston/build/bundle";

await bundle({ entry: ["src/index.ts"], format: ["esm"], silent: true });
const { syntheticChain } = await import("./dist/index.js");
writeFileSync("dist/synthetic-chain.csv", syntheticChain());
renameSync("dist/synthetic-chain.csv", "../../examples/synthetic-chain.csv");
