import { stringifyModelFile } from "@heston/calibration";
import { Command } from "commander";
import { addFitFlags, fitSettings } from "../flags/fitting";
import { addReadingFlags } from "../flags/reading";
import { reject } from "../flags/values";
import { fitSurface } from "../inputs/fit";
import { readSurface } from "../inputs/surface";
import { withProgress } from "../io/progress";
import { asData, inform, print, printPieces, warn } from "../io/terminal";
import { checkOutputs, writeWhole } from "../io/write";
import { fitSummary } from "../views/fit";
import { surfaceSummary } from "../views/surface";

interface Flags {
  out?: string;
  report?: string;
  previous?: string;
  details?: boolean;
  json?: boolean;
}

const EXAMPLES = `
Examples:
  heston calibrate chain.csv --out model.json --report report.html
  heston calibrate chain.csv --model bates --weights spread --loss huber --details
  heston calibrate june.csv september.csv --date 2024-04-11 --spot 5199
  heston calibrate today.csv --previous yesterday.json --fixed kappa=2
  cat chain.csv | heston calibrate - --json`;

export function command(): Command {
  const calibrate = new Command("calibrate")
    .summary("fit a model to an option chain")
    .description("Fit a model to an option chain or a vol surface, as CSV, JSON or xlsx. Several files are merged.")
    .argument("<files...>", "market files, or - for standard input")
    .option("-o, --out <model.json>", "write the model file")
    .option("--report <report.html>", "write a page of charts and tables that opens offline", reportPath)
    .option("--details", "also print the errors of each expiry, the worst quotes and the correlations")
    .option("--json", "print the model file, and nothing else");
  addFitFlags(calibrate);
  addReadingFlags(calibrate);
  return calibrate.addHelpText("after", EXAMPLES).action(run);
}

function reportPath(path: string): string {
  return path === "-" ? reject("It must be a file, since standard output carries the result.") : path;
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const out = flags.out === "-" ? undefined : flags.out;
  checkOutputs([out, flags.report], [...paths, flags.previous]);
  const settings = await fitSettings(flags);
  const surface = await readSurface(paths, flags);
  const { result, file } = await withProgress("stages", (update) =>
    fitSurface(surface, { ...settings, onProgress: ({ done, total }) => update(done, total) }),
  );
  const text = asData(stringifyModelFile(file));
  if (out !== undefined) await writeWhole(out, text);
  if (flags.report !== undefined) {
    const { reportHtml } = await import("../report");
    const fileNames = paths.map((path) => (path === "-" ? "standard input" : path));
    await writeWhole(flags.report, reportHtml({ surface, result, fileNames }));
  }

  if (flags.json || flags.out === "-") {
    for (const line of surfaceSummary(surface)) inform(line);
    await printPieces([text]);
  } else {
    print([...surfaceSummary(surface), "", ...fitSummary(surface, result, flags.details ?? false)]);
  }
  warn(file.fit.warnings);
  for (const path of [out, flags.report]) if (path !== undefined) inform(`Wrote ${path}.`);
}
