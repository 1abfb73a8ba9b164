import { spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { heston } from "@heston/charfn";
import { smile } from "@heston/inversion";
import { afterAll, vi } from "vitest";
import { reportFailure } from "../src/io/failure";
import { createProgram } from "../src/program";

export const BUILT = fileURLToPath(new URL("../dist/heston.js", import.meta.url));
export const PARAMETERS = { v0: 0.04, kappa: 1.5, theta: 0.05, sigma: 0.5, rho: -0.7 };
export const MODEL = heston(PARAMETERS);
export const MARKET = { spot: 100, rate: 0.03, dividendYield: 0.01 };
export const MODEL_FILE = JSON.stringify({
  format: "heston-model",
  version: 1,
  quoteDate: "2024-01-02",
  model: MODEL,
  market: MARKET,
});

export const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");

/** Words, from a line with spaces between them or from a list. */
const wordsOf = (parts) => parts.flatMap((part) => (Array.isArray(part) ? part : part.split(" ")));

/** A folder that goes when the file's tests are over. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "heston-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  return {
    folder,
    path,
    read: (name) => readFileSync(path(name), "utf8"),
    write(name, contents) {
      writeFileSync(path(name), contents);
      return path(name);
    },
  };
}

/** Runs the command in this process, which is quick but has no worker threads. */
export async function run(...parts) {
  const result = { code: 0, stdout: "", stderr: "" };
  const spies = ["stdout", "stderr"].map((name) =>
    vi.spyOn(process[name], "write").mockImplementation((text) => {
      result[name] += text;
      return true;
    }),
  );
  const words = wordsOf(parts);
  try {
    await (await createProgram(words[0])).parseAsync(words, { from: "user" });
  } catch (error) {
    result.code = reportFailure(error);
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
  return result;
}

export async function runJson(...parts) {
  const { code, stdout, stderr } = await run(...parts, "--json");
  if (code !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

/** Starts the built command in `cwd`. `output` grows as it runs, and `ended` adds the exit code. */
export function start(cwd, ...parts) {
  const child = spawn(process.execPath, [BUILT, ...wordsOf(parts)], { cwd });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  const ended = new Promise((resolve) => child.on("close", (code) => resolve({ code, ...output })));
  return { child, output, ended };
}

export async function until(condition) {
  for (let tries = 0; tries < 12_000; tries++) {
    if (await condition()) return;
    await sleep(5);
  }
  throw new Error(`This never came true: ${condition}`);
}

/** A table of a Heston model's vols, with a block of rows for each [underlying, date, v0]. */
export function surfaces(blocks) {
  const strikes = [80, 90, 95, 100, 105, 110, 120];
  const rows = blocks.flatMap(([underlying, date, v0]) =>
    [91, 182, 365, 730].flatMap((days) =>
      Array.from(smile(heston({ ...PARAMETERS, v0 }), { spot: 100 }, { strikes, maturity: days / 365 }), (vol, k) =>
        [underlying, date, 100, 100, days, strikes[k], vol].join(","),
      ),
    ),
  );
  return `underlying,quote_date,spot,forward,days,strike,vol\n${rows.join("\n")}\n`;
}

/** The rows of a CSV that has no line breaks inside its cells, as objects. */
export function records(csv) {
  const split = (line) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/);
  const [header, ...rows] = csv.trimEnd().split("\n").map(split);
  return rows.map((cells) => Object.fromEntries(header.map((name, j) => [name, cells[j]])));
}
