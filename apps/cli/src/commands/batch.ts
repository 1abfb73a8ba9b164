import { mkdirSync } from "node:fs";
import { Command } from "commander";
import { openResults } from "../batch/results";
import { headerOf, keyOf } from "../batch/rows";
import { type Batch, runBatch } from "../batch/run";
import { digestOf, identify, listFiles } from "../batch/sources";
import { addFitFlags, fitSettings } from "../flags/fitting";
import { addReadingFlags, chainSettings, surfaceSettings } from "../flags/reading";
import { addRunFlags, type RunFlags } from "../flags/running";
import { cellsOf, csvLine } from "../io/csv-line";
import { fileError } from "../io/file-error";
import { interruptible } from "../io/interrupt";
import { withProgress } from "../io/progress";
import { inform, print, printJson } from "../io/terminal";
import { checkOutputs, writeWhole } from "../io/write";
import { withRunner } from "../jobs/runner";
import { batchJson, batchTable } from "../views/batch";
import { count, counted } from "../views/numbers";

interface Flags extends RunFlags {
  out?: string;
  models?: string;
  restart?: boolean;
  previous?: string;
  json?: boolean;
}

const MAX_TABLE_ROWS = 40;
const MAX_LISTED_FAILURES = 10;

const EXAMPLES = `
With --out, rows are written as they finish, and the same command carries on where a run was stopped.

Examples:
  heston batch downloads/ --out fits.csv
  heston batch history.csv --model bates --out fits.csv --models models/
  heston batch downloads/ --out fits.csv --queue redis://queue.example:6379`;

export function command(): Command {
  const batch = new Command("batch")
    .summary("calibrate many files, underlyings and days")
    .description("Calibrate each file, underlying and quote date to one row of a table, on all cores.")
    .argument("<paths...>", "market files, or folders of them")
    .option("-o, --out <fits.csv>", "write the table as CSV, or add to the one that is there; - for standard output")
    .option("--models <folder>", "also write each fit's model file")
    .option("--restart", "discard the rows that are already in --out")
    .option("--json", "print the table as JSON, and nothing else");
  addRunFlags(batch);
  addFitFlags(batch);
  addReadingFlags(batch);
  return batch.addHelpText("after", EXAMPLES).action(run);
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const { models, restart } = flags;
  const out = flags.out === "-" ? undefined : flags.out;
  const files = listFiles(
    paths,
    [out, flags.previous].filter((path) => path !== undefined),
  );
  checkOutputs([out], [...files, flags.previous]);
  const recipe = {
    reading: chainSettings(flags),
    cleaning: surfaceSettings(flags),
    settings: await fitSettings(flags),
  };
  const kind = (recipe.settings.model as string | undefined) ?? recipe.settings.previous?.kind ?? "heston";
  const sources = await identify(files);
  const digest = digestOf(JSON.stringify(recipe), String(models !== undefined)).slice(0, 8);
  const batch: Batch = { ...recipe, kind, digest, models, sources };
  const header = headerOf(kind);
  if (models !== undefined) makeFolder(models);
  const results = await openResults(sources, { path: out, header, settings: digest, restart });

  const pending = sources.filter((source) => !results.has(source.digest));
  if (pending.length < sources.length)
    inform(`${out} already has ${count(sources.length - pending.length)} of the ${counted(sources.length, "file")}.`);
  if (pending.length > 0) {
    await interruptible(
      (signal) =>
        withProgress("files", (update) =>
          withRunner(flags, signal, (runner) => runBatch(batch, pending, results, runner, update)),
        ),
      out === undefined
        ? "Interrupted; with --out, a run can be resumed."
        : `Interrupted; ${out} has the finished rows, and the same command resumes.`,
    );
  }
  const digests = new Set(sources.map((source) => source.digest));
  const lines = (await results.finish()).filter((line) => digests.has(keyOf(line)?.digest ?? ""));
  await report(header, lines, flags);
}

async function report(header: string[], lines: string[], { out, json }: Flags): Promise<void> {
  const rows = lines.map(cellsOf);
  if (json) printJson(batchJson(header, rows));
  else if (out === "-") await writeWhole(out, `${[csvLine(header), ...lines].join("\n")}\n`);
  else if (out === undefined || rows.length <= MAX_TABLE_ROWS) print(batchTable(header, rows));

  const error = header.indexOf("error");
  const failed = rows.filter((cells) => cells[error] !== "");
  for (const cells of failed.slice(0, MAX_LISTED_FAILURES))
    inform(`error: ${cells.slice(0, 3).join(" ").trim()}: ${cells[error]}`);
  const where = out === undefined || out === "-" ? "" : ` in ${out}`;
  inform(
    `${counted(rows.length - failed.length, "fit")}${failed.length > 0 ? ` and ${counted(failed.length, "failure")}` : ""}${where}.`,
  );
  if (failed.length > 0) process.exitCode = 1;
}

function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw fileError("write", path, error);
  }
}
