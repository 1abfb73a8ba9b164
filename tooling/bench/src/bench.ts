// pnpm bench [workload...] [--write]: runs each workload in a fresh process, and prints a Markdown table.
// --write also puts the table into docs/performance.md.
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import type { Measurement } from "./measure";
import { writeSection } from "./page";
import { hasQuantLib } from "./quantlib";

/** Workloads in the order of the table; any others follow. */
const ORDER = ["european", "chain", "calibration", "mc", "american", "fourier", "cold", "reading", "book"];

function allWorkloads(): string[] {
  const found = readdirSync(new URL(".", import.meta.url)).flatMap(
    (file) => /^workload-(.+)\.js$/.exec(file)?.[1] ?? [],
  );
  return [...new Set([...ORDER.filter((name) => found.includes(name)), ...found])];
}

function run(workload: string): Measurement[] {
  const script = fileURLToPath(new URL(`workload-${workload}.js`, import.meta.url));
  const output = execFileSync(process.execPath, [script], { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
  return output.split("\n").flatMap((line) => (line ? [JSON.parse(line)] : []));
}

function tableRow({ workload, ours, peer, ratio, target, notes }: Measurement): string {
  const times = ratio === undefined ? "" : `${Number(ratio.toPrecision(3)).toLocaleString("en-US")}×`;
  return `| ${[workload, ours, peer ?? "", times, target ?? "", notes ?? ""].join(" | ")} |`;
}

const { values, positionals } = parseArgs({ options: { write: { type: "boolean" } }, allowPositionals: true });
const known = allWorkloads();
const unknown = positionals.find((name) => !known.includes(name));
if (unknown) {
  console.error(`There is no workload "${unknown}"; choose from ${known.join(", ")}.`);
  process.exit(2);
}

const lines: string[] = [];
function print(line: string): void {
  lines.push(line);
  console.log(line);
}

print(`${cpus()[0].model.trim()}, ${cpus().length} cores, Node ${process.versions.node}.`);
if (!hasQuantLib())
  print("QuantLib is not installed (Debian: libquantlib0-dev, libboost-dev, g++), so ours stand alone.");
if (!process.env.HESTON_MARKET_DATA) print("HESTON_MARKET_DATA is not set, so the surfaces are synthetic.");
print(
  "\n| Workload | Ours | Compared with | Ratio | Target | Errors and notes |\n| --- | --- | --- | --- | --- | --- |",
);
for (const workload of positionals.length > 0 ? positionals : known) run(workload).map(tableRow).forEach(print);

if (values.write) writeSection("performance.md", "bench", lines);
