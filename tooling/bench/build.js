import { readdirSync } from "node:fs";
import { bundle } from "@heston/build/bundle";

// Each workload is its own file, so that it runs in a process of its own.
const workloads = readdirSync("src/workloads").map((name) => [name.replace(/\.ts$/, ""), `src/workloads/${name}`]);
await bundle({
  entry: {
    accuracy: "src/accuracy.ts",
    bench: "src/bench.ts",
    ...Object.fromEntries(workloads.map(([name, path]) => [`workload-${name}`, path])),
  },
  format: ["esm"],
});
