import { execFileSync } from "node:child_process";
import { readFileSync, writeSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { syntheticChain } from "@heston/examples";
import { buildSurface, readChain, type SurfaceResult } from "@heston/quotes";
import { marketFile } from "@heston/reference";
import Papa from "papaparse";
import { duration, report } from "../measure";

const TURNS = 8;
const LARGE_TURNS = 2;
const RUNS_PER_TURN = 5;
const MEMORY_FLAG = "--memory";

/** A synthetic file with this many calls and puts, over forty weekly expiries and up. */
function syntheticFile(quotes: number): Uint8Array {
  const days = Array.from({ length: quotes / 500 }, (_, i) => 7 + Math.round((i * 900 * 500) / quotes));
  return new TextEncoder().encode(syntheticChain({ days, strikes: 250 }));
}

async function readAndClean(bytes: Uint8Array): Promise<SurfaceResult> {
  return buildSurface(await readChain(bytes));
}

/**
 * The best time of each piece of work, in seconds. They take turns, so that all meet the same machine. A turn is several
 * runs, as its first ones collect the garbage of the turn before.
 */
async function bestTimes(turns: number, ...works: (() => unknown)[]): Promise<number[]> {
  const best = works.map(() => Infinity);
  for (let turn = 0; turn < turns; turn++) {
    for (const [i, work] of works.entries()) {
      for (let run = 0; run < RUNS_PER_TURN; run++) {
        const start = performance.now();
        await work();
        best[i] = Math.min(best[i], (performance.now() - start) / 1000);
      }
    }
  }
  return best;
}

/** How far one reading of `bytes` raises the resident memory of a fresh process, in bytes. */
function memoryFor(bytes: Uint8Array): number {
  return Number(execFileSync(process.execPath, [process.argv[1], MEMORY_FLAG], { input: bytes, encoding: "utf8" }));
}

if (process.argv.includes(MEMORY_FLAG)) {
  const bytes = await buffer(process.stdin);
  const before = process.memoryUsage.rss();
  await readAndClean(bytes);
  writeSync(1, String(process.memoryUsage.rss() - before));
  process.exit();
}

const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(bytes < 1e7 ? 1 : 0)} MB`;

const [small, large] = [syntheticFile(20_000), syntheticFile(200_000)];
const memory = [small, large].map(memoryFor);

const path = marketFile("cboe-spx-2022-06-10.csv");
const file = path ? readFileSync(path) : small;
const { quotesRead, quotes } = await readAndClean(file);
const [ours, bare] = await bestTimes(
  TURNS,
  () => readAndClean(file),
  () => Papa.parse(new TextDecoder().decode(file), { delimiter: "," }),
);
report({
  workload: `Read and clean ${path ? "Cboe's SPX file" : "a synthetic chain"} (${megabytes(file.length)})`,
  ours: duration(ours),
  peer: `${duration(bare)}, Papa Parse alone`,
  target: "under 4× its time",
  notes: `${(ours / bare).toFixed(1)}× its time; ${quotesRead} quotes read, ${quotes.length} kept`,
});

const [smallTime, largeTime] = await bestTimes(
  LARGE_TURNS,
  () => readAndClean(small),
  () => readAndClean(large),
);
report({
  workload: "Read and clean 200,000 quotes",
  ours: duration(largeTime),
  peer: `${duration(smallTime)}, 20,000 quotes`,
  target: "about 10× the time and memory",
  notes: `${(largeTime / smallTime).toFixed(1)}× the time; ${megabytes(memory[1])} of memory against ${megabytes(memory[0])}`,
});
