import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { fileURLToPath } from "node:url";

/** Compiles a C++ file, given from tooling/, unless that is done. Returns the program, or undefined if it fails. */
export function compile(file: string, library: string): string | undefined {
  const source = fileURLToPath(new URL(`../../${file}`, import.meta.url));
  const program = fileURLToPath(new URL(`../node_modules/.cache/${basename(file, ".cpp")}`, import.meta.url));
  if (existsSync(program) && statSync(program).mtimeMs > statSync(source).mtimeMs) return program;
  mkdirSync(dirname(program), { recursive: true });
  return spawnSync("g++", ["-O2", "-std=gnu++17", "-o", program, source, `-l${library}`]).status === 0
    ? program
    : undefined;
}

/** What a program prints when given rows of numbers. */
export function feed(program: string, args: (string | number)[], rows: number[][]): string {
  const input = rows.map((row) => row.join(" ")).join("\n");
  return execFileSync(program, args.map(String), { input, encoding: "utf8", maxBuffer: 2 ** 26 });
}
