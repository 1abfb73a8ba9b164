import { surfaceToCsv } from "@heston/quotes";
import { Command } from "commander";
import { addReadingFlags } from "../flags/reading";
import { readSurface } from "../inputs/surface";
import { UsageError } from "../io/failure";
import { asData, inform, print, printJson, warn } from "../io/terminal";
import { checkOutputs, writeWhole } from "../io/write";
import { expiryTable, surfaceSummary } from "../views/surface";

const EXAMPLES = `
Examples:
  heston quotes chain.csv
  heston quotes chain.csv --min-delta 0.1 --max-maturity 2Y --out surface.csv
  heston quotes export.csv --columns strike=Basis,callBid=Geld,callAsk=Brief`;

export function command(): Command {
  const quotes = new Command("quotes")
    .summary("show what is read from a market file, and write its clean surface")
    .description("Show what is read from market files: the forwards and rates, and what is dropped and why.")
    .argument("<files...>", "market files, or - for standard input")
    .option("-o, --out <surface.csv>", "write the clean surface as CSV; - for standard output")
    .option("--json", "print the surface as JSON, and nothing else");
  addReadingFlags(quotes);
  return quotes.addHelpText("after", EXAMPLES).action(run);
}

async function run(paths: string[], flags: { out?: string; json?: boolean }): Promise<void> {
  const { out, json } = flags;
  if (json && out === "-") throw new UsageError("--json and --out - both want standard output; give one of them.");
  checkOutputs([out], paths);
  const surface = await readSurface(paths, flags);
  if (out !== undefined) await writeWhole(out, asData(surfaceToCsv(surface)));
  if (json) printJson(surface);
  else if (out === "-") for (const line of surfaceSummary(surface)) inform(line);
  else print([...surfaceSummary(surface), "", ...expiryTable(surface)]);
  warn(surface.warnings);
  if (out !== undefined && out !== "-") inform(`Wrote ${out}.`);
}
