#!/usr/bin/env node
// Compiles each kernel named on the command line, assembly/NAME.ts, into src/generated/NAME.ts as base64,
// which every bundler can embed without a plugin.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import asc from "assemblyscript/asc";

const FLAGS = "-o kernel.wasm -O3 --enable simd --runtime stub --use abort= --noAssert --disableWarning 112".split(" ");

// Biome cannot parse a decorator on a function, so the sources write it as a comment.
function readFile(name, folder) {
  const path = resolve(folder, name);
  return existsSync(path) ? readFileSync(path, "utf8").replaceAll("/** @inline */", "@inline") : null;
}

mkdirSync("src/generated", { recursive: true });
for (const name of process.argv.slice(2)) {
  const writeFile = (_, bytes) => {
    const base64 = Buffer.from(bytes).toString("base64");
    writeFileSync(`src/generated/${name}.ts`, `export const wasm: string = "${base64}";\n`);
  };
  const { error } = await asc.main([`assembly/${name}.ts`, ...FLAGS], { stderr: process.stderr, readFile, writeFile });
  if (error) process.exit(1);
}
