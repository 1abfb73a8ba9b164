import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { marketFile } from "@heston/reference";
import { bestTime, duration, report } from "../measure";

const RUNS = 15;
const fromRoot = (path: string): string => fileURLToPath(new URL(`../../../${path}`, import.meta.url));
const node = (...args: string[]): string =>
  execFileSync(process.execPath, args, { cwd: fromRoot("tooling/bench"), encoding: "utf8", stdio: "pipe" });

const FIRST_PRICE = `
  const start = performance.now();
  const [{ heston }, { price }] = await Promise.all([import("@heston/charfn"), import("@heston/inversion")]);
  const imported = performance.now();
  const model = heston({ v0: 0.06, kappa: 2, theta: 0.04, sigma: 0.3, rho: -0.7 });
  price(model, { spot: 100 }, { type: "call", strike: 100, maturity: 1 });
  console.log(JSON.stringify([imported - start, performance.now() - imported]));`;

const runs: number[][] = Array.from({ length: RUNS }, () => JSON.parse(node("--input-type=module", "-e", FIRST_PRICE)));
const [importing, pricing] = [0, 1].map((part) => Math.min(...runs.map((run) => run[part])) / 1000);
report({
  workload: "The first price after import, with the kernels' compilation",
  ours: duration(pricing),
  notes: `The import takes ${duration(importing)}`,
});

const cboe = marketFile("cboe-spx-2022-06-10.csv");
const file = cboe ?? fromRoot("examples/synthetic-chain.csv");
report({
  workload: `\`heston calibrate\` on ${cboe ? "the 1.5 MB Cboe file" : "the example chain"}, as a whole process`,
  ours: duration(bestTime(() => node(fromRoot("apps/cli/dist/heston.js"), "calibrate", file), 3)),
  target: "Under 1 s",
  notes: `Node alone starts in ${duration(bestTime(() => node("-e", "0")))}`,
});
