import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";

const SOURCE = fileURLToPath(new URL("../quantlib_peer.cpp", import.meta.url));
const PROGRAM = fileURLToPath(new URL("../node_modules/.cache/quantlib_peer", import.meta.url));

/** Compiles the peer if need be, and says whether it is there. */
export function hasQuantLib(): boolean {
  if (existsSync(PROGRAM) && statSync(PROGRAM).mtimeMs > statSync(SOURCE).mtimeMs) return true;
  mkdirSync(dirname(PROGRAM), { recursive: true });
  return spawnSync("g++", ["-O2", "-std=c++17", "-o", PROGRAM, SOURCE, "-lQuantLib"]).status === 0;
}

/** Runs the peer on rows of numbers; the top of quantlib_peer.cpp lists its modes. Undefined without QuantLib. */
export function quantLib<Result>(
  args: (string | number)[],
  rows: number[][],
): (Result & { seconds: number }) | undefined {
  if (!hasQuantLib()) return undefined;
  const input = rows.map((row) => row.join(" ")).join("\n");
  return JSON.parse(execFileSync(PROGRAM, args.map(String), { input, encoding: "utf8", maxBuffer: 2 ** 26 }));
}
