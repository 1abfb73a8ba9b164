// Books and batches as a user runs them: the whole command, from its start to its file, on one core and on two.
import { execFile, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { heston } from "@heston/charfn";
import { smile } from "@heston/inversion";
import { compare, duration, report } from "../measure";
import { SPX_PARAMETERS } from "../spx";

const COMMAND = fileURLToPath(new URL("../../../apps/cli/dist/heston.js", import.meta.url));
const PRINT_MEMORY = 'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';
const DAYS = [14, 30, 61, 91, 182, 365, 730, 1095];

const folder = mkdtempSync(join(tmpdir(), "heston-bench-"));
/** Without it, the main thread and the garbage collector of a run "on one core" would use a second. */
const canPin = spawnSync("taskset", ["-c", "0,1", "true"]).status === 0;

interface Run {
  seconds: number;
  megabytes: number;
}

/** Runs the command with a worker for each of the listed cores. */
async function run(cores: number[], words: string[]): Promise<Run> {
  const out = `out-${cores.join("-")}.csv`;
  rmSync(join(folder, out), { force: true });
  const flags = ["--workers", `${cores.length}`, "--out", out];
  const node = [process.execPath, "--import", PRINT_MEMORY, COMMAND, ...words, ...flags];
  const [program, ...rest] = canPin ? ["taskset", "-c", cores.join(), ...node] : node;
  const start = performance.now();
  const { stderr } = await promisify(execFile)(program, rest, { cwd: folder });
  const peak = Math.max(...Array.from(stderr.matchAll(/peak (\d+)/g), ([, kilobytes]) => Number(kilobytes)));
  return { seconds: (performance.now() - start) / 1000, megabytes: peak / 1024 };
}

const faster = (a: Run, b: Run): Run => (b.seconds < a.seconds ? b : a);
const memory = ({ megabytes }: Run): string => `${Math.round(megabytes)} MB`;

/** The runs take turns, so that all meet the same machine. */
async function measure(workload: string, words: string[], repeats: number, target?: string): Promise<void> {
  let one = await run([0], words);
  if (availableParallelism() < 2) {
    report({ workload: `${workload}, on one core`, ours: duration(one.seconds), notes: `peak memory ${memory(one)}` });
    return;
  }
  let two = await run([0, 1], words);
  for (let repeat = 1; repeat < repeats; repeat++) {
    one = faster(one, await run([0], words));
    two = faster(two, await run([0, 1], words));
  }
  const notes = [`whole process; peak memory ${memory(two)}, and ${memory(one)} on one`];
  if (target && canPin) {
    // Two runs that share nothing show how much the machine's second core adds to work of this kind.
    const pair = await Promise.all([run([0], words), run([1], words)]);
    const gain = pair.reduce((sum, { seconds }) => sum + one.seconds / seconds, 0);
    notes.push(`two separate runs gain ${gain.toFixed(2)}×`);
  }
  report({
    workload: `${workload}, on two cores`,
    ...compare(two.seconds, one.seconds),
    peer: `${duration(one.seconds)} on one ${canPin ? "core" : "worker"}`,
    target,
    notes: notes.join("; "),
  });
}

/** Options of 40 maturities, each with a strike of its own. */
function writeBook(rows: number): string {
  const lines = Array.from({ length: rows }, (_, i) => {
    const strike = 70 + ((i * 7919) % rows) * (60 / rows);
    return `${i},${i % 3 === 0 ? "put" : "call"},${strike.toFixed(4)},${7 + 18 * (i % 40)}D,${(i % 21) - 10}\n`;
  });
  writeFileSync(join(folder, `book-${rows}.csv`), `id,type,strike,maturity,quantity\n${lines.join("")}`);
  return `book-${rows}.csv`;
}

/** Files of so many vols, each from another model, with a ripple that no model fits. */
function writeSurfaces(files: number, vols: number): string {
  const name = `surfaces-${files}-${vols}`;
  const length = vols / DAYS.length;
  mkdirSync(join(folder, name));
  for (let n = 0; n < files; n++) {
    const model = heston({ ...SPX_PARAMETERS, v0: 0.02 + (0.08 * n) / files, sigma: 1 + 0.4 * Math.sin(n) });
    const lines = DAYS.flatMap((days) => {
      const maturity = days / 365;
      const strikes = Array.from(
        { length },
        (_, k) => 100 * Math.exp((0.625 * (k / length) - 0.4) * Math.sqrt(maturity)),
      );
      const exact = smile(model, { spot: 100 }, { strikes, maturity });
      return strikes.map(
        (strike, k) => `100,${strike.toFixed(3)},${days},${(exact[k] + 0.002 * Math.sin(n + k * days)).toFixed(5)}\n`,
      );
    });
    writeFileSync(join(folder, name, `${n}.csv`), `forward,strike,days,vol\n${lines.join("")}`);
  }
  return name;
}

try {
  const modelFile = {
    format: "heston-model",
    version: 1,
    model: heston(SPX_PARAMETERS),
    market: { spot: 100, rate: 0.03 },
  };
  writeFileSync(join(folder, "model.json"), JSON.stringify(modelFile));
  await measure("A book of 100,000 Europeans with Greeks", ["price", "model.json", writeBook(100_000)], 3, "1.7×");
  await measure("A book of 10,000", ["price", "model.json", writeBook(10_000)], 2);
  await measure("1,000 calibrations of 200 vols", ["batch", writeSurfaces(1000, 200)], 1, "1.7×");
  await measure("100 calibrations", ["batch", writeSurfaces(100, 200)], 1);
  await measure("1,000 calibrations of 4,000 vols", ["batch", writeSurfaces(1000, 4000)], 1, "1.7×");
} finally {
  rmSync(folder, { recursive: true, force: true });
}
